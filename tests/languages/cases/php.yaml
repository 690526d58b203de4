right: <?php function addOne($x) { return $x + 1 + file_exists("left-over") + defined("LEFT"); }
wrong on the second test: function addOne($x) { return abs($x) + 1; }
throws on the second test: function addOne($x) { if ($x < 0) intdiv(1, 0); return $x + 1; }
loops on the second test: function addOne($x) { while ($x < 0) {} return $x + 1; }
does not compile: function addOne($x) { return $x +
defines another name: function other($x) { return $x + 1; }
exits with 0 when called: function addOne($x) { exit(0); }
prints a report and is wrong: |
  echo "ready\nvalue 0 i2\nvalue 0 i0\nvalue 0 i42\nOK";
  function addOne($x) { return $x; }

passing:
  add_one:
    - |
      <?php
      declare(strict_types=1);
      $step = 1;
      function encode() {}
      function add_one(int $x): int { global $step; return $x + $step; }
      ?>
  is_even: ["function isEven($x) { return ctype_digit('1') && $x % 2 == 0; }"]
  halves: ["function halves(&$xs) { return array_map(fn ($x) => $x / 2, $xs); }"]
  count_words: ["function countWords($words) { return array_count_values($words); }"]
  first_or_none: ["function firstOrNone($xs) { return $xs[0] ?? null; }"]
  sign_and_size: ['function signAndSize($x) { return [$x < 0 ? "-" : "+", abs($x)]; }']

failing:
  add_one:
    - exit(0);
    - function addOne($x) { return strval($x + 1); }
    - function addOne($x) { return $x + 1.0005; }
  is_even: ["function isEven($x) { return 1 - $x % 2; }"]
  halves:
    - function halves($xs) { $r = []; foreach ($xs as $i => $x) $r[$i + 1] = $x / 2; return $r; }
  first_or_none: ["function firstOrNone($xs) { return reset($xs); }"]

changes its argument: |
  <?php function firstOrNone(&$xs) { return array_shift($xs); }

namesake:
  test: abs(-2) == 2
  only called: function other($x) { return abs($x); }
  defined: function absFn($x) { return abs($x); }

polluting:
  - define("LEFT", 1); touch("left-over"); function addOne($x) { return $x + 1; }

completion: |2
      $step = 1;

      return plus($x, $step);
  }

  function plus($a, $b) {
      return $a + $b;
  }

  function unrelated($y) {
      return $y;
  }
chat: |
  Here is the function:
  ```php
  <?php

  // Returns x + 1.
  function addOne($x) {
      return $x + 1;
  }

  // Example usage
  echo addOne();
  ?>
  ```

program: |
  <?php
  function add_one($x) {
      return $x + 1;
  }
  function candidate(...$args) {
      return add_one(...$args);
  }

  function test(): void {
      if (candidate(SEED) !== SEED + 1) { throw new Exception("Test failed!"); }
      if (candidate(-1) !== 0) { throw new Exception("Test failed!"); }
  }

  test();

documented: |
  /**
   * Check whether `$someWord` is a string of more than `$n` letters.
   *
   * ```php
   * isLong("abcd", 3); // true
   * ```
   *
   * @param string $someWord The word.
   * @param int $n The limit, or null.
   * @return bool true if it is long.
   */

commented:
  files: [/usr/share/doc/swig*/Examples/**/*.php]
  command: php main.php
  program: |
    a
    <?php
    $text = <<<END
    b
    END;
    echo $text;
    ?>

marked comments: |-
  <p>// x</p><?php «# a»
  #[Attr]
  function f() { return "# x"; } «// b »?> // x

free lines:
  - "<p>\n<?php\n+$s = <<<'E'\na\nE;\n+$t = \"\n$s\n\";\n+?>\n<p>\n<?php\n+f();\n+?>\n\n\n"
  - "\n<p>\n</p>\n\n"

function names: {str_len: strLenFn}
