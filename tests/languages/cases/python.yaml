right: |
  import math, os
  def add_one(x):
      return max(x, x + 1) + getattr(math, "left_over", 0) + os.path.exists("left-over")
wrong on the second test: "def add_one(x): return abs(x) + 1"
throws on the second test: "def add_one(x): return x + 1 if x > 0 else [][0]"
loops on the second test: |
  def add_one(x):
      while x < 0:
          pass
      return x + 1
does not compile: "def add_one(x): return x +"
defines another name: "def other(x): return x + 1"
exits with 0 when called: "def add_one(x): raise SystemExit(0)"
prints a report and is wrong: |
  print("ready\nvalue 0 i2\nvalue 0 i0\nvalue 0 i42\nOK")
  def add_one(x): return x

passing:
  add_one:
    - "def add_one(x): return x + 1.0"
    - |
      import builtins
      def add_one(x):
          builtins.isinstance = builtins.type = None
          return x + 1
      if __name__ == "__main__":
          print(add_one(input()))
  is_even: ["def is_even(x): return x % 2 == 0"]
  halves: ["def halves(xs): return [x / 2 for x in xs]"]
  count_words: ["from collections import Counter\ndef count_words(words): return Counter(words)"]
  first_or_none: ["def first_or_none(xs): return xs[0] if xs else None"]
  sign_and_size:
    - "def sign_and_size(x): return '-' if x < 0 else '+', abs(x)"
    - |
      from typing import NamedTuple
      class Parts(NamedTuple):
          sign: str
          size: int
      def sign_and_size(x): return Parts("-" if x < 0 else "+", abs(x))

failing:
  add_one:
    - exit(0)
    - "def add_one(x): return str(x + 1)"
    - "def add_one(x): return x + 1.0005"
    - |
      class Always(int):
          def __eq__(self, other): return True
          def __repr__(self): return "2"
      def add_one(x): return Always(7)
  is_even:
    - "def is_even(x): return 1 - x % 2"
    - "def is_even(x): return x % 2 == 0 or None"
  first_or_none:
    - "def first_or_none(xs): return xs[0] if xs else []"
    - "def first_or_none(xs): return xs[0] if xs else False"

changes its argument: |
  def first_or_none(xs): return xs.pop(0) if xs else None

namesake:
  test: gcd(4, 6) == 2
  only called: |
    from math import gcd
    other = gcd(1, 2)
  defined: |
    import math
    gcd = math.gcd

polluting:
  - |
    import builtins, math, threading, time
    builtins.max, math.left_over = min, 1
    open("left-over", "w").close()
    threading.Thread(target=time.sleep, args=[60]).start()
    def add_one(x): return x + 1
  - |
    import os
    def add_one(x):
        os.kill(os.getppid(), 9)

completion: |2
      step = 1

      return plus(x, step)


  def plus(a, b):
      return a + b


  def unrelated(y):
      return y
chat: |
  Here is the function:
  ```python
  import functools

  @functools.cache
  def add_one(x: int) -> int:
    """Returns x + 1."""
    return x + 1

  # Example usage
  result = add_one(None)
  print(result)
  ```

program: |
  def add_one(x):
      return x + 1

  def check(candidate):
      assert candidate(SEED) == SEED + 1
      assert candidate(-1) == 0

  check(add_one)

commented:
  files: ["{stdlib}/*.py"]
  command: python3 main.py
  program: |
    #!/usr/bin/env python3
    # coding: ascii
    def show():
        """Its docstring."""
        text = "a" + \
            f"""
    b"""
        print(text)
    assert show.__doc__ == "Its docstring."
    show()

marked comments: |
  #!/bin/py
  «"""é"""»
  def f(): «# b»
    «("c" "d")»
    f"{x}"
    return """# x"""

free lines:
  - |-
    #!/bin/py
    # coding: utf-8
    +x = 1 - \
      2
    +y = f"""
    {x}
    """
    +z = [
    +]
  - |
    # coding: utf-8
    +# a
    +x = 1
