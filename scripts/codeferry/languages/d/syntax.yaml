extensions: [.d, .di]
