title: Skiff
extension: .skiff
comment: {open: "{~", prefix: "  ", close: "~}", escapes: {"~}": "~ }"}}
grammar: {opening: '::', closing: ';;', string: '`[^`\n]*`'}
notes: notes.md
terms: {"True": aye, "False": nay}
reserved: aye nay flip size at choose walk hail
function_names: kebab-case
parameter_names: kebab-case

signature: ":: $name ( ${names: } )\n"
call: "${arguments: } $name"
definition: '^:: (?P<name>\S+)'
continuation: ';;|[)\]]'
replies: {example: '.* hail$'}

literals:
  booleans: [nay, aye]
  double: null
  string: "`$value`"
  # These add to C's five escapes, so each of those is replaced too.
  escapes: {"`": "^60;", "^": "^5e;", '"': '"', '\': '\', "\n": "^a;", "\t": "^9;", "\r": "^d;"}
  unprintable: "^{code:x};"
  list: "( ${items: } )"
capacity: {integer_bits: null}

programs: [python3]
driver:
  run: {command: python3 $language/driver.py}
