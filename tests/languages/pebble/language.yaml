# A made-up language with integers, booleans and lists, and without a grammar.
title: Pebble
extension: .peb
comment: {prefix: "NOTE "}
grammar: {opening: '\b(recipe|when|each)\b', closing: '\bdone\b'}
reserved: recipe gives give is when each in done show pick yes no

signature: "recipe $name($names) gives $result\n$declarations"
declaration: "  $name is $type\n"
definition: '^recipe (?P<name>\w+)'
continuation: 'done\b'
replies: {example: 'show\b'}

types: {integer: number, long: number, boolean: truth, list: row of $first}
parameter_types: {list: borrowed $type}
result_types: {list: fresh $type}
literals:
  booleans: ["no", "yes"]
  double: null
  string: null
  list: "[$items]"

programs: [python3]
driver:
  run: {command: python3 $language/driver.py}
