helper: |
  function Plus (A, B : Integer) return Integer is (A + B);
body: |
  begin
     return Plus (X, 1);
  end Add_One;
example: |
  procedure Main is
  begin
     Ada.Text_IO.Put_Line (Add_One (41)'Image);
  end Main;
