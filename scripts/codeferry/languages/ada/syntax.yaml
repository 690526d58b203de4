extensions: [.ads]
