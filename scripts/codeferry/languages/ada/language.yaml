title: Ada
aliases: [adb]
extension: .adb

comment: {prefix: "--  "}
terms:
  {dictionary: map, dictionaries: maps, dict: map, dicts: maps, list: array, lists: arrays,
   tuple: record, tuples: records}
# Beside the keywords, what a name must not hide.
reserved: >
  abort abs abstract accept access aliased all and array at begin body case constant declare delay
  delta digits do else elsif end entry exception exit for function generic goto if in interface is
  limited loop mod new not null of or others out overriding package parallel pragma private
  procedure protected raise range record rem renames requeue return reverse select separate some
  subtype synchronized tagged task terminate then type until use when while with xor
  ada ascii boolean character element false float integer length long_float long_long_integer
  natural positive solution string to_string to_unbounded_string true unbounded_string
reserved_functions: main
function_names: snake_case
parameter_names: snake_case

# GNATdoc
documentation:
  parameter: "@param $name $text"
  returns: "@return $text"
  example: "   $call = $result"
  layout: [$description, "\nExamples:\n$examples", "", $parameters, $returns]

header: "pragma Ada_2022;\nwith Ada.Strings.Unbounded; use Ada.Strings.Unbounded;\n\n"
signature: "function $name (${parameters:; }) return $result is\n"
parameter: "$name : $type"
call: $name ($arguments)
stop: ["\nprocedure Main ", "\npragma Ada_", "\n\n\n"]
# A subprogram is defined by its body or by `generic`, and not where it is only declared.
definition: |-
  (?ix)^[ \t]*(?:
    generic\b (?s:.){0,600}? \n(?:function|procedure|package)[ ]+
    | (?:function|procedure)[ ]+
      (?!\w+ \s*(?:\([^()]*\)\s*)? (?:return\s+[\w.]+\s*)? (?:with\b(?:(?!\bis\b)[^;])*)? ;)
    | (?:type|subtype|package(?:[ ]body)?)[ ]+
    | (?=\w+(?:,[ ]*\w+)*[ ]*:[^=])
  )(?P<name>\w+)
imports: '(?i)^(?:with|use(?: all)?(?: type)?) +(?:Ada|GNAT|Interfaces|System)\b'
continuation: '(?i)[()\]]|(is|return|begin|exception|end)\b|use (?!(all )?(type )?(Ada|GNAT|Interfaces|System)\b)'
helpers_first: true
replies:
  header: '^pragma Ada_\d+;'
  # Imports of the reply's own packages, and an `is` that the signature already has.
  ignored: '^with (?!Interfaces|System)\w+;( *use \w+;)?|^end (Placeholder|Solution);|(?<=\bis\n) *is\b'
  example: '(?i)procedure +(Main|Tests?|Demo)(_\w+)?\s+is\b|(Ada\.\w*Text_IO\.)?Put|pragma Assert\b'
  variable: '\w+(, *\w+)* *:'

types:
  {boolean: Boolean, integer: Integer, long: Long_Long_Integer, float: Float, double: Long_Float,
   character: Character, string: String}
literals:
  nothing: (Valid => False)
  some: (Valid => True, Value => $value)
  booleans: ["False", "True"]
  escapes: {'"': '""', "\\": "\\", "\n": '" & ASCII.LF & "', "\t": '" & ASCII.HT & "', "\r": '" & ASCII.CR & "'}
  unprintable: "\" & Character'Val ({byte}) & \""
  list: &aggregate "[$items]"
  set: *aggregate
  map: *aggregate
  tuple: ($items)
capacity: {collections_as_keys: false, character_bits: 7}

programs: [gnatmake, gnatchop]
debian_packages: [gnat]
prepare: cd $CODEFERRY_PREPARED && cp $CODEFERRY_LANGUAGE/codeferry.ad? . && gnatmake -q -c codeferry.adb
driver:
  build: {command: sh $language/build.sh $prepared}
  run: {command: ./calls}
program:
  build:
    command: sh -c "gnatchop -w program.adb && gnatmake -gnatW8 main.adb -o main -g -gnata -gnateE -bargs -Es"
  run: {command: ./main}
  known_good: "procedure Main is\nbegin\n   pragma Assert (True);\nend Main;"
  early_exit: '(?i)OS_Exit|\bImport\b|\babort'
  failing_code: raise Program_Error;
  end_of_tests: '(?m)^(?=end Main;)'
