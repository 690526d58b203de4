# conda-forge's build looks for its library where it was compiled, unless a variable says otherwise.
library=$(env -u OCAMLLIB ocamlc -where)
[ -d "$library" ] || library=$(dirname "$(readlink -f "$(command -v ocamlc)")")/../lib/ocaml
ln -s "$library" library

mkdir build
cp "$CODEFERRY_LANGUAGE/driver.ml" codeferry_driver.ml
ocamlc -c codeferry_driver.ml

cd build
cp "$CODEFERRY_LANGUAGE"/*.ml .
libraries="-I .. -I +unix -I +compiler-libs"
# How the toplevel names a script changed in OCaml 4.14.
echo 'let input file = Toploop.File file' > script.ml
ocamlc $libraries -c script.ml || echo 'let input file = file' > script.ml
ocamlc $libraries -linkall -o ../toplevel unix.cma ocamlcommon.cma ocamlbytecomp.cma \
  ocamltoplevel.cma codeferry_driver.cmo script.ml forks.ml toplevel.ml

# Where the compiler's interface differs, or there is no native code, the toplevel does it all.
echo 'let () = Forks.serve ()' > idle.ml
ocamlopt $libraries -o ../compiler unix.cmxa ocamlcommon.cmxa ocamlbytecomp.cmxa forks.ml compiler.ml ||
  ocamlc $libraries -o ../compiler unix.cma forks.ml idle.ml
cd ..
rm -r build
