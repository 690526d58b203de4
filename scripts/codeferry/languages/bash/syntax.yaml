extensions: [.bash]
query: |
  [(command_substitution) (arithmetic_expansion) (test_command) (expansion)] @literal
  ; Below old-style backquotes, the grammar misreads a comment that has one.
  (command_substitution "`") @trailer
  (heredoc_start) @attached
