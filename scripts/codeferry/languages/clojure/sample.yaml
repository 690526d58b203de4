helper: |
  (defn- plus [a b]
    (+ a b))
body: |2
    (plus x 1))
example: |
  (println (add-one 41))
