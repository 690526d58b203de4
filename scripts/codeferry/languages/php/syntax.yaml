query: |
  (program (php_tag) @header)
  [(text_interpolation) (nowdoc) (shell_command_expression)] @literal
  ; Outside its tags, a file is text to print.
  (program . (text) .) @header
  (text_interpolation [(text) (php_end_tag)] @trailer .)
  ((text_interpolation (php_end_tag) .) . (comment) @directive)
