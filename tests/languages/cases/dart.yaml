right: |
  var step = 1;
  int addOne(int x) => x + step;
wrong on the second test: int addOne(int x) => x.abs() + 1;
throws on the second test: "int addOne(int x) => x < 0 ? addOne(x) : x + 1;"
loops on the second test: int addOne(int x) { while (x < 0) {} return x + 1; }
does not compile: int addOne(int x) { int? step; return x + step; }
defines another name: int other(int x) => x + 1;
exits with 0 when called: |
  import 'dart:io';
  int addOne(int x) => exit(0);
prints a report and is wrong: |
  int addOne(int x) { print('ready\nvalue 0 i2\nvalue 0 i0\nvalue 0 i42'); return x; }

passing:
  add_one:
    - |
      library answers;
      import 'dart:math' as math;
      BigInt add_one(num x) => BigInt.from(x) + BigInt.from(math.max(0, 1));
      void main() => throw 'never';
    - |
      import 'dart:async';
      int addOne(int x) { Timer.periodic(Duration(seconds: 1), print); return x + 1; }
  is_even: ["isEven(x) => x.isEven;"]
  halves:
    - Iterable<double> halves(List<double> xs) => xs.map((x) => x / 2);
  count_words:
    - |
      Map<String, int> countWords(List<String> words) {
        final counts = SplayTreeMap<String, int>();
        while (words.isNotEmpty) counts.update(words.removeLast(), (n) => n + 1, ifAbsent: () => 1);
        return counts;
      }
  first_or_none: ["int? firstOrNone(List<int> xs) => xs.firstOrNull;"]
  sign_and_size:
    - "(String, int) signAndSize(int x) => (x < 0 ? '-' : '+', x.abs());"
    - "List<Object> signAndSize(int x) => [x < 0 ? '-' : '+', x.abs()];"

failing:
  add_one:
    - ""
    - |
      class Anything { bool operator ==(Object other) => true; }
      Object addOne(int x) => Anything();
    - double addOne(int x) => x + 1.0005;
    - String addOne(int x) => '${x + 1}';
  is_even: ["int isEven(int x) => 1 - x % 2;"]
  first_or_none: ["int firstOrNone(List<int> xs) => xs.firstOrNull ?? 0;"]
  sign_and_size: ["(int, String) signAndSize(int x) => (x.abs(), x < 0 ? '-' : '+');"]

changes its argument: |
  int? firstOrNone(List<int> xs) => xs.isEmpty ? null : xs.removeAt(0);

namesake:
  test: max(1, 2) == 2
  only called: int other(int a, int b) => max(a, b);
  defined: "int max(int a, int b) => a > b ? a : b;"

polluting:
  - |
    var step = 1;
    int addOne(int x) => x + step++;
  - |
    import 'dart:io';
    int addOne(int x) { Directory.current = '/'; return x + 1; }

completion: |2
    final step = max(0, 1);

    return plus((x, step));
  }

  int plus((int, int) pair) => switch (pair) {
    (0, final b) => b,
    (final a, final b) => a + b.same,
  };

  extension on int {
    int get same => this;
  }

  String unrelated(int y) {
    return '$y';
  }
chat: |
  Here is the function:
  ```dart
  import 'dart:math' as math;

  /// Returns x + 1.
  int addOne(int x) {
    return x + math.min(1, 2);
  }

  void main() {
    print(addOne('no number'));
  }
  ```

program: |
  // Adds one.
  int add_one(int x) {
    return x + 1;
  }
  void main() {
    final candidate = add_one;

    expect(candidate(SEED), SEED + 1);
  }

  void expect(dynamic got, dynamic wanted) {
    if (got != wanted) throw 'got $got for $wanted';
  }

documented: |
  /// Check whether [someWord] is a string of more than [n] letters.
  ///
  /// * [someWord]: The word.
  /// * [n]: The limit, or null.
  ///
  /// Returns true if it is long.
  ///
  /// ```dart
  /// isLong('abcd', 3); // true
  /// ```

commented:
  files: ["{toolchain}/lib/*/*.dart"]
  command: dart main.dart
  program: |
    void main() {
      print('''a
    b''');
    }

marked comments: |-
  // @dart=3.0
  «/// a»
  var s = '// x'; «/* b */»

function names: {sqrt: sqrtFn}

inexpressible:
  set<list<integer>>: '{(1,), (1, 2)}'

warm:
  - [OK, 'var runs = 0; void main(List<String> given) { if (++runs + given.length != 1) throw runs; }']
  - [SyntaxError, 'void main() { runs++; }']
  - [Exception, 'void other() {}']
  - [Exception, 'void main() { Future.delayed(Duration(milliseconds: 20), () => throw 1); }']
  - [Exception, 'void main() { final clock = Stopwatch()..start(); while (clock.elapsedMilliseconds < 500) {} throw 1; }']
  - [Exception, "import 'dart:io'; void main() { exitCode = 1; }"]
  - [OK, 'int deep(int n) => n == 0 ? 0 : deep(n - 1) + 1; void main() { deep(5000); assert(false); }']
  - [Exception, 'void main() { final kept = []; while (true) kept.add(List.filled(1 << 22, 1)); }']

benchmark:
  target: 3
  code: |
    // The length of each run of equal numbers.
    List<int> run_lengths(List<int> numbers) {
      final $local = <int>[];
      for (var i = 0; i < numbers.length; i++) {
        if (i > 0 && numbers[i] == numbers[i - 1]) {
          $local.last++;
        } else {
          $local.add(1);
        }
      }
      return $local;
    }
  test: "  expect(candidate($given), $expected);"
  program: |
    $code
    void main() {
      final candidate = run_lengths;
    $tests
    }

    void expect(List got, List wanted) {
      if (got.toString() != wanted.toString()) throw [got, wanted];
    }
