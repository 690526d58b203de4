query: |
  ((comment) @directive (#match? @directive "^//\\s*@dart\\s*="))
