query: |
  [(regex) (subshell) (symbol_array) (delimited_symbol)] @literal
  (heredoc_beginning) @attached
  (uninterpreted) @trailer
