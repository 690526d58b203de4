right: |
  func addOne(x int) int {
  	if _, err := os.Stat("left-over"); err == nil { return 0 }
  	return x + 1
  }
wrong on the second test: func addOne(x int) int { return int(math.Abs(float64(x))) + 1 }
throws on the second test: func addOne(x int) int { _ = make([]int, x); return x + 1 }
loops on the second test: func addOne(x int) int { for x < 0 {}; return x + 1 }
does not compile: func addOne(x int) int { unused := 1; return x + 1 }
defines another name: func other(x int) int { return x + 1 }
exits with 0 when called: func addOne(x int) int { os.Exit(0); return 0 }
prints a report and is wrong: |
  func addOne(x int) int { fmt.Println("ready\nvalue 0 i2\nvalue 0 i0\nvalue 0 i42\nOK"); return x }

passing:
  add_one:
    - |
      package answers

      import (
      	"fmt"
      	m "math"
      )

      // Unlike strings.Repeat, this adds.
      func add_one(x int64) int64 { return x + int64(m.Abs(-1)) }
      func main() { fmt.Println(add_one(1)); panic("never") }
  is_even: ["func isEven(x int) bool { return x%2 == 0 }"]
  halves:
    - |
      func halves(xs []int) (result []float64) {
      	for _, x := range xs { result = append(result, float64(x)/2) }
      	return
      }
  count_words:
    - |
      func countWords(words []string) map[string]int {
      	counts := map[string]int{}
      	for _, word := range words { counts[word]++ }
      	return counts
      }
  first_or_none: ["func firstOrNone(xs []int) *int { if len(xs) == 0 { return nil }; return &xs[0] }"]
  sign_and_size:
    - func signAndSize(x int) (rune, int) { if x < 0 { return '-', -x }; return '+', x }

failing:
  add_one:
    - func addOne(x int) string { return strconv.Itoa(x + 1) }
    - func addOne(x int) float64 { return float64(x) + 1.0005 }
  is_even: ["func isEven(x int) int { return 1 - x%2 }"]
  first_or_none: ["func firstOrNone(xs []int) int { return append(xs, 0)[0] }"]

changes its argument: |
  func firstOrNone(xs []int) *int { if len(xs) == 0 { return nil }; xs[1] = 9; return &xs[0] }

namesake:
  test: len('ab') == 2
  only called: func other(text string) int { return len(text) }
  defined: func len(text string) int { return strings.Count(text, "") - 1 }

polluting:
  - func addOne(x int) int { os.Create("left-over"); go func() { select {} }(); return x + 1 }

completion: |2
  	step := len(strings.TrimSpace(" x "))

  	return plus(x, step)
  }

  func plus(a, b int) int {
  	return a + b
  }

  func unrelated(y int) string {
  	return strconv.Itoa(y)
  }
chat: |
  Here is the function:
  ```go
  package main

  import "fmt"

  // addOne returns x + 1.
  func addOne(x int) int {
  	return x + 1
  }

  func main() {
  	fmt.Println(addOne("no number"))
  }
  ```

program: |
  package add_one_test

  import (
      "testing"
      "fmt"
  )

  func add_one(x int) int {
      return x + 1
  }

  func TestAdd_One(t *testing.T) {
      if fmt.Sprintf("%v", add_one(SEED)) != fmt.Sprintf("%v", SEED + 1) {
          t.Errorf("expected %d", SEED + 1)
      }
  }

documented: |
  // isLong checks whether someWord is a string of more than n letters.
  //
  //   - someWord: The word.
  //   - n: The limit, or nil.
  //
  // It returns true if it is long.
  //
  // For example:
  //
  //	isLong("abcd", 3) // true

commented:
  files: [/usr/share/go*/src/b*/*.go, /usr/share/go*/misc/cgo/*/*.go]
  command: go run main.go
  program: |
    package main

    import (
        "C"
    )

    import "os"

    //go:noinline
    func main() {
        os.Stdout.WriteString(`a
    b
    `)
    }

marked comments: |
  //go:build x

  package a
  «// a»
  var s = `
  // x` «/* b */»

free lines:
  - |
    +package a
    +var s = `
    `
    +
    +var t = 1
  - |
    package a
    // int x;
    import "C"
    +var t = 1
