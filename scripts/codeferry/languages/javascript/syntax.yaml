extensions: [.cjs, .mjs, .jsx]
query: (jsx_element) @literal
