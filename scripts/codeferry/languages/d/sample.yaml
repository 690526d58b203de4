helper: |
  long plus(long a, long b)
  {
      return a + b;
  }
body: |2
      return plus(x, 1);
  }
example: |
  unittest
  {
      assert(addOne(41) == 42);
  }
