extensions: [.cts, .mts, .tsx]
query: |
  ((comment) @directive (#match? @directive "^///\\s*<reference"))
  (template_literal_type) @literal
