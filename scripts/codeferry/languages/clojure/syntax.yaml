extensions: [.cljc, .cljs]
query: |
  (dis_expr) @comment
  [(str_lit) (regex_lit)] @literal
  ; A string that is not the last form of a definition is its docstring, or has no effect.
  (list_lit . (sym_lit) @head (str_lit) @comment value: (_)
    (#match? @head "^(def|defn|defn-|defmacro|defmulti|defprotocol|ns)$"))
