right: |
  long step = 1;
  long addOne(long x) { return x + step; }
wrong on the second test: "long addOne(long x) { return (x < 0 ? -x : x) + 1; }"
throws on the second test: long addOne(long x) { return x + [1][x < 0]; }
loops on the second test: long addOne(long x) { while (x < 0) {} return x + 1; }
does not compile: long addOne(long x) { int narrow = x; return narrow + 1; }
defines another name: long other(long x) { return x + 1; }
exits with 0 when called: |
  import core.stdc.stdlib;
  long addOne(long x) { exit(0); return x + 1; }
prints a report and is wrong: |
  import core.stdc.stdio;
  long addOne(long x) { puts("ready\nvalue 0 i2\nvalue 0 i0\nvalue 0 i42"); return x; }

passing:
  add_one:
    - |
      module answers.add_one;
      private int add_one(int x) @safe pure nothrow { return x + 1; }
      unittest { assert(false); }
      void main() { assert(false); }
    - |
      import std.bigint;
      BigInt addOne(T)(T x) { return BigInt(x) + 1; }
    - |
      long[string] steps;
      static this() { steps = ["one": 1]; }
      auto addOne = (int x) => x + steps["one"];
  is_even: ["bool isEven(size_t x) { return x % 2 == 0; }"]
  halves:
    - |
      import std.algorithm;
      auto halves(const int[] xs) { return xs.map!(x => x / 2.0L); }
  count_words:
    - |
      const(size_t[string]) countWords(in string[] words)
      {
          size_t[string] counts;
          foreach (word; words) counts[word]++;
          return counts;
      }
  first_or_none:
    - |
      import std.typecons;
      Nullable!int firstOrNone(ref int[] xs) { return xs.length ? xs[0].nullable : Nullable!int(); }
  sign_and_size:
    - |
      import std.math, std.typecons;
      auto signAndSize(long x) { return tuple!("sign", "size")(x < 0 ? '-' : '+', abs(x)); }
    - |
      import std.math, std.typecons;
      auto signAndSize(long x) { return tuple(x < 0 ? "-"d.dup : "+"d.dup, abs(x)); }

failing:
  add_one:
    - |
      struct Anything { bool opEquals(T)(T other) const { return true; } }
      Anything addOne(long x) { return Anything(); }
    - double addOne(long x) { return x + 1.0005; }
  is_even: ["int isEven(long x) { return x % 2 == 0; }"]
  first_or_none: ["long firstOrNone(long[] xs) { return xs.length ? xs[0] : 0; }"]

changes its argument: |
  import std.typecons;
  Nullable!long firstOrNone(long[] xs) { return xs.length ? nullable(xs[0]++) : Nullable!long(); }

namesake:
  test: max(1, 2) == 2
  only called: |
    public import std.algorithm : max;
    long other(long a, long b) { return max(a, b); }
  defined: |
    import std.algorithm;
    long max(long a, long b) { return a > b ? a : b; }

polluting:
  - |
    import core.thread;
    long addOne(long x) { new Thread({ Thread.sleep(1.hours); }).start(); return x + 1; }

completion: |2
      const one = steps["one"];

      return plus(tuple(x, one));
  }

  immutable long[string] steps;

  shared static this()
  {
      steps = ["one": 1];
  }

  @safe pure long plus(T)(Tuple!(T, immutable T) pair)
  if (is(T : long))
  in (pair[1] > 0)
  {
      return pair[0] + pair[1];
  }

  string unrelated(long y)
  {
      return y.to!string;
  }
chat: |
  Here is the function:
  ```d
  module solution;

  import std.stdio;

  class Solution {
      /// Returns x + 1.
      public static long addOne(long x) {
          return x + min(1, 2);
      }
  }

  @safe unittest
  {
      assert(Solution.addOne("no number"));
  }

  void main() {
      writeln(Solution.addOne("no number"));
  }
  ```

program: |
  import std.math;
  /*
  Adds one.
  */
  long add_one(long x)
  {
      return x + 1;
  }
  unittest
  {
      alias candidate = add_one;

      assert(candidate(SEED) == SEED + 1);
  }
  void main(){}

documented: |
  /**
   * Check whether `someWord` is a string of more than `n` letters.
   *
   * Params:
   *     someWord = The word.
   *     n = The limit, or null.
   *
   * Returns: true if it is long.
   *
   * Examples:
   * ---
   * isLong("abcd", 3L); // true
   * ---
   */

commented:
  files: ["{toolchain}/include/d/std/**/*.d", /usr/lib/ldc/*/include/d/std/**/*.d]
  command: ldc2 -run main.d
  program: |
    import core.stdc.stdio;
    void main()
    {
        puts(q"TEXT
    a
    TEXT" ~ `b`);
    }

marked comments: |-
  «/+ a /+ b +/ c +/»
  auto s = `// x` ~ r"\" ~ q"(/* y */)"; «/* d */»
  auto quote = '"'; «/// e»

free lines:
  - |-
    +auto s = `a
    `;
    +/* b
    */
    +auto t = q{c
    };
    +int x;

function names: {sum: sumFn}

inexpressible:
  character: '"é"'
