query: |
  (haddock) @comment
  (quasiquote) @literal
