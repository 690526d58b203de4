extensions: [.pyi]
empty_statement: pass
query: |
  ; A string that stands alone does nothing, unless it has a field to fill in.
  (module [(string) (concatenated_string) (parenthesized_expression . [(string) (concatenated_string)] .)] @docstring
    (#not-match? @docstring "^[(\\s]*[rR]?[fFtT]"))
  (block [(string) (concatenated_string) (parenthesized_expression . [(string) (concatenated_string)] .)] @docstring
    (#not-match? @docstring "^[(\\s]*[rR]?[fFtT]"))
  (module . (comment)? . (comment) @header (#match? @header "coding[:=]"))
