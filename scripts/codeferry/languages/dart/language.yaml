title: Dart
extension: .dart

comment: {prefix: "// "}
doc_comment: {prefix: "/// "}
terms:
  {dictionary: map, dictionaries: maps, dict: map, dicts: maps, tuple: record, tuples: records,
   None: "null", "True": "true", "False": "false"}
reserved: >
  assert await bool break case catch class const continue default do double dynamic else enum
  extends false final finally for if in int is new null num rethrow return super switch this throw
  true try var void while with yield
# What a body may want to call, and what means something else at the start of a line or before `(`.
reserved_functions: >
  abstract acos ascii asin atan atan2 base64 base64Decode base64Encode cos covariant e exp export
  extension external factory get identical import json jsonDecode jsonEncode late latin1 library log
  main max min mixin operator part pi pow print required set sin sqrt static tan typedef utf8
function_names: camelCase
parameter_names: camelCase

# dartdoc
documentation:
  name: "[$code]"
  parameter: "* [$name]: $text"
  example: $call; // $result
  layout: [$description, "\n$parameters", "\n$returns", "\n```dart\n$examples\n```"]

header: "import 'dart:collection';\nimport 'dart:convert';\nimport 'dart:math';\n\n"
signature: "$result $name($parameters) {\n"
parameter: $type $name
stop: ["\nvoid main(", "\nmain(", "\n\n\n"]
# An extension goes by the name of its first member, since that is what its users mention.
definition: |-
  (?x) ^(?:@.*\n)* (?:extension\b[^{]*\{\s*)?
  (?!(?:import|export|library|return|for|if|while)\b|[\w<> ]*\bmain\ *\()
  (?: (?:\w+\ )*?(?:class|enum|mixin|typedef)\ +
    | (?:[\w(][^=;\n]*?)?(?<=[\w>?)])\ +(?=\w+(?:<[^(=\n]*>)?\ *[(=;{])
    | (?=\w+\([^()]*\)\ *(?:\{|=>)) )
  (?!(?:Function|final)\b)(?P<name>\w+)
imports: '^import\s'
replies:
  example: '[\w<> ]*\bmain *\(|print\(|import ''package:test'

types:
  {boolean: bool, integer: int, long: int, float: double, double: double, character: String,
   string: String, list: List<$first>, set: Set<$first>, map: "Map<$first, $second>",
   tuple: ($parts), optional: "$first?", "null": "Object?", any: dynamic, unknown: dynamic}
single_type: ($first,)
literals:
  nothing: "null"
  booleans: ["false", "true"]
  infinity: [double.negativeInfinity, double.infinity]
  nan: double.nan
  string: "'$value'"
  escapes: {"'": "\\'", '"': '"', $: \$}
  unprintable: '\u{{{code:x}}}'
  list: "[$items]"
  tuple: ($items)
  single: ($items,)
  # Without its type, an empty one could be a map.
  set: <$first>{$items}
  map: "{$items}"
# These are equal only to themselves.
capacity: {unhashable: [list, set, map]}

programs: [dart]
conda_packages: [dart-sdk=3.12]
# Only warm runs need these. If another SDK has its compiler elsewhere, programs still run cold.
prepare: |
  cd "$CODEFERRY_PREPARED"
  ln -s "$(dirname "$(readlink -f "$(command -v dart)")")/.." sdk
  sh "$CODEFERRY_LANGUAGE/compile.sh" "$CODEFERRY_LANGUAGE/server.dart" server.dill || true
# Cold, the VM compiles for itself. Unlike `dart run`, `dart FILE` starts no tool that has analytics.
driver:
  files: {translation.dart: translation.j2, program.dart: driver.j2}
  build: &compiler
    command: "true"
    warm: sh $language/compile.sh program.dart program.dill
    cold_if: No 'main' method found  # To the VM, that is no compile error.
  run: &vm
    command: dart program.dart
    warm: dart program.dill
    server: dart $prepared/server.dill
    warm_seconds: 1
    # Any library that reaches beyond its isolate, unless it is the driver that imports it.
    cold_if: |-
      (?x) ['"]dart:(?!(?:async|collection|convert|core|math|typed_data)['"]|\w+'\ as\ codeferry;)
      | codeferry:\ run\ cold
  stall_seconds: 0.5
program:
  build: *compiler
  run: *vm
  syntax_error: '(?m)^program\.dart:\d+:\d+: Error: '
  known_good: "void main() { if ((1, 'a') != (1, 'a')) throw 'unequal'; }"
  failing_code: 'throw ''the tests ran'';'
