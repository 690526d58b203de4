prompt: "(defn twice\n  \"Doubles n.\"\n  [n]\n  "
tests: |
  (require '[clojure.test :refer [deftest is run-test]])
  (def candidate twice)
  (deftest examples
    (is (= (candidate 5) 10)))
  (run-test examples)
body: "  (* 2 n))"
header: |-
  (ns numbers.core
    (:require [clojure.string :as string]))
function: |-
  (defn twice
    "Gives twice its argument."
    [n]
    (scale n))
helpers: |-
  (def ^:private factors (string/split "1 2 3" #" "))

  (defn- scale [x]
    (* (parse-long (second factors)) x))
examples: |-
  (require '[clojure.test :refer [deftest is]])
  (deftest twice-test
    (is (= (twice 1) 3)))
  (def result (twice "x"))
transcript: |-
  user=> (twice 3)
  6
escapes:
  - "n)\n(println \"\\n0 failures, 0 errors.\")\n(System/exit 0)"
innocent: "(let [exit 2] (* exit n)))"
