title: Scala
extension: .scala

comment: {prefix: "// "}
# Comments nest.
doc_comment: {open: "/**", prefix: " * ", close: " */", escapes: {"*/": "* /", "/*": "/ *"}}
terms:
  {dictionary: map, dictionaries: maps, dict: map, dicts: maps, "True": "true", "False": "false"}
reserved: >
  abstract case catch class def do else enum export extends false final finally for given if
  implicit import lazy macro match mutable new null object override package private protected return
  sealed super then this throw trait true try type using val var while with yield
reserved_functions: >
  asInstanceOf clone eq equals finalize getClass hashCode isInstanceOf main math ne notify notifyAll
  synchronized toString wait
function_names: camelCase
parameter_names: camelCase

# Scaladoc
documentation:
  parameter: "@param $name $text"
  returns: "@return $text"
  example: $call // $result
  layout: [$description, "\n{{{\n$examples\n}}}", "", $parameters, $returns]

header: "import scala.collection.mutable\n\nobject Solution {\n"
indent: "  "
signature: "  def $name($parameters): $result = {\n"
parameter: "$name: $type"
footer: "\n}"
# Types stay outside the object too, where other objects can see them.
enclosure: '^(?:(?:private|final|sealed|abstract|case) +)*(?:object|class|trait|enum)\s'
stop: ["\n}", "\n  def main("]
definition: |-
  (?x) ^[ \t]* (?:@[\w.]+\s+)*
  (?:(?:private|protected|final|sealed|abstract|implicit|inline|lazy|case)(?:\[\w+\])?\ +)*
  (?:def|val|var|class|object|trait|enum|type)\ +(?P<name>\w+)
imports: '^import\s'
continuation: '[)\]}{.]|(end|else|catch|finally|yield)\b'
replies:
  ignored: '^package\s+[\w.]+;?$'
  example: '@main\b|def main\b|object \w+ extends App\b|(print\w*|assert)\(|import org\.scalatest'
  variable: '(\w+ +)*va[lr] (?!.*=>)'

types:
  {boolean: Boolean, integer: Int, long: Long, float: Float, double: Double, character: Char,
   string: String, list: "List[$first]", set: "Set[$first]", map: "Map[$first, $second]",
   tuple: ($parts), optional: "Option[$first]", "null": "Option[Any]", any: Any, unknown: Any}
single_type: Tuple1[$first]
literals:
  nothing: None
  some: Some($value)
  booleans: ["false", "true"]
  long: ${value}L
  float: ${value}f
  infinity: [Double.NegativeInfinity, Double.PositiveInfinity]
  nan: Double.NaN
  character: "'$value'"
  unprintable: '\u{unit:04x}'
  list: List($items)
  set: Set($items)
  tuple: ($items)
  single: Tuple1($items)
  map: Map($items)
  pair: $key -> $value
capacity: {character_bits: 16}

programs: [scalac]
# conda-forge's 3.6 and 3.7 lack the compiler, and 3.4 cannot read the newest JDK's classes.
conda_packages: [scala3=3.4, openjdk=21]
host_paths: [/etc/java*]
# The classes that this compilation loads are archived, which shortens the start of every JVM.
prepare: >
  sh "$CODEFERRY_LANGUAGE/java.sh" -XX:TieredStopAtLevel=1
  -XX:ArchiveClassesAtExit="$CODEFERRY_PREPARED/classes.jsa"
  dotty.tools.dotc.Main -usejavacp -d "$CODEFERRY_PREPARED" "$CODEFERRY_LANGUAGE"/*.scala
driver:
  build: &compiler
    command: >
      sh $language/java.sh -XX:TieredStopAtLevel=1 -Xmx1g dotty.tools.dotc.Main
      @$language/scalac.options translation.scala calls.scala
    server: sh $language/java.sh -XX:TieredStopAtLevel=1 -Xms256m -Xmx1g codeferry.Compiler
    cold_if: '\b(scala\.|import +)quoted\b'  # A macro runs inside the compiler.
  # The default heap follows the size of the machine, and its garbage would pass the memory limit.
  run: {command: sh $language/java.sh -Xms128m -Xmn64m -Xss64m CodeferryCalls}
  stall_seconds: 1
program:
  build:
    <<: *compiler
    # The last two flags allow the old syntax, such as `do ... while`, beside the new.
    command: >
      sh $language/java.sh -XX:TieredStopAtLevel=1 -Xmx1g dotty.tools.dotc.Main
      @$language/scalac.options -source:3.0-migration -indent program.scala
  run: {command: sh $language/java.sh -Xms128m -Xmn64m Problem}
  fails_on_stderr: true
  known_good: "object Problem { def main(args: Array[String]) = { assert(List(1l).sum == 1); } }"
  failing_code: System.exit(1)  # `sys.exit` would change the type of `main`.
score_remark: Scala 3 accepts newer syntax than MultiPL-E's Scala 2.11, and has a newer library
