extensions: [.cc, .cxx, .c++, .h, .hh, .hpp, .hxx]
query: (preproc_arg) @unparsed
