query: |
  (source_file (string_literal) @comment @attached . (_))
  (module_definition (block (string_literal) @comment @attached . (_)))
  [(command_literal) (prefixed_command_literal)] @literal
