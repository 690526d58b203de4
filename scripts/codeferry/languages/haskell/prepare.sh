# Makes the driver a package, which the interpreter loads without compiling or linking.
ghc -dynamic -shared -fPIC -this-unit-id codeferry -outputdir . "$CODEFERRY_LANGUAGE/Codeferry.hs" \
  -o "libHScodeferry-ghc$(ghc --numeric-version).so"
cp Codeferry.hi Codeferry.dyn_hi
ghc-pkg init packages
ghc-pkg register --force --package-db packages - <<DESCRIPTION
name: codeferry
version: 1
id: codeferry
key: codeferry
exposed: True
exposed-modules: Codeferry
import-dirs: \${pkgroot}
library-dirs: \${pkgroot}
hs-libraries: HScodeferry
depends: $(for name in base containers; do ghc-pkg field $name id --simple-output; done | xargs)
DESCRIPTION
