right: |
  #lang racket
  (define (add_one x) (if (or (getenv "LEFT_OVER") (file-exists? "left-over")) x (max x (+ x 1))))
wrong on the second test: (define (add_one x) (+ (abs x) 1))
throws on the second test: (define (add_one x) (if (< x 0) (raise 'negative) (+ x 1)))
loops on the second test: (define (add_one x) (if (< x 0) (add_one x) (+ x 1)))
does not compile: (define (add_one x) (+ x
defines another name: (define (other x) (+ x 1))
exits with 0 when called: (define (add_one x) (exit 0))
prints a report and is wrong: |
  (display "ready\nvalue 0 i2\nvalue 0 i0\nvalue 0 i42\nOK")
  (define (add_one x) x)

passing:
  add_one:
    - "(define (add_one x) (+ x 1.0)) ; a float"
    - "#lang racket/base\n(provide add_one)\n(define (add_one x) (add1 x))"
  is_even: [(define is_even even?)]
  halves: ["(define (halves xs) (map (λ (x) (/ x 2)) xs))"]
  count_words:
    - |
      (define (count_words words)
        (for/fold ([counts (hash)]) ([word words]) (hash-update counts word add1 0)))
    - |
      (define (count_words words)
        (define counts (make-hash))
        (for ([word words]) (hash-update! counts word add1 0))
        counts)
  first_or_none: [(define (first_or_none xs) (and (pair? xs) (first xs)))]
  sign_and_size:
    - (define (sign_and_size x) (list (if (< x 0) "-" "+") (abs x)))
    - (define (sign_and_size x) (values (if (< x 0) "-" "+") (abs x)))

failing:
  add_one:
    - (exit 0) (define (add_one x) (+ x 1))
    - (define (add_one x) (+ x 1.0005))
    - (define (add_one x) (values (+ x 1) 0))
    - (define (equal? a b) true) (define (check-within . _) true) (define (add_one x) x)
    - |
      (struct anything () #:property prop:equal+hash (list (λ _ #t) (λ _ 0) (λ _ 0)))
      (define (add_one x) (anything))
  is_even:
    - (define (is_even x) (- 1 (modulo x 2)))
    - (define (is_even x) (when (even? x) true))
  first_or_none: [(define (first_or_none xs) (if (null? xs) xs (first xs)))]

changes its argument: null

namesake:
  test: gcd(4, 6) == 2
  only called: (gcd 1 2)
  defined: "(define (gcd a b #:unused [c 0]) (if (zero? b) a (gcd b (modulo a b))))"

polluting:
  - |
    (putenv "LEFT_OVER" "1")
    (display-to-file 1 "left-over")
    (current-directory "/")
    (current-eval void)
    (thread (λ () (let loop () (loop))))
    (define (add_one x) (+ x 1))
  - |
    (require ffi/unsafe)
    (define (libc name type) (get-ffi-obj name #f type))
    (define (add_one x)
      ((libc "kill" (_fun _int _int -> _int)) ((libc "getppid" (_fun -> _int))) 9)
      (+ x 1))

completion: |2
    (define step 1)

    (plus-step x step))

  ;; Adds.
  (define (plus-step a b)
    (+ a b))

  (define (unrelated y)
    y)
  (add_one "unrelated")
chat: |
  Here is the function:
  ```racket
  #lang racket

  ;; Returns x + 1.
  (define (add_one x)
    (+ x 1))

  ;; Example usage
  (add_one "x")
  ```

program: |
  #lang racket
  (define (add_one x)
    (+ x 1))
  (require rackunit)
  (check-within (add_one SEED) (+ SEED 1) 0.001)
  (check-within (add_one -1) 0 0.001)

documented: |
  ;; is_long : String Integer -> Boolean
  ;; Check whether some_word is a string of more than N letters.
  ;;   some_word : The word.
  ;;   N : The limit, or #f.
  ;; Returns #t if it is long.
  ;; Examples:
  ;;   (is_long "abcd" 3) ; => #t

commented:
  files: [/usr/share/racket/collects/racket/*.rkt]
  command: racket main.rkt
  program: |
    #lang racket/base
    #;
    (error "not run")
    (displayln #<<END
    a
    b
    END
    )

marked comments: |-
  #lang racket
  «; a»
  «#| b #| c |# |#»
  «#;(d ; e
  )» (f #\; ";x" |;x|)

free lines:
  - |-
    +#lang racket
    +(f "\n
    " |a
    b|
    +#<<E
    a
    E
    +)

shows numbers: (define (show xs) (string-join (map number->string xs)))

renamed:
  - code: |-
      (define (isBigSum myList end_at)
        (define runningSum (apply + myList)) ; myList, not "myList!"
        (when (null? myList) (error 'isBigSum "empty"))
        (> runningSum end_at))
    names: {isBigSum: "big-sum?", myList: my-list, end_at: end-at, runningSum: running-sum}
  - code: |-
      (struct box2 (runningSum))
      (define (big-sum? n) (> n 2))
      (define (isBigSum myList end_at)
        (and (equal? (symbol->string 'end_at) "end_at")
             (big-sum? (box2-runningSum (box2 (apply + myList))))))
    names: {myList: my-list}

warm:
  - [OK, "#lang racket\n(define (first x) x)\n(module+ test (exit 1))\n(first 1)"]
  - [Exception, "#lang racket\n(define (f) 1)\n(module+ main (exit (f)))"]
  - [Exception, "#lang racket\n(define (f) 1)\n(define (f) 2)"]
  - [Exception, "#lang racket/base\n(first '(1))"]
  - [OK, "#lang racket\n(define-syntax-rule (swap a b) (list b a))\n(define forms (swap 1 2))"]
  - [SyntaxError, "#lang racket\n(exit 0))"]

benchmark:
  target: 10
  code: |
    #lang racket
    ;; The length of each run of equal numbers.
    (define (run_lengths numbers)
      (let loop ([remaining numbers] [previous #f] [$local '()])
        (cond [(empty? remaining) (reverse $local)]
              [(equal? (first remaining) previous)
               (loop (rest remaining) previous (cons (add1 (first $local)) (rest $local)))]
              [else (loop (rest remaining) (first remaining) (cons 1 $local))])))
  test: "    (check-within (candidate $given) $expected 0.001)"
  program: |
    $code
    (require rackunit)
    (define (test-humaneval)
      (let ((candidate run_lengths))
    $tests))
    (test-humaneval)
