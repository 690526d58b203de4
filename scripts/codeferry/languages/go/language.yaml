title: Go
aliases: [golang, go_test.go]
extension: .go

comment: {prefix: "// ", escapes: {"\ufeff": " "}}
terms:
  {dictionary: map, dictionaries: maps, dict: map, dicts: maps, list: slice, lists: slices,
   None: nil, "True": "true", "False": "false"}
reserved: >
  append bool break byte case chan const continue default defer else fallthrough false float64 fmt
  for func go goto if import int int64 interface len make map math nil package range regexp return
  rune select sort strconv string strings struct switch true type unicode var
reserved_functions: any big bytes cap copy delete error errors heap init list main new panic time
function_names: camelCase
parameter_names: camelCase

# Go doc comments
documentation:
  code: $code
  subject: $name
  parameter: "  - $name: $text"
  returns: It returns $phrase
  example: "\t$call // $result"
  layout: [$description, "\n$parameters", "\n$returns", "\nFor example:\n\n$examples"]

header: "package main\n\n"
signature: "func $name($parameters) $result {\n"
parameter: $name $type
stop: ["\nfunc main(", "\nfunc Test", "\npackage ", "\n\n\n"]
definition: '^(?:func|type|var|const)\s+(?:\(\w*\s*\*?)?(?!main\b)(?P<name>\w+)'
imports: '^import\b'
replies:
  header: '^package\s+\w+'
  example: 'func (main\(\)|(Test|Benchmark)\w*\(\w+ \*testing\.)|fmt\.Print'

types:
  {boolean: bool, integer: int, long: int64, float: float64, double: float64, character: rune,
   string: string, list: "[]$first", set: "map[$first]bool", map: "map[$first]$second",
   tuple: "[]interface{}", optional: "*$first", "null": "interface{}", any: "interface{}",
   unknown: "interface{}"}
literals:
  nothing: ($type)(nil)
  some: "&[]$first{$value}[0]"
  booleans: ["false", "true"]
  infinity: [math.Inf(-1), math.Inf(1)]
  nan: math.NaN()
  character: "'$value'"
  unprintable: '\U{code:08x}'
  list: $type{$items}
  tuple: $type{$items}
  set: $type{$items}
  member: "$value: true"
  map: $type{$items}
capacity: {collections_as_keys: false}

programs: [go]
debian_packages: [golang-go]
environment: {GOMAXPROCS: "1", GOTOOLCHAIN: local, GOPROXY: "off", GOFLAGS: -buildvcs=false}
driver:
  build: {command: sh $language/build.sh}
  run: {command: ./calls}
program:
  file: program_test.go
  # The cache must be writable, so it is one of links to the prepared one.
  build: {command: sh -c 'cp -rs $prepared/cache .; GOCACHE=$PWD/cache go test -c -o program program_test.go'}
  run: {command: ./program -test.paniconexit0}
  known_good: "package good_test\nimport \"testing\"\nfunc TestGood(t *testing.T) {}"
  early_exit: 'Exit|TestMain'
  failing_code: 'func TestThatFails(t *testing.T) { t.Fail() }'
timeout: 30
