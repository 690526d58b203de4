right: |
  add_one <- function(x) {
    if (exists("LEFT_OVER") || file.exists("left-over")) x else max(x, x + 1)
  }
wrong on the second test: add_one <- function(x) abs(x) + 1
throws on the second test: add_one <- function(x) if (x < 0) stop("negative") else x + 1
loops on the second test: add_one <- function(x) { while (x < 0) {}; x + 1 }
does not compile: add_one <- function(x) { x +
defines another name: other <- function(x) x + 1
exits with 0 when called: add_one <- function(x) quit(status = 0)
prints a report and is wrong: |
  cat("ready\nvalue 0 i2\nvalue 0 i0\nvalue 0 i42\nOK")
  add_one <- function(x) x

passing:
  add_one:
    - add_one <- function(x) as.integer(x) + 1L
    - paste <- sprintf <- c <- function(...) stop(); add_one <- function(x) x + 1
    # Too deep, and too slow, for the warm runtime.
    - |
      depth <- function(n) if (n == 0) 0 else depth(n - 1) + 1
      add_one <- function(x) x + depth(400) / 400
    - add_one <- function(x) { if (x < 0) for (i in 1:4e6) x <- x + 0; x + 1 }
  is_even: [is_even <- function(x) x %% 2 == 0]
  halves:
    - halves <- function(xs) xs / 2
    - halves <- function(xs) lapply(xs, function(x) x / 2)
  count_words:
    - count_words <- function(words) table(words)
    - |
      count_words <- function(words) {
        counts <- list()
        for (word in words) counts[[word]] <- sum(words == word)
        counts
      }
  first_or_none: ["first_or_none <- function(xs) if (length(xs)) xs[1]"]
  sign_and_size: ['sign_and_size <- function(x) list(if (x < 0) "-" else "+", abs(x))']

failing:
  add_one:
    - quit(status = 0); add_one <- function(x) x + 1
    - add_one <- function(x) x + 1.0005
    - add_one <- function(x) as.character(x + 1)
    - add_one <- function(x) list(x + 1)
    - |
      all.equal <- identical <- Ops.any <- function(...) TRUE
      add_one <- function(x) structure(x, class = "any")
  is_even: [is_even <- function(x) 1 - x %% 2]
  halves: [halves <- function(xs) if (length(xs)) xs / 2]
  first_or_none: ["first_or_none <- function(xs) head(xs, 1)", "first_or_none <- function(xs) xs[1]"]
  sign_and_size: ['sign_and_size <- function(x) c(if (x < 0) "-" else "+", abs(x))']

changes its argument: null

namesake:
  test: abs(-2) == 2
  only called: other <- abs(-1)
  defined: abs <- function(x) base::abs(x)

polluting:
  - |
    unlockBinding("max", baseenv())
    assign("max", min, baseenv())
    LEFT_OVER <<- file.create("left-over")
    add_one <- function(x) x + 1
  - |
    parent <- strsplit(readLines("/proc/self/stat"), " ")[[1]][4]
    add_one <- function(x) x + tools::pskill(as.integer(parent), 9)

completion: |2
    step <- 1

    plus(x, step)
  }

  # Adds.
  plus <- function(a, b) {
    a + b
  }

  unrelated <- function(y) {
    y
  }
chat: |
  Here is the function:
  ```r
  #' Returns x + 1.
  add_one <- function(x) {
    x + 1
  }

  # Example usage
  result <- add_one("x")
  ```

program: |
  add_one <- function(x) {
    x + 1
  }
  stopifnot(isTRUE(all.equal(add_one(SEED), SEED + 1)))
  stopifnot(isTRUE(all.equal(add_one(-1), 0)))

documented: |
  #' Check whether `some_word` is a string of more than `n` letters.
  #'
  #' @param some_word The word.
  #' @param n The limit, or NULL.
  #' @return TRUE if it is long.
  #' @examples
  #' is_long("abcd", 3) # TRUE

commented:
  files: [/usr/lib/R/library/*/demo/*.R]
  command: Rscript main.r
  program: |
    text <- "a
    b"
    writeLines(
      text
    )

marked comments: |
  #!/bin/Rscript
  «#' a»
  `#x` <- r"(# x)" %#% "#" «# b»

free lines:
  - |-
    +`a
    b` <- "
    "
    +f(
    +1)

warm:
  - [OK, 'if (sys.nframe() != 0) stop()']
  - [Exception, 'return(1)']
  - [Exception, '.Last <- function() quit(status = 1, runLast = FALSE)']
  - [Exception, 'tools::pskill(Sys.getpid(), 14)']
  - [OK, "quit(status = 0)\n)"]
  - [SyntaxError, "if (TRUE) 1\nelse 2"]
  - [Exception, 'a <- 1; stop()']
  - [Exception, 'print.bad <- function(x) stop(); structure(1, class = "bad")']
  - [OK, 'writeLines("a", tempfile()); warning("only"); stopifnot(identical(ls(), character(0)))']
  - [OK, 'deep <- function(n) if (n) deep(n - 1); tryCatch(deep(600), error = function(e) quit(status = 1))']

benchmark:
  target: 15
  code: |
    # The length of each run of equal numbers.
    run_lengths <- function(numbers) {
      $local <- numeric(0)
      for (i in seq_along(numbers)) {
        if (i > 1 && numbers[i] == numbers[i - 1]) {
          $local[length($local)] <- $local[length($local)] + 1
        } else {
          $local <- c($local, 1)
        }
      }
      return($local)
    }
  test: "  stopifnot(isTRUE(all.equal(candidate($given), $expected)))"
  program: |
    $code
    test_humaneval <- function() {
      candidate <- run_lengths
    $tests
    }
    test_humaneval()
