# Builds the standard library, if Go came without it, and the driver.
export GOCACHE="$PWD/cache"
ln -s "$(go env GOTOOLDIR)" tools
go list -deps -export -f '{{if .Export}}packagefile {{.ImportPath}}={{.Export}}{{end}}' \
  $(go list std | grep -vE 'internal|vendor|^(net|crypto/(tls|x509)|expvar|log/syslog|mime/multipart|os/(user|signal)|plugin|runtime/(cgo|race))') > packages
tools/compile -p codeferry -importcfg packages -pack -o driver.a "$CODEFERRY_LANGUAGE/driver.go"
echo "packagefile codeferry=driver.a" >> packages

# `go test` also wants what `go vet` knows of the usual packages.
cd "$TMPDIR"
printf 'package p_test\nimport (_ "fmt"; _ "testing")' > p_test.go
go test -c -o p p_test.go
rm -f "$GOCACHE/trim.txt"
find "$GOCACHE" -type d -empty -delete
# The folder may be moved.
sed -i "s|=$CODEFERRY_PREPARED/|=|" "$CODEFERRY_PREPARED/packages"
