extensions: [.pm]
query: |
  (pod) @comment
  [(quoted_word_list) (quoted_regexp) (match_regexp) (substitution_regexp)
   (transliteration_expression)] @literal
  [(heredoc_token) (command_heredoc_token)] @attached
  (eof_marker) @trailer
