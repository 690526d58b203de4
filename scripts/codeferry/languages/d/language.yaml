title: D
aliases: [dlang]
extension: .d

comment: {prefix: "// "}
doc_comment: {open: "/**", prefix: " * ", close: " */", escapes: {"*/": "* /", "$(": "$ ("}}
terms:
  {dictionary: associative array, dictionaries: associative arrays, dict: associative array,
   dicts: associative arrays, list: array, lists: arrays, None: "null", "True": "true", "False": "false"}
reserved: >
  abstract alias align alignof asm assert auto body bool break byte case cast catch cdouble cent
  cfloat char class const continue creal dchar debug default delegate delete deprecated do double
  dstring else enum export extern false final finally float for foreach function goto idouble if
  ifloat immutable import in inout int interface invariant ireal is lazy long macro mangleof mixin
  module new nothrow null out override package pragma private protected public pure real ref return
  scope shared short sizeof static string struct super switch synchronized template this throw true
  try tuple typeid typeof ubyte ucent uint ulong union unittest ushort version void wchar while with
  wstring
# A function hides the library's of the same name, which its body may want to call.
reserved_functions: >
  abs all any array capitalize ceil core count filter find floor format join log main map max min
  object pow reduce replace reverse round sort split sqrt std strip sum text to toLower toUpper
function_names: camelCase
parameter_names: camelCase

# Ddoc
documentation:
  parameter: "    $name = $text"
  returns: "Returns: $text"
  example: $call; // $result
  layout: [$description, "\nParams:\n$parameters", "\n$returns", "\nExamples:\n---\n$examples\n---"]

header: "import std.algorithm, std.array, std.conv, std.math, std.range, std.string, std.typecons;\n\n"
signature: "$result $name($parameters)\n{\n"
parameter: $type $name
stop: ["\nvoid main(", "\nint main(", "\nunittest", "\n\n\n"]
definition: |-
  (?x) ^(?!(?:import|return)\b) [\w@][^=;{\n]*? (?<=[\w)\]*])[ *]+
  (?!(?:const|delegate|function|immutable|inout|main|this|typeof|unittest)\b)
  (?P<name>\w+) (?=\s*[(=;{]|\ :\ \w)
imports: '^(?:(?:private|public|static) )?import\s'
replies:
  example: '[\w@ ]*\b(main *\(|unittest\b)|version *\(unittest|(static )?assert\b|write\w*\('
  variable: '(?![^=\n]* (?!const|immutable)\w+\()[^{\n]*[=;]'

types:
  {boolean: bool, integer: long, long: long, float: float, double: double, character: char,
   string: string, list: "$first[]", set: "bool[$first]", map: "$second[$first]",
   tuple: Tuple!($parts), optional: Nullable!($first), "null": Nullable!(long), unknown: long}
literals:
  nothing: $type.init
  some: $type($value)
  booleans: ["false", "true"]
  integer: ${value}L
  long: ${value}L
  float: ${value}f
  infinity: [-double.infinity, double.infinity]
  nan: double.nan
  character: "'$value'"
  unprintable: '\x{byte:02x}'
  list: "[$items]"
  set: "[$items]"
  member: "$value: true"
  map: "[$items]"
  tuple: $type($items)
capacity: {character_bits: 7}

programs: [ldc2, gcc]
# Debian's LDC works too, but refuses some of the D that MultiPL-E's newer DMD accepts.
conda_packages: [ldc=1.42]
debian_packages: [gcc, libc6-dev]
host_paths: [/etc/ldc2.conf]
environment: {CC: gcc}
prepare: ldc2 -c "$CODEFERRY_LANGUAGE/driver.d" -of="$CODEFERRY_PREPARED/driver.o"
driver:
  build:
    command: >
      ldc2 -link-defaultlib-shared calls.d translation.d $prepared/driver.o -I$language -L--wrap=main
  run: {command: ./calls}
# MultiPL-E has `rdmd -unittest -main`. LDC has the same front end as its DMD.
program:
  build: {command: ldc2 -link-defaultlib-shared -unittest -main program.d}
  run: {command: ./program}
  syntax_error: "Error:"
  known_good: "import std.typecons;\nunittest { assert(tuple(1, 2)[0] == 1); }\nvoid main(){}"
  early_exit: exit|__EOF__|UnitTester|\b(debug|static if|version)\b
  failing_code: assert(false);
  end_of_tests: (?=\}\s*void main\()
