with Ada.Calendar;      use Ada.Calendar;
with Ada.Exceptions;    use Ada.Exceptions;
with Ada.Strings.Fixed; use Ada.Strings.Fixed;
with Ada.Long_Long_Float_Text_IO;
with Ada.Text_IO;       use Ada.Text_IO;

package body Codeferry is
   Words : Unbounded_String;

   function Trimmed (Image : String) return String is (Trim (Image, Ada.Strings.Both));

   function Hex (Text : String) return String is
      Figures : constant String := "0123456789abcdef";
      Result  : Unbounded_String;
   begin
      for Byte of Text loop
         Append (Result, Figures (Character'Pos (Byte) / 16 + 1));
         Append (Result, Figures (Character'Pos (Byte) mod 16 + 1));
      end loop;
      return To_String (Result);
   end Hex;

   procedure Run (Count : Natural; Call : not null access procedure (Number : Positive)) is
      Report  : File_Type;
      Started : Time;
   begin
      Create (Report, Name => "report");
      Put_Line (Report, "ready");
      for Number in 1 .. Count loop
         Flush (Report);
         Words := Null_Unbounded_String;
         Started := Clock;
         begin
            Call (Number);
            Put_Line (Report, "value" & Duration'Image (Clock - Started) & To_String (Words));
         exception
            when Error : others =>
               Put_Line (Report, "error 0 " & Hex (Exception_Name (Error) & ": " & Exception_Message (Error)));
         end;
      end loop;
      Close (Report);
   end Run;

   procedure Put_Word (Word : String) is
   begin
      Append (Words, " " & Word);
   end Put_Word;

   procedure Put (Item : Boolean) is begin Put_Word (if Item then "t" else "f"); end;
   procedure Put (Item : Character) is begin Put (String'(1 => Item)); end;
   procedure Put (Item : String) is begin Put_Word ("s" & Hex (Item)); end;
   procedure Put (Item : Unbounded_String) is begin Put (To_String (Item)); end;
   procedure Put (Item : Integer) is begin Put (Long_Long_Integer (Item)); end;
   procedure Put (Item : Long_Integer) is begin Put (Long_Long_Integer (Item)); end;
   procedure Put (Item : Long_Long_Integer) is begin Put_Word ("i" & Trimmed (Item'Image)); end;
   procedure Put (Item : Float) is begin Put (Long_Long_Float (Item)); end;
   procedure Put (Item : Long_Float) is begin Put (Long_Long_Float (Item)); end;

   procedure Put (Item : Long_Long_Float) is
      Image : String (1 .. 32);
   begin
      if Item'Valid then
         Ada.Long_Long_Float_Text_IO.Put (Image, Item, Aft => 17);
         Put_Word ("d" & Trimmed (Image));
      else
         Put_Word (if Item > 0.0 then "dinf" elsif Item < 0.0 then "d-inf" else "dnan");
      end if;
   end Put;
end Codeferry;
