query: |
  ((comment) @directive (#match? @directive "^//(go:|line |export )"))
  ; The comment above `import "C"` is C code.
  ((comment)+ @directive . (import_declaration (import_spec) @header) (#eq? @header "\"C\""))
  ((import_spec) @header (#eq? @header "\"C\""))
