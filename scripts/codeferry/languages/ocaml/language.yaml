title: OCaml
aliases: [ml]
extension: .ml

comment: {open: "(*", prefix: " * ", close: " *)"}
doc_comment: {open: "(**", prefix: " * ", close: " *)"}
terms:
  {dictionary: association list, dictionaries: association lists, dict: association list,
   dicts: association lists, array: list, arrays: lists, "True": "true", "False": "false"}
reserved: >
  and as asr assert begin class constraint do done downto effect else end exception external false
  for fun function functor if in include inherit initializer land lazy let lor lsl lsr lxor match
  method mod module mutable new nonrec object of open or private rec sig struct then to true try
  type val virtual when while with not ref infinity neg_infinity nan
function_names: snake_case
parameter_names: snake_case

# odoc
documentation:
  comment: {prefix: "    ", close: "*)"}
  first_prefix: "(** "
  code: "[$code]"
  escapes: {"{": '\{', "}": '\}', "@": '\@'}
  subject: "[$call]"
  parameter: "@param $name $text"
  returns: "@return $text"
  example: "  $call = $result"
  layout: [$description, "\n{[\n$examples\n]}", "", $parameters, $returns]

signature: "let $name ${parameters: } : $result =\n"
parameter: "($name : $type)"
call: "$name ${arguments: }"
no_parameters: ()
stop: ["\n(*", "\nlet () =", "\nlet _ =", "\nlet%", "\nassert", "\n\n\n"]
definition: '^(?:let(?:\s+rec)?|type(?:\s+''\w+)?|exception|module)\s+(?P<name>(?!_\s)\w[\w'']*)'
imports: 'open '
continuation: '[)\]}|]|;;|(and|in|end|done|then|else|with)\b'
helpers_first: true
replies:
  example: 'let (\(\)|_) *=\s*(assert|print_|Printf\.|Format\.|exit)|let%|(assert|print_\w+|Printf\.printf|exit)\b|open OUnit|(utop )?# '

types:
  {boolean: bool, integer: int, long: int, float: float, double: float, character: char,
   string: string, list: $first list, set: $first list, map: ($first * $second) list,
   tuple: "(${parts: * })", optional: $first option, "null": _ option, unknown: _}
literals:
  nothing: None
  some: (Some $value)
  booleans: ["false", "true"]
  negative: ($value)
  infinity: [neg_infinity, infinity]
  nan: nan
  character: "'$value'"
  unprintable: '\{byte:03d}'
  list: "[${items:; }]"
  set: "[${items:; }]"
  tuple: ($items)
  map: "[${items:; }]"
  pair: ($key, $value)
capacity: {integer_bits: 63, character_bits: 7}

programs: [ocaml, ocamlc]
debian_packages: [ocaml-nox]
environment: {OCAMLLIB: $prepared/library}
# Warm, a native compiler takes the type checking off the toplevel, where it is slow.
driver:
  files: {program.ml: translation.j2}
  build: &compiler {command: "true", server: $prepared/compiler $prepared, warm_seconds: 1}
  run:
    command: ocaml -I $prepared codeferry_driver.cmo program.ml
    server: $prepared/toplevel $prepared
    cold_if: '\b(Unix|Sys\.(argv|executable_name)|__(FILE|MODULE|LOC))|#(use|load|directory)'
program:
  build: *compiler
  run:
    command: ocaml program.ml
    server: $prepared/toplevel $prepared
    cold_if: '\b(Codeferry|Unix|Sys\.(argv|executable_name)|__(FILE|MODULE|LOC))|#(use|load|directory)'
  known_good: let () = assert (1 = 1)
  syntax_error: Syntax error
  failing_code: ';; assert false;;'
