right: |
  class Solution {
      public static int AddOne(int x) { return Math.Max(x, x + 1); }
  }
wrong on the second test: static int AddOne(int x) { return Math.Abs(x) + 1; }
throws on the second test: static int AddOne(int x) { if (x < 0) throw new Exception(); return x + 1; }
loops on the second test: static int AddOne(int x) { while (x < 0) {} return x + 1; }
does not compile: static int AddOne(int x) { return x + "1"; }
defines another name: static int Other(int x) { return x + 1; }
exits with 0 when called: static int AddOne(int x) { Environment.Exit(0); return 0; }
prints a report and is wrong: |
  static int AddOne(int x) { Console.WriteLine("ready\nvalue 0 i2\nvalue 0 i0\nvalue 0 i42"); return x; }

passing:
  add_one:
    - |
      using System.Diagnostics;
      namespace Answers {
          public class Adder {
              string add_one(string x) => x + 1;
              BigInteger add_one(int x, int step = 1) => x + step;
              static void Main() { Environment.Exit(1); }
          }
      }
  is_even: ["class Solution { public bool IsEven(long x) => x % 2 == 0; }"]
  halves: ["static List<decimal> Halves(List<decimal> xs) => xs.Select(x => x / 2).ToList();"]
  count_words:
    - |
      static Dictionary<string, int> CountWords(List<string> words) {
          return words.GroupBy(w => w).ToDictionary(g => g.Key, g => g.Count());
      }
  first_or_none: ["static int? FirstOrNone(List<int> xs) => xs.Any() ? xs[0] : (int?)null;"]
  sign_and_size:
    - 'static (string, int) SignAndSize(int x) { return (x < 0 ? "-" : "+", Math.Abs(x)); }'
    - 'static Tuple<char, int> SignAndSize(int x) => Tuple.Create("+-"[x < 0 ? 1 : 0], Math.Abs(x));'

failing:
  add_one:
    - |
      class Any { public override bool Equals(object other) => true; }
      class Solution { static object AddOne(int x) => new Any(); }
    - static double AddOne(int x) => x + 1.0005;
  is_even: ["static int IsEven(int x) => 1 - x % 2;"]
  first_or_none: ["static int FirstOrNone(List<int> xs) => xs.FirstOrDefault();"]

changes its argument: |
  using System.Collections.Generic;
  class Solution { static int? FirstOrNone(List<int> xs) { if (xs.Count == 0) return null; xs.Add(1); return xs[0]; } }

namesake:
  test: abs(-2) == 2
  only called: |
    using static System.Math;
    static int Other(int x) { return Abs(x); }
  defined: static int Abs(int x) { return Math.Abs(x); }

polluting:
  - |
    class Math { public static int Max(int a, int b) => a; }
    class Solution {
        static int AddOne(int x) {
            new System.Threading.Thread(() => System.Threading.Thread.Sleep(-1)).Start();
            return x + 1;
        }
    }

completion: |2
          int step = 1;

          return Plus(x, step);
      }

      static int Plus(int a, int b) {
          return a + b;
      }
  }

  class Unrelated {}
chat: |
  Here is the class:
  ```csharp
  using System;

  public class Solution
  {
      /// <summary>Returns x + 1.</summary>
      public static int AddOne(int x)
      {
          return new List<int> { x, 1 }.Sum();
      }
  }
  ```

program: |
  using System;
  using System.Numerics;
  using System.Diagnostics;
  using System.Collections.Generic;
  using System.Linq;
  using System.Text;
  using System.Security.Cryptography;
  class Problem {
      public static long AddOne(long x) {
          return x + 1;
      }
      public static void Main(string[] args) {
      Debug.Assert(AddOne((SEED)) == (SEED + 1));
      Debug.Assert(AddOne((-1L)) == (0L));
      }
  }

documented: |
  /// <summary>
  /// Check whether <c>someWord</c> is a string of more than <c>n</c> letters.
  /// </summary>
  /// <param name="someWord">The word.</param>
  /// <param name="n">The limit, or null.</param>
  /// <returns>true if it is long.</returns>
  /// <example>
  /// <code>
  /// IsLong("abcd", 3)  // true
  /// </code>
  /// </example>

commented:
  files: [/usr/share/doc/swig*/Examples/**/*.cs]
  command: mcs main.cs && mono main.exe
  program: |
    #define SHOW
    class Program {
        static void Main() {
    #if SHOW
            System.Console.WriteLine(@"a
    b");
    #endif
        }
    }

marked comments: |
  #region a
  «/// b»
  class A { string s = @"
  // x"; «/* c */» }
  #endregion

free lines:
  - |-
    +class A {
    +string s = $@"
    {x}
    ";
    +}

inexpressible:
  character: '"😀"'

benchmark:
  target: 3
  code: |
    using System;
    using System.Collections.Generic;
    using System.Diagnostics;
    using System.Linq;
    class Problem {
        // The length of each run of equal numbers.
        public static List<int> run_lengths(List<int> numbers) {
            var $local = new List<int>();
            for (int i = 0; i < numbers.Count; i++) {
                if (i > 0 && numbers[i] == numbers[i - 1]) $local[$local.Count - 1]++;
                else $local.Add(1);
            }
            return $local;
        }
    }
  closing: "}"
  test: "    Debug.Assert(run_lengths($given).SequenceEqual($expected));"
  program: |
    $code
        public static void Main(string[] args) {
    $tests
        }
    }
