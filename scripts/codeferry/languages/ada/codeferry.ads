with Ada.Strings.Unbounded; use Ada.Strings.Unbounded;

--  Writes the report.
package Codeferry is
   procedure Run (Count : Natural; Call : not null access procedure (Number : Positive));

   procedure Put_Word (Word : String);
   procedure Put (Item : Boolean);
   procedure Put (Item : Character);
   procedure Put (Item : String);
   procedure Put (Item : Unbounded_String);
   procedure Put (Item : Integer);
   procedure Put (Item : Long_Integer);
   procedure Put (Item : Long_Long_Integer);
   procedure Put (Item : Float);
   procedure Put (Item : Long_Float);
   procedure Put (Item : Long_Long_Float);
end Codeferry;
