right: |
  class Solution {
      public static int addOne(int x) { return x + Integer.getInteger("step", 1) + new ArrayList<>().size(); }
  }
wrong on the second test: static int addOne(int x) { return Math.abs(x) + 1; }
throws on the second test: "static int addOne(int x) { return x < 0 ? addOne(x) : x + 1; }"
loops on the second test: static int addOne(int x) { while (x < 0) {} return x + 1; }
does not compile: static int addOne(int x) { return x + "1"; }
defines another name: static int other(int x) { return x + 1; }
exits with 0 when called: static int addOne(int x) { System.exit(0); return 0; }
prints a report and is wrong: |
  static int addOne(int x) { System.out.println("ready\nvalue 0 i2\nvalue 0 i0\nvalue 0 i42"); return x; }

passing:
  add_one:
    - |
      package answers;
      import java.util.concurrent.atomic.AtomicLong;
      public class Adder {
          private String add_one(String x) { return x + 1; }
          private Long add_one(Integer x) { return new AtomicLong(x).incrementAndGet(); }
          public static void main(String[] arguments) { System.exit(1); }
      }
  is_even: ["class Solution { public Boolean isEven(Integer x) { return x % 2 == 0; } }"]
  halves:
    - static double[] halves(ArrayList<Integer> xs) { return xs.stream().mapToDouble(x -> x / 2.0).toArray(); }
  count_words:
    - |
      static Map<String, Long> countWords(List<String> words) {
          return words.stream().collect(Collectors.groupingBy(w -> w, Collectors.counting()));
      }
  first_or_none:
    - static Optional<Integer> firstOrNone(List<Integer> xs) { return xs.stream().findFirst(); }
  sign_and_size:
    - 'static List<Object> signAndSize(int x) { return List.of(x < 0 ? "-" : "+", Math.abs(x)); }'

failing:
  add_one:
    - static Object addOne(int x) { return new Object() { public boolean equals(Object o) { return true; } }; }
    - static double addOne(int x) { return x + 1.0005; }
  is_even: ["static int isEven(int x) { return 1 - x % 2; }"]

changes its argument: |
  import java.util.*;
  class Solution { static Integer firstOrNone(List<Integer> xs) { return xs.isEmpty() ? null : xs.remove(0); } }

namesake:
  test: abs(-2) == 2
  only called: |
    import static java.lang.Math.abs;
    static int other(int x) { return abs(x); }
  defined: static int abs(int x) { return Math.abs(x); }

polluting:
  - |
    class ArrayList<T> { int size() { return 1; } }
    class Solution {
        static int addOne(int x) {
            System.setProperty("step", "2");
            new Thread(() -> { while (true) Thread.yield(); }).start();
            return x + 1;
        }
    }

completion: |2
          int step = 1;

          return plus(x, step);
      }

      static int plus(int a, int b) {
          return a + b;
      }
  }

  class Unrelated {}
chat: |
  Here is the method:
  ```java
  import java.util.function.IntUnaryOperator;

  /** Returns x + 1. */
  public static int addOne(int x) {
      IntUnaryOperator next = y -> y + 1;
      return next.applyAsInt(x);
  }
  ```

program: |
  import java.util.*;
  import java.lang.reflect.*;
  import org.javatuples.*;
  import java.security.*;
  import java.math.*;
  import java.io.*;
  import java.util.stream.*;
  class Problem {
      public static ArrayList<Long> addOne(ArrayList<Long> xs) {
          ArrayList<Long> result = new ArrayList<>();
          for (long x : xs) result.add(x + 1);
          return result;
      }
      public static void main(String[] args) {
      assert(addOne((new ArrayList<Long>(Arrays.asList((long)SEED)))).equals((new ArrayList<Long>(Arrays.asList((long)SEED + 1)))));
      assert(addOne((new ArrayList<Long>())).equals((new ArrayList<Long>())));
      }
  }

documented: |
  /**
   * Check whether {@code someWord} is a string of more than {@code n} letters.
   *
   * <pre>{@code
   * isLong("abcd", 3)  // true
   * }</pre>
   *
   * @param someWord The word.
   * @param n The limit, or Optional.empty().
   * @return true if it is long.
   */

commented:
  files: [/usr/share/doc/swig*/Examples/**/*.java]
  command: java -XX:TieredStopAtLevel=1 main.java
  program: |
    class Main {
        public static void main(String[] arguments) {
            System.out.print("""
                a
                b
                """);
        }
    }

marked comments: |-
  «/** a */» class A { «// b»
   String s = """
   // x
   """; }

free lines:
  - |-
    +class A {
    +String s = """
     a
     """;
    +}

inexpressible:
  character: '"😀"'

benchmark:
  target: 3
  code: |
    import java.util.*;
    class Problem {
        // The length of each run of equal numbers.
        public static List<Integer> run_lengths(List<Integer> numbers) {
            List<Integer> $local = new ArrayList<>();
            for (int i = 0; i < numbers.size(); i++) {
                int last = $local.size() - 1;
                if (i > 0 && numbers.get(i).equals(numbers.get(i - 1))) $local.set(last, $local.get(last) + 1);
                else $local.add(1);
            }
            return $local;
        }
    }
  closing: "}"
  test: "    assert(run_lengths($given).equals($expected));"
  program: |
    $code
        public static void main(String[] args) {
    $tests
        }
    }
