query: |
  ; These readers have text between braces, or everywhere.
  ((extension) @trailer (#match? @trailer "at-exp|scribble|pollen"))
