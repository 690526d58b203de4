right: |
  fn add_one(x: i32) -> i32 { x + 1 + std::path::Path::new("left-over").exists() as i32 }
wrong on the second test: "fn add_one(x: i32) -> i32 { x.abs() + 1 }"
throws on the second test: "fn add_one(x: i32) -> i32 { assert!(x > 0); x + 1 }"
loops on the second test: "fn add_one(x: i32) -> i32 { while x < 0 {} x + 1 }"
does not compile: "fn add_one(x: i32) -> i32 { x + 1.0 }"
defines another name: "fn other(x: i32) -> i32 { x + 1 }"
exits with 0 when called: "fn add_one(x: i32) -> i32 { std::process::exit(0) }"
prints a report and is wrong: |
  fn add_one(x: i32) -> i32 { println!("ready\nvalue 0 i2\nvalue 0 i0\nvalue 0 i42\nOK"); x }

passing:
  add_one:
    - |
      #![allow(unused)]
      pub fn add_one(x: isize) -> isize { x + 1 }
      fn main() { panic!() }
  is_even: ["fn is_even(x: i32) -> bool { x % 2 == 0 }"]
  halves: ["fn halves(xs: Vec<i32>) -> Vec<f64> { xs.iter().map(|&x| x as f64 / 2.0).collect() }"]
  count_words:
    - |
      use std::collections::HashMap;
      fn count_words(words: Vec<String>) -> HashMap<String, usize> {
          let mut counts = HashMap::new();
          for word in words { *counts.entry(word).or_default() += 1; }
          counts
      }
  first_or_none: ["fn first_or_none(xs: Vec<i32>) -> Option<i32> { xs.first().copied() }"]
  sign_and_size:
    - |
      fn sign_and_size(x: i32) -> (&'static str, i32) { (if x < 0 { "-" } else { "+" }, x.abs()) }

failing:
  add_one:
    - |
      struct Any;
      impl PartialEq<i32> for Any { fn eq(&self, _: &i32) -> bool { true } }
      fn add_one(x: i32) -> Any { Any }
    - "fn add_one(x: i32) -> f64 { x as f64 + 1.0005 }"
  is_even: ["fn is_even(x: i32) -> i32 { 1 - x % 2 }"]
  first_or_none: ["fn first_or_none(xs: Vec<i32>) { }"]

changes its argument: null

namesake:
  test: max(1, 2) == 2
  only called: |
    use std::cmp::max;
    fn other() -> i32 { max(1, 2) }
  defined: "fn max<T: Ord>(a: T, b: T) -> T { std::cmp::max(a, b) }"

polluting:
  - |
    fn add_one(x: i32) -> i32 { std::fs::write("left-over", "").unwrap(); x + 1 }

completion: |2
      let step = 1;

      plus(x, step)
  }

  fn plus(a: i32, b: i32) -> i32 {
      a + b
  }

  fn unrelated(y: i32) -> i32 {
      y
  }
chat: |
  Here is the function:
  ```rust
  /// Returns x + 1.
  pub fn add_one(x: i32) -> i32 {
      x + 1
  }

  fn main() {
      println!("{}", add_one("no number"));
  }
  ```

program: |
  fn add_one(x: isize) -> isize {
      x + 1
  }

  fn main() {
      let candidate = add_one;
      assert_eq!(candidate(SEED), SEED + 1);
      assert_eq!(candidate(-1), 0);
  }

documented: |
  /// Check whether `some_word` is a string of more than `n` letters.
  ///
  /// # Arguments
  ///
  /// * `some_word` - The word.
  /// * `n` - The limit, or None.
  ///
  /// # Returns
  ///
  /// true if it is long.
  ///
  /// # Examples
  ///
  /// ```
  /// assert_eq!(is_long(String::from("abcd"), 3), true);
  /// ```

commented:
  files: [/usr/share/cargo/registry/semver-*/**/*.rs]
  command: rustc -D warnings main.rs && ./main
  program: |
    fn main() {
        let text = r"a
    b";
        println!(
            "{}", text
        );
    }

marked comments: |-
  #![allow(x)]
  «/// a»
  #[test]
  fn f<'a>() { r#"// x"#; «/* b /* c */ */» }

free lines:
  - |-
    +fn f() {
    +/// a
    +let s = "
    ";
    +}

inexpressible:
  set<double>: '{0.5}'
