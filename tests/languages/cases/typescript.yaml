right: "function addOne(x: number): number { return Math.max(x, x + 1); }"
wrong on the second test: "function addOne(x: number): number { return Math.abs(x) + 1; }"
throws on the second test: "function addOne(x: number) { if (x < 0) throw Error(); return x + 1; }"
loops on the second test: "function addOne(x: number): number { while (x < 0) {} return x + 1; }"
does not compile: "function addOne(x: number): string { return x + 1; }"
defines another name: "function other(x: number): number { return x + 1; }"
exits with 0 when called: "declare var process: any; function addOne(x: number) { process.exit(0); }"
prints a report and is wrong: |
  console.log("ready\nvalue 0 i2\nvalue 0 i0\nvalue 0 i42\nOK");
  function addOne(x: number): number { return x; }

passing:
  add_one: ["export const add_one = (x: number): number => x + 1;"]
  is_even: ["function isEven(x: number): boolean { return x % 2 === 0; }"]
  halves: ["function halves(xs: Array<number>): number[] { return xs.map((x) => x / 2); }"]
  count_words:
    - |
      function countWords(words: string[]): Record<string, number> {
        const counts: Record<string, number> = {};
        for (const word of words) counts[word] = (counts[word] ?? 0) + 1;
        return counts;
      }
  first_or_none: ["function firstOrNone(xs: number[]): number | undefined { return xs.at(0); }"]
  sign_and_size:
    - 'function signAndSize(x: number): [string, number] { return [x < 0 ? "-" : "+", Math.abs(x)]; }'

failing:
  add_one:
    - "function addOne(x: number): any { return { valueOf: () => x + 1 }; }"
    - "function addOne(x: number): number { return x + 1.0005; }"
  is_even: ["function isEven(x: number) { return 1 - x % 2; }"]

changes its argument: |
  function firstOrNone(xs: number[]): number | null { return xs.shift() ?? null; }

namesake:
  test: parse_int('12') == 12
  only called: "function other(text: string): number { return parseInt(text); }"
  defined: "export function parseInt(text: string): number { return Number.parseInt(text); }"

polluting:
  # It adds to a declaration of the library, which the warm compiler keeps.
  - |
    interface Math { max(a: number, b: number): string; }
    Math.max = Math.min as any;
    function addOne(x: number): number { return x + 1; }

completion: |2
    const step = 1;

    return plus(x, step);
  }

  function plus(a: number, b: number): number {
    return a + b;
  }

  function unrelated(y: number): number {
    return y;
  }
chat: |
  Here is the function:
  ```typescript
  // Returns x + 1.
  function addOne(x: number): number {
    return x + 1;
  }

  // Example usage
  console.log(addOne("no number"));
  ```

program: |
  function add_one(x: number): number {
    return x + 1;
  }
  declare var require: any;
  const assert = require('node:assert');

  function test() {
    let candidate = add_one;
    assert.deepEqual(candidate(SEED), SEED + 1);
    assert.deepEqual(candidate(-1), 0);
  }

  test();

documented: |
  /**
   * Check whether `someWord` is a string of more than `n` letters.
   *
   * @param someWord - The word.
   * @param n - The limit, or null.
   * @returns true if it is long.
   *
   * @example
   * ```ts
   * isLong("abcd", 3); // true
   * ```
   */

commented:
  files: [/usr/share/nodejs/typescript/lib/lib.es20*.d.ts]
  command: tsc --lib es5 --skipLibCheck --typeRoots . main.ts && node main.js
  program: |
    declare const console: { log(text: string): void };
    // @ts-expect-error
    const text: number = `a
    b`;
    console.log(String(text));

marked comments: |
  /// <reference path="a"/>
  let s: string = "// x"; «// a»

free lines:
  - |-
    +type T = `
    ${B}
    `;
    +let x = 1;

benchmark:
  target: 3
  code: |
    // The length of each run of equal numbers.
    function run_lengths(numbers: number[]): number[] {
      const $local: number[] = [];
      numbers.forEach((number, i) => {
        if (i > 0 && number === numbers[i - 1]) $local[$local.length - 1]++;
        else $local.push(1);
      });
      return $local;
    }
  test: "  assert.deepEqual(candidate($given), $expected);"
  program: |
    $code
    declare var require: any;
    const assert = require('node:assert');
    function test() {
      let candidate = run_lengths;
    $tests
    }
    test();
