extensions: [.mli]
