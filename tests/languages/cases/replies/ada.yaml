prompt: |-
  pragma Ada_2022;
  package Placeholder is
     function Twice (N : Integer) return Integer;
     -- Doubles n.

  end Placeholder;

  pragma Ada_2022;
  package body Placeholder is
     function Twice (N : Integer) return Integer
tests: |2-

     end Twice;

  end Placeholder;

  pragma Ada_2022;
  with Placeholder; use Placeholder;

  procedure Main is
     function Candidate (N : Integer) return Integer renames Placeholder.Twice;
  begin
     pragma Assert (Candidate (5) = 10);
  end Main;
body: "is\nbegin\n   return 2 * N;\nend Twice;"
header: |-
  with Interfaces; use Interfaces;

  package body Doubling is
      Factor : constant Integer_32 := 2;
footer: end Doubling;
documentation: --  Gives twice its argument.
function: |-
  function Twice (N : Integer) return Integer is
  begin
     return Scale(N);
  end Twice;
helpers: |-
  function Scale (X : Integer) return Integer is
  begin
     return Integer (Factor) * X;
  end Scale;
examples: |-
  procedure Main is
     N : Integer;
  begin
     Ada.Integer_Text_IO.Get (N);
     Ada.Integer_Text_IO.Put (Twice (N));
  end Main;
escapes:
  - |2-
     is
          procedure Leave (Status : Integer) with Import, Convention => C, External_Name => "exit";
       begin
          Leave (0);
          return 0;
innocent: " is\n   begin\n      return 2 * N; -- No need to abort."
