title: Racket
aliases: [rkt]
extension: .rkt

comment: {prefix: ";; "}
terms:
  {dictionary: hash, dictionaries: hashes, dict: hash, dicts: hashes, tuple: list, tuples: lists,
   array: list, arrays: lists, None: "#f", "True": "#t", "False": "#f"}
reserved: >
  _ and begin case cond cons define do else for hash if lambda length let list map match module not
  or provide quote require set string unless values void when

# A signature and a purpose statement, as in Racket's style guide
documentation:
  code: $code
  types:
    {boolean: Boolean, integer: Integer, long: Integer, float: Real, double: Real, character: String,
     string: String, list: (Listof $first), set: (Setof $first), map: (HashTable $first $second),
     tuple: "(List ${parts: })", optional: (Option $first), "null": "False", any: Any}
  parameter: "  $name : $text"
  example: "  $call ; => $result"
  layout: ["$name : ${types: } -> $result", $description, $parameters, $returns, "Examples:\n$examples"]
idiomatic_names: {separator: "-", predicate: "$name?"}

header: "#lang racket\n"
signature: "(define ($name ${names: })\n"
call: "($name ${arguments: })"
stop: ["\n#lang", "\n(module", "\n(require rackunit", "\n(check-", "\n(display", "\n(print", "\n;; Test",
       "\n;; Example", "\n\n\n"]
definition: '^\((?:define|define-struct|struct|define/contract|define/match|define-syntax|define-syntax-rule)\s+\(*(?P<name>[^\s()\[\]]+)'
imports: '\(require (?!rackunit)'
continuation: '[)\]]'
replies:
  header: '^#lang .*'
  example: '\((display\w*|print\w*|write\w*|newline|check-\S+|test-case|module[+*]|exit)[\s)]|\(require rackunit|> '
  variable: '\(define\s+[^\s(]+\s+(?!\((lambda|λ|case-lambda|match-lambda)\s)'

literals:
  nothing: "#f"
  booleans: ["#f", "#t"]
  infinity: [-inf.0, +inf.0]
  nan: +nan.0
  unprintable: '\U{code:08x}'
  list: "(list ${items: })"
  tuple: "(list ${items: })"
  set: "(set ${items: })"
  map: "(hash ${items: })"
  pair: "$key $value"
capacity: {integer_bits: null}

programs: [racket]
debian_packages: [racket]
host_paths: [/etc/racket]
prepare: |
  cp $language/driver.rkt $language/server.rkt $prepared
  cd $prepared
  racket -l racket/base -l compiler/cm -e '(for-each managed-compile-zo (list "driver.rkt" "server.rkt"))'
# A fork interprets its program, as compiling takes longer than most programs run.
driver:
  files: {translation.rkt: translation.j2, calls.rktd: calls.j2}
  run:
    command: racket $prepared/driver.rkt
    server: env PLT_CS_COMPILE_LIMIT=1 racket $prepared/server.rkt $language/warm-up.rkt translation.rkt
    warm_seconds: 1
program:
  run:
    command: racket program.rkt
    server: env PLT_CS_COMPILE_LIMIT=1 racket $prepared/server.rkt $language/warm-up.rkt program.rkt
    warm_seconds: 1
  known_good: "#lang racket\n(require rackunit)\n(check-equal? 1 1)"
  syntax_error: read-syntax
  fails_on_stderr: true
  failing_code: '(error "the tests ran")'
