right: int addOne(int x) { return x + 1 + ifstream("left-over").good(); }
wrong on the second test: int addOne(int x) { return abs(x) + 1; }
throws on the second test: "#include <cassert>\nint addOne(int x) { assert(x > 0); return x + 1; }"
loops on the second test: int addOne(int x) { while (x < 0) {} return x + 1; }
does not compile: int addOne(int x) { return x + ; }
defines another name: int other(int x) { return x + 1; }
exits with 0 when called: int addOne(int x) { exit(0); }
prints a report and is wrong: |
  int addOne(int x) { puts("ready\nvalue 0 i2\nvalue 0 i0\nvalue 0 i42\nOK"); return x; }

passing:
  add_one:
    - |
      #include <iostream>
      long long add_one(long long x) { return x + 1; }
      int main() { std::cout << add_one(1); return 1; }
  is_even: ["bool isEven(int x) { return x % 2 == 0; }"]
  halves:
    - |
      vector<double> halves(vector<int> &xs) {
        vector<double> result;
        for (int x : xs) result.push_back(x / 2.0);
        return result;
      }
  count_words:
    - |
      unordered_map<string, int> countWords(const vector<string> &words) {
        unordered_map<string, int> counts;
        for (auto &word : words) counts[word]++;
        return counts;
      }
  first_or_none:
    - optional<int> firstOrNone(vector<int> xs) { if (xs.empty()) return {}; return xs[0]; }
  sign_and_size:
    - >
      pair<char, int> signAndSize(int x) { return {x < 0 ? '-' : '+', abs(x)}; }

failing:
  add_one:
    - |
      struct Any { template <class T> bool operator==(T) const { return true; } };
      Any addOne(int x) { return {}; }
    - double addOne(int x) { return x + 1.0005; }
  is_even: ["int isEven(int x) { return 1 - x % 2; }"]
  first_or_none: ["int firstOrNone(vector<int> xs) { return xs.at(0); }"]

changes its argument: |
  optional<int> firstOrNone(vector<int> &xs) { if (xs.empty()) return nullopt; xs.push_back(1); return xs[0]; }

namesake:
  test: gcd(4, 6) == 2
  only called: int other(int a, int b) { int gcd = std::gcd(a, b); return gcd; }
  defined: auto gcd = [](int a, int b) { return std::gcd(a, b); };

polluting:
  - int addOne(int x) { ofstream("left-over") << x; thread([] { pause(); }).detach(); return x + 1; }

completion: |2
      int step = 1;

      return sumOf(x, step);
  }

  int sumOf(int a, int b) {
      return a + b;
  }

  int unrelated(int y) {
      return y;
  }
chat: |
  Here is the function:
  ```cpp
  #include <iostream>

  // Returns x + 1.
  int addOne(int x) {
      return x + 1;
  }

  int main() {
      std::cout << addOne("no number");
  }
  ```

program: |
  #include<assert.h>
  #include<bits/stdc++.h>
  std::vector<long> add_one(std::vector<long> xs) {
      for (auto &x : xs) x += 1;
      return xs;
  }
  int main() {
      auto candidate = add_one;
      assert(candidate((std::vector<long>({(long)SEED}))) == (std::vector<long>({(long)SEED + 1})));
      assert(candidate((std::vector<long>())) == (std::vector<long>()));
  }

documented: |
  /**
   * Check whether `someWord` is a string of more than `n` letters.
   *
   * @param someWord The word.
   * @param n The limit, or nullopt.
   * @return true if it is long.
   *
   * @code
   * isLong("abcd", 3)  // true
   * @endcode
   */

commented:
  files: [/usr/include/c++/*/bits/*.h, /usr/share/doc/swig*/Examples/*/*/example.cxx]
  command: g++ -trigraphs -Werror=comment main.cpp && ./a.out
  program: |
    extern "C" int puts(const char *);
    #define SHOW(text) \
        puts(text)
    int main() {
        SHOW(R"(a
    b)");
    }

marked comments: |-
  #include <a//b>
  #define X "a//b" «// c»
  «// d \
   e»
  auto s = R"(
  // x)";

free lines:
  - |-
    +#define X \
     1
    +/* a
    */
    +auto s = R"(
    )";
    +
    +int x;

function names: {index: indexFn}

inexpressible:
  character: '"é"'

benchmark:
  target: 3
  code: |
    #include<assert.h>
    #include<bits/stdc++.h>
    using namespace std;
    // The length of each run of equal numbers.
    vector<int> run_lengths(vector<int> numbers) {
        vector<int> $local;
        for (size_t i = 0; i < numbers.size(); i++) {
            if (i > 0 && numbers[i] == numbers[i - 1]) $local.back()++;
            else $local.push_back(1);
        }
        return $local;
    }
  test: "    assert(candidate(($given)) == ($expected));"
  program: |
    $code
    int main() {
        auto candidate = run_lengths;
    $tests
    }
