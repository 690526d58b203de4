right: |
  function Add_One (X : Integer) return Integer is
  begin
     return X + 1;
  end Add_One;
wrong on the second test: |
  function Add_One (X : Integer) return Integer is
  begin
     return abs X + 1;
  end Add_One;
throws on the second test: |
  function Add_One (X : Integer) return Integer is
  begin
     if X < 0 then
        raise Constraint_Error with "negative";
     end if;
     return X + 1;
  end Add_One;
loops on the second test: |
  function Add_One (X : Integer) return Integer is
  begin
     while X < 0 loop
        null;
     end loop;
     return X + 1;
  end Add_One;
does not compile: |
  function Add_One (X : Integer) return Integer is
  begin
     return X + Missing;
  end Add_One;
defines another name: |
  function Other (X : Integer) return Integer is
  begin
     return X + 1;
  end Other;
exits with 0 when called: |
  with GNAT.OS_Lib;
  function Add_One (X : Integer) return Integer is
  begin
     GNAT.OS_Lib.OS_Exit (0);
     return X + 1;
  end Add_One;
prints a report and is wrong: |
  with Ada.Text_IO; use Ada.Text_IO;
  function Add_One (X : Integer) return Integer is
  begin
     Put_Line ("ready" & ASCII.LF & "value 0 i2");
     return X;
  end Add_One;

passing:
  add_one:
    - |
      package Arithmetic is
         Step : constant := 1;
         function add_one (X : Long_Integer) return Long_Integer
           with Pre => X < Long_Integer'Last;
      end Arithmetic;

      package body Arithmetic is
         function add_one (X : Long_Integer) return Long_Integer is (X + Arithmetic.Step);
      end Arithmetic;
    - |
      with Ada.Integer_Text_IO;
      procedure Show is
         function Add_One (X : Integer) return Integer is
         begin
            return X + 1;
         end;
         N : Integer;
      begin
         Ada.Integer_Text_IO.Get (N);
         Ada.Integer_Text_IO.Put (Add_One (N));
      end Show;
  is_even:
    - |
      function Is_Odd (X : Natural) return Boolean;
      function Is_Even (X : Integer) return Boolean is (X = 0 or else Is_Odd (X - 1));
      function Is_Odd (X : Natural) return Boolean is (X /= 0 and then Is_Even (X - 1));
  halves:
    - |
      type Reals is array (Natural range <>) of Float;

      function Halves (Xs : Integer_Array) return Reals is
         Result : Reals (Xs'Range);
      begin
         for I in Xs'Range loop
            Result (I) := Float (Xs (I)) / 2.0;
         end loop;
         return Result;
      end Halves;
  count_words:
    - |
      function Count_Words (Words : Unbounded_String_Array) return String_Integer_Dict.Map is
         Counts : String_Integer_Dict.Map;
      begin
         for Each of Words loop
            declare
               Word : constant String := Ada.Characters.Handling.To_Lower (To_String (Each));
            begin
               Counts.Include (Word, (if Counts.Contains (Word) then Counts.Element (Word) + 1 else 1));
            end;
         end loop;
         return Counts;
      end Count_Words;
  first_or_none:
    - |
      function First_Or_None (Xs : Integer_Array) return Integer_Option is
        (if Xs'Length = 0 then (Valid => False) else (True, Xs (Xs'First)));
  sign_and_size:
    - |
      function Sign_And_Size (X : Integer) return Unbounded_String_Integer_Tuple is
      begin
         return (To_Unbounded_String (if X < 0 then "-" else "+"), abs X);
      end Sign_And_Size;

failing:
  add_one:
    - |
      function Add_One (X : Integer) return Float is (Float (X) + 1.25);
  first_or_none:
    - |
      function First_Or_None (Xs : Integer_Array) return Integer_Option is (True, Xs (Xs'First));

changes its argument: null

namesake:
  test: to_upper("a") == "A"
  only called: |
    with Ada.Characters.Handling; use Ada.Characters.Handling;
    function Other (A : String) return String is (To_Upper (A));
  defined: |
    function To_Upper (A : String) return String is (Ada.Characters.Handling.To_Upper (A));

polluting:
  - |
    function Add_One (X : Integer) return Integer is
       File : Ada.Text_IO.File_Type;
    begin
       Ada.Text_IO.Create (File, Name => "solution.ads");
       Ada.Text_IO.Close (File);
       return X + 1;
    end Add_One;

completion: |2
     Step : constant Integer := 1;

  begin
     return Plus (X, Step);
  end Add_One;

  function Plus (A, B : Integer) return Integer is (A + B);

  procedure Unrelated is
  begin
     null;
  end Unrelated;
chat: |
  Here is the function:
  ```ada
  package Numbers is
     function Add_One (X : Integer) return Integer;
  end Numbers;
  ```
  ```ada
  package body Numbers is
     --  Returns X + 1.
     function Add_One
       (X : Integer) return Integer
     is
     begin
        return X + 1;
     end Add_One;
  end Numbers;

  with Ada.Text_IO;
  with Numbers; use Numbers;
  procedure Main is
  begin
     Ada.Text_IO.Put_Line (Integer'Image (Add_One (1)));
  end Main;
  ```

documented: |
  --  Check whether `Some_Word` is a string of more than `N` letters.
  --
  --  Examples:
  --     Is_Long ("abcd", 3) = True
  --
  --  @param Some_Word The word.
  --  @param N The limit, or None.
  --  @return True if it is long.

commented:
  files: ["/usr/lib/gcc/*/*/adainclude/a-s*.adb"]
  command: gnatmake -q main.adb && ./main
  program: |
    with Ada.Text_IO;
    procedure Main is
       Quote : constant Character := '"';
    begin
       Ada.Text_IO.Put_Line ("a" & ASCII.LF
         & "b");
    end Main;

marked comments: |-
  «--  a»
  Text  : String := "-- ""b"" \"; «-- c»
  Quote : Character := Character'('"'); «--d»

program: |
  pragma Ada_2022;
  package Placeholder is
     function Add_One (X : Integer) return Integer is (X + 1);
  end Placeholder;

  with Placeholder; use Placeholder;
  procedure Main is
  begin
     pragma Assert (Add_One (SEED) = SEED + 1);
  end Main;

function names: {maxLen: Max_Len, range: Range_Fn, main: Main_Fn, integer_array: Integer_Array_Fn}

inexpressible:
  character: '"é"'
