title: JavaScript
aliases: [js, node]
extension: .js

comment: {prefix: "// "}
doc_comment: {open: "/**", prefix: " * ", close: " */", escapes: {"*/": "* /"}}
terms:
  {dictionary: object, dictionaries: objects, dict: object, dicts: objects, list: array,
   lists: arrays, tuple: array, tuples: arrays, None: "null", "True": "true", "False": "false"}
reserved: >
  arguments await break case catch class const continue debugger default delete do else enum eval
  export extends false finally for function if implements import in instanceof interface let new
  null package private protected public return static super switch this throw true try typeof
  undefined var void while with yield
reserved_functions: exports module require
function_names: camelCase
parameter_names: camelCase

# JSDoc
documentation:
  types:
    {boolean: boolean, integer: number, long: number, float: number, double: number,
     character: string, string: string, list: Array<$first>, set: Set<$first>,
     map: "Object<$first, $second>", tuple: Array, optional: "?$first", "null": "null", any: "*"}
  parameter: "@param {$type} $name - $text"
  returns: "@returns {$type} $text"
  example: $call; // $result
  layout: [$description, "", $parameters, $returns, "@example\n$examples"]

signature: "function $name($parameters) {\n"
stop: ["\nconsole.", "\nmodule.exports", "\nexport ", "\n\n\n"]
definition: '^(?:export\s+(?:default\s+)?)?(?:(?:async\s+)?function\b[\s*]*|class\s+|(?:const|let|var)\s+(?!\w+\s*=\s*require\b))(?P<name>\w+)'
imports: '^(?:const|let|var)\s.*=\s*require\('
helpers_first: true
replies:
  example: 'console\.|assert\b|(test|it|describe)\(|module\.exports|export\s*\{|process\.exit|.*require\(.(node:)?(assert|test|readline).\)|if \(require\.main'

literals:
  nothing: "null"
  booleans: ["false", "true"]
  infinity: [-Infinity, Infinity]
  nan: NaN
  unprintable: '\u{unit:04x}'
  list: "[$items]"
  tuple: "[$items]"
  set: new Set([$items])
  map: "{$items}"
capacity: {integer_bits: 54, collections_as_keys: false, text_keys: true}

programs: [node|nodejs]
debian_packages: [nodejs]
driver:
  files: {translation.js: translation.j2, driver.js: driver.j2}
  run: {command: node|nodejs driver.js}
program:
  run: {command: node|nodejs program.js}
  syntax_error: '(?m)^SyntaxError\b'
  known_good: require('node:assert').deepEqual([1], [1]);
  early_exit: '(?i)exit|(?m:^\S.*\breturn\b|^return\b)'
  failing_code: ';throw ''the tests ran'';'
