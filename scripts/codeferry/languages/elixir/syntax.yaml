extensions: [.exs]
query: |
  ((unary_operator operator: "@" operand: (call target: (identifier) @name)) @comment
    (#any-of? @name "doc" "moduledoc" "typedoc"))
  [(charlist) (sigil) (quoted_atom) (quoted_keyword)] @literal
