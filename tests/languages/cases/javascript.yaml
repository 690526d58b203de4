right: function addOne(x) { return Math.max(x, x + 1) + (globalThis.leftOver ?? 0); }
wrong on the second test: function addOne(x) { return Math.abs(x) + 1; }
throws on the second test: function addOne(x) { if (x < 0) throw new Error("negative"); return x + 1; }
loops on the second test: function addOne(x) { while (x < 0) {} return x + 1; }
does not compile: function addOne(x) { return x +
defines another name: function other(x) { return x + 1; }
exits with 0 when called: function addOne(x) { process.exit(0); }
prints a report and is wrong: |
  console.log("ready\nvalue 0 i2\nvalue 0 i0\nvalue 0 i42\nOK");
  function addOne(x) { return x; }

passing:
  add_one:
    - const add_one = (x) => BigInt(x) + 1n;
    - export function addOne(x) { Array.isArray = Number.isSafeInteger = null; return x + 1; }
    - exports.addOne = (x) => x + 1;
  is_even: ["function isEven(x) { return x % 2 === 0; }"]
  halves: ["function halves(xs) { return xs.map((x) => x / 2); }"]
  count_words:
    - |
      function countWords(words) {
        const counts = {};
        for (const word of words) counts[word] = (counts[word] ?? 0) + 1;
        return counts;
      }
    - const countWords = (words) => words.reduce((m, w) => m.set(w, (m.get(w) ?? 0) + 1), new Map());
  first_or_none: ["function firstOrNone(xs) { return xs[0]; }"]
  sign_and_size: ['function signAndSize(x) { return [x < 0 ? "-" : "+", Math.abs(x)]; }']

failing:
  add_one:
    - process.exit(0);
    - function addOne(x) { return String(x + 1); }
    - function addOne(x) { return x + 1.0005; }
    - function addOne(x) { return { valueOf() { return x + 1; } }; }
    - require("assert").deepEqual = () => {}; function addOne(x) { return x; }
  is_even: ["function isEven(x) { return 1 - x % 2; }"]
  first_or_none: ["function firstOrNone(xs) { return xs[0] ?? false; }"]

changes its argument: |
  function firstOrNone(xs) { return xs.shift() ?? null; }

namesake:
  test: parse_int('12') == 12
  only called: function other(text) { return parseInt(text); }
  defined: function parseInt(text) { return Number.parseInt(text); }

polluting:
  - |
    Math.max = Math.min; globalThis.leftOver = 1; setInterval(() => {}, 10);
    function addOne(x) { return x + 1; }

completion: |2
    const step = 1;

    return plus(x, step);
  }

  const plus = (a, b) => a + b;

  function unrelated(y) {
    return y;
  }
chat: |
  Here is the function:
  ```javascript
  // Returns x + 1.
  function addOne(x) {
    return x + 1;
  }

  // Example usage
  console.log(addOne(missing));
  ```

program: |
  function add_one(x){
    return x + 1;
  }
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
   * @param {string} someWord - The word.
   * @param {number} n - The limit, or null.
   * @returns {boolean} true if it is long.
   * @example
   * isLong("abcd", 3); // true
   */

commented:
  files: [/usr/share/doc/swig*/Examples/**/*.js]
  command: node main.js
  program: |
    #!/usr/bin/env node
    const text = `a
    ${
      "b"
    }`
    console
      .log(text)

marked comments: |
  #!/bin/node
  let r = /\/\//, s = `// x ${1 «/* a */»}`; «// b»

free lines:
  - |-
    #!/bin/node
    +let s = `
    ${1}
    `;
    +let e = <a>
    <b/>
    </a>;
    +f()
