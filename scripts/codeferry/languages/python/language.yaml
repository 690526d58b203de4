title: Python
aliases: [py, python3]
extension: .py

comment: {prefix: "# "}
doc_comment: {open: '"""', close: '"""', escapes: {'\': '\\', '"""': '\"\"\"'}}
reserved: >
  False None True and as assert async await break class continue def del elif else except finally
  for from global if import in is lambda nonlocal not or pass raise return try while with yield

# A docstring is in Python's convention already.
documentation: null

signature: "def $name($parameters) -> $result:\n"
parameter: "$name: $type"
stop: ["\n#", "\nif ", "\nprint(", "\nassert ", "\n```"]
definition: '^(?:@.*\n)*(?:def\s+|class\s+|(?=\w+ *(?::[^=\n]+)?=[^=]))(?P<name>\w+)'
imports: '(?:import|from)\s'
continuation: '[)\]}]|(else|elif|except|finally)\b'
replies:
  header: '^(?:from __future__ import [\w, ]+\n)+'
  example: '(print|assert|exit|quit|sys\.exit|raise SystemExit)\b|if __name__\b|(import |from )?(unittest|pytest|doctest)\b|class \w+\((unittest\.)?TestCase\)|>>>'

types:
  {boolean: bool, integer: int, long: int, float: float, double: float, character: str, string: str,
   list: "list[$first]", set: "set[$first]", map: "dict[$first, $second]", tuple: "tuple[$parts]",
   optional: "$first | None", "null": None, any: object, unknown: object}
literals:
  nothing: None
  booleans: ["False", "True"]
  infinity: ["float('-inf')", "float('inf')"]
  nan: float('nan')
  unprintable: '\U{code:08x}'
  list: "[$items]"
  tuple: ($items)
  set: "{$items}"
  map: "{$items}"
capacity: {integer_bits: null}

programs: [python3]
debian_packages: [python3]
environment: {PYTHONHASHSEED: "1"}
driver:
  files: {translation.py: translation.j2, calls: calls.j2}
  run:
    command: python3 -sB $language/start.py 1 driver
    server: python3 -sB $language/start.py 1
    warm: driver
program:
  run:
    command: python3 -sB program.py
    server: python3 -sB $language/start.py 1
    warm: program.py
  known_good: assert 1 + 1 == 2
  syntax_error: '(?m)^(Syntax|Indentation|Tab)Error'
  early_exit: '(?i)exit|quit|unittest'
  failing_code: 'raise RuntimeError("the tests ran")'
