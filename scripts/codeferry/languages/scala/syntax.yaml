query: |
  ((comment) @directive (#match? @directive "^//>"))
