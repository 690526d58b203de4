title: Bash
aliases: [sh, shell]
extension: .sh

comment: {prefix: "# "}
terms: {"True": "true", "False": "false"}
reserved: "true false"
# Keywords, and the commands that a function would hide from its own body.
reserved_functions: >
  awk basename bc break builtin case cat cd command continue coproc cut date declare dirname do done
  echo elif else esac eval exec exit export expr fi for function grep head if in join let local
  mapfile paste printf read readarray return rev sed select seq set shift sort source tail test then
  time tr type uniq unset until wc while
function_names: snake_case
parameter_names: snake_case

documentation:
  name: $code
  parameter: "  $name: $text"
  returns: "Outputs: $text"
  example: "  $call  # $result"
  layout: [$description, "Arguments:\n$parameters", $returns, "Examples:\n$examples"]

header: "#!/bin/bash\n\n"
signature: "$name() {\n$declarations"
declaration: "  local $name=\"${$position}\"\n"
call: "$name ${arguments: }"
stop: ["\necho ", "\nmain ", "\n\n\n"]
definition: '^(?:function\s+|(?=\w+\s*\(\))|(?:(?:declare|readonly)\s+(?:-\w+\s+)*)?(?=\w+=))(?P<name>\w+)'
continuation: '[)}{]|(fi|done|esac|then|do|else|elif)\b'
replies:
  header: '^#!.*'
  example: '(echo|printf|exit|main|read)\b|\$ '
  variable: '((declare|readonly)\s.*|\w+=)'

# Every value is one text, as in MultiPL-E. These words tell the model how it is written.
types:
  {boolean: true or false, integer: an integer, long: an integer, float: a decimal number,
   double: a decimal number, character: a character, string: a string,
   list: "a list, each item $first", set: "a set, each member $first", tuple: "a tuple ($parts)",
   map: "lines of key,value with the key $first and the value $second",
   optional: "None or $first", "null": None, unknown: a word}
literals:
  nothing: None
  booleans: ["false", "true"]
  string: "$'$value'"
  escapes: {"'": "\\'", '"': '"'}
  unprintable: '\x{byte:02x}'
  list: $items
  tuple: $items
  set: $items
  map: $items
  pair: $key,$value
capacity: {nul: false}

programs: [bash, awk, bc]
debian_packages: [bc, gawk]
environment: {LANG: C.UTF-8}
driver:
  run: {command: bash $language/driver.sh}
  stall_seconds: 2
program:
  run: {command: bash program.sh}
  syntax_error: syntax error
  known_good: '[[ $(echo "1 + 1" | bc) = "2" ]]'
  early_exit: '\b(exit|exec|trap)\b'
  failing_code: exit 1
