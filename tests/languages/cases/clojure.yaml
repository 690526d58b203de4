right: |
  (defonce step (atom 1))
  (defn add-one [x] (max x (+ x @step)))
wrong on the second test: (defn add-one [x] (inc (abs x)))
throws on the second test: (defn add-one [x] (if (neg? x) (map / [x] [0]) (inc x)))
loops on the second test: (defn add-one [x] (if (neg? x) (filter neg? (repeat 1)) (inc x)))
does not compile: (defn add-one [x] (+ x step))
defines another name: (defn other [x] (inc x))
exits with 0 when called: (defn add-one [x] (System/exit 0))
prints a report and is wrong: |
  (println "ready\nvalue 0 i2\nvalue 0 i0\nvalue 0 i42")
  (defn add-one [x] x)

passing:
  add_one:
    - (defn add-one [x] (+ x 1.0)) ; a float
    - "(let [step 1]\n  (defn add-one [x] (+ x step)))"
    - (defn- add_one ^long [^long x] (int (inc x)))
    - "(ns my.core (:gen-class))\n(defn add-one [x] (+ x 1N))\n(defn -main [] (assert false))"
    - "(def add-one (memoize #(+ % 1M)))"
  is_even:
    - (def is-even even?)
  halves:
    - "(defn halves [xs] (map #(/ % 2) xs))"
    - "(defn halves [xs] (double-array (map #(/ % 2) xs)))"
  count_words:
    - (defn count-words [words] (frequencies words))
    - (defn count-words [words] (java.util.HashMap. (frequencies (apply str words))))
  first_or_none: ["(defn first-or-none [xs] (first xs))"]
  sign_and_size:
    - (defn sign-and-size [x] [(if (neg? x) "-" "+") (abs x)])
    - (defn sign-and-size [x] (list (if (neg? x) \- \+) (Math/abs x)))

failing:
  add_one:
    - ""
    - (defn add-one [x] (+ x 1.0005))
    - (defn add-one [x] (+ x 3/2))
    - (defn add-one [x] (str (inc x)))
    - (defn add-one [x] (reify Object (equals [_ _] true)))
  is_even:
    - (defn is-even [x] (- 1 (mod x 2)))
    - (defn is-even [x] (when (even? x) true))
  halves: ["(defn halves [xs] (seq (map #(/ % 2) xs)))"]
  count_words: ["(defn count-words [words] (frequencies (map keyword words)))"]

changes its argument: null

namesake:
  test: max(1, 2) == 2
  only called: (defn other [a b] (max a b))
  defined: (defn max [a b] (if (> a b) a b))

polluting:
  - "(def step (atom 5))\n(defn max [& _] 0)\n(defn add-one [x] (inc x))"
  - "(alter-var-root #'max (constantly min))\n(defn add-one [x] (inc x))"

completion: |2
    (let [step 1]

      (add-one-helper x step)))

  ;; Adds.
  (defn- add-one-helper [a b]
    (+ a b (count (str/trim " "))))

  (defn unrelated [y]
    y)
  (add-one "unrelated")
chat: |
  Here is the function:
  ```clojure
  (ns numbers.core
    "Small sums."
    (:require [clojure.string :as string]))

  (def add-one-step (count (string/trim " 1 ")))

  (defn add-one [x]
    "Returns x + 1."
    (+ x add-one-step))

  (defn -main [& _]
    (println (add-one "x")))

  (-main)
  ```

program: |
  (defn add_one
    "Adds one."
    [x]
    (+ x 1))
  (require '[clojure.test :refer [deftest is run-test]])
  (def candidate add_one)
  (deftest examples
    (is (= (candidate SEED) (+ SEED 1))))
  (run-test examples)

documented: |
  (defn is-long
    "Check whether `some-word` is a string of more than `n` letters.

    - `some-word`: The word.
    - `n`: The limit, or nil.

    Returns true if it is long.

        (is-long \"abcd\" 3) ;=> true"
    [some-word n]

commented:
  command: clojure main.clj
  program: |
    #_
    (throw (Exception. "not run"))
    (defn text
      "Two
      lines."
      []
      "a
    b")
    (println (text))

marked comments: |-
  «; a»
  (defn f «"b"» «; c»
    [x] «#_(d ; e
  )» [\; ";x" #";x"] "x" «; f»
  )
  (def g "x") (def h «"g"» "x")

function names: {max: max-fn, isLeapYear: is-leap-year, group_by: group-by-fn}

shows numbers: (defn show [xs] (clojure.string/join " " xs))

warm:
  - [OK, '(require ''clojure.set) (def left (clojure.set/union)) (println "\n0 failures, 0 errors.")']
  - [Exception, 'left (println "\n0 failures, 0 errors.")']
  - [Exception, '(defn f [] (require ''clojure.set) (clojure.set/union)) (println "\n0 failures, 0 errors.")']
  - [OK, '(require ''clojure.data) (clojure.data/diff 1 2) (println "\n0 failures, 0 errors.")']
  - [OK, '(defmethod print-method Long [_ _]) (println "\n0 failures, 0 errors.")']
  - [OK, '(println (str "\n" (pr-str 0) " failures, 0 errors."))']
  - [OK, '(defn deep [n] (if (zero? n) 0 (inc (deep (dec n))))) (deep 3000) (println "\n0 failures, 0 errors.")']
  - [Exception, '(println "\n0 failures, 0 errors.") (']
  - [Exception, '(println "\n0 failures, 1 errors.")']

benchmark:
  target: 20
  code: |
    (defn run_lengths
      "The length of each run of equal numbers."
      [numbers]
      (let [$local (partition-by identity numbers)]
        (mapv count $local)))
  test: "  (is (= (candidate $given) $expected))"
  program: |
    $code
    (require '[clojure.test :refer [deftest is run-test]])
    (def candidate run_lengths)
    (deftest examples
    $tests
    )
    (run-test examples)
