title: Java
extension: .java

# The compiler reads `\u` as an escape even in a comment.
comment: {prefix: "// ", escapes: {'\u': '\ u'}}
doc_comment: {open: "/**", prefix: " * ", close: " */", escapes: {"*/": "* /", '\u': '\ u'}}
terms:
  {dictionary: map, dictionaries: maps, dict: map, dicts: maps, tuple: list, tuples: lists,
   None: Optional.empty(), "True": "true", "False": "false"}
reserved: >
  abstract assert boolean break byte case catch char class const continue default do double else
  enum extends false final finally float for goto if implements import instanceof int interface long
  native new null package private protected public return short static strictfp super switch
  synchronized this throw throws transient true try void volatile while
reserved_functions: clone equals finalize getClass hashCode notify notifyAll toString wait yield
function_names: camelCase
parameter_names: camelCase

# Javadoc
documentation:
  code: "{@code $code}"
  escapes: {"&": "&amp;", "<": "&lt;", ">": "&gt;"}
  parameter: "@param $name $text"
  returns: "@return $text"
  example: "$call  // $result"
  layout: [$description, "\n<pre>{@code\n$examples\n}</pre>", "", $parameters, $returns]

header: |
  import java.math.*;
  import java.util.*;
  import java.util.function.*;
  import java.util.regex.*;
  import java.util.stream.*;

  class Solution {
indent: "    "
signature: "    public static $result $name($parameters) {\n"
parameter: $type $name
footer: "\n}"
enclosure: '^(?:(?:public|final|abstract)\s+)*class\s'
stop: ["\n}", "\n    public static void main("]
definition: '^[ \t]*(?!return\b|new\b|else\b|throw\b)(?:[\w<>\[\],.?]+ +)+(?P<name>\w+)\s*\('
imports: '^import\s'
replies:
  ignored: '^package\s+[\w.]+;'
  example: '[\w ]*\bvoid main\s*\(|@Test\b|System\.out\.|import (static )?org\.junit'
  variable: '[\w<>\[\],.? ]+ \w+ *=(?!.*->)'

types:
  {boolean: boolean, integer: int, long: long, float: float, double: double, character: char,
   string: String, list: List<$first>, set: Set<$first>, map: "Map<$first, $second>",
   tuple: List<$first>, optional: Optional<$first>, "null": Optional<Object>, any: Object,
   unknown: Object}
literals:
  nothing: Optional.empty()
  some: Optional.of($value)
  booleans: ["false", "true"]
  long: ${value}L
  float: ${value}f
  infinity: [Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY]
  nan: Double.NaN
  character: "'$value'"
  unprintable: '\u{unit:04x}'
  list: new ArrayList<$first>(Arrays.<$first>asList($items))
  tuple: new ArrayList<$first>(Arrays.<$first>asList($items))
  set: new LinkedHashSet<$first>(Arrays.<$first>asList($items))
  map: "new LinkedHashMap<$first, $second>() {{ ${items: } }}"
  pair: put($key, $value);
capacity: {character_bits: 16}

programs: [java, javac]
debian_packages: [default-jdk-headless, libjavatuples-java]
host_paths: [/etc/java*]
# MultiPL-E's programs import javatuples.
environment: {CLASSPATH: ".:$prepared:/usr/share/java/javatuples.jar"}
prepare: javac -XDstringConcat=inline -d $CODEFERRY_PREPARED $CODEFERRY_LANGUAGE/*.java
driver:
  files: {Translation.java: translation.j2, CodeferryCalls.java: calls.j2}
  build:
    command: javac -encoding UTF8 -proc:none -XDstringConcat=inline Translation.java CodeferryCalls.java
    server: &compiler java -XX:+UseSerialGC -XX:TieredStopAtLevel=1 -XX:-UsePerfData -Xmx1g codeferry.Compiler
  # The default heap follows the size of the machine, and its garbage would pass the memory limit.
  run: {command: java -XX:+UseSerialGC -XX:-UsePerfData -Xms128m -Xmn64m -Xss64m -ea codeferry.Driver}
  stall_seconds: 1
program:
  file: Problem.java
  build: {command: javac -encoding UTF8 -proc:none Problem.java, server: *compiler}
  run: {command: java -XX:+UseSerialGC -XX:-UsePerfData -Xms128m -Xmn64m -ea Problem}
  known_good: |
    import org.javatuples.*;
    class Problem { public static void main(String[] args) { assert Pair.with(1, 2) != null; } }
  failing_code: 'System.exit(1);'
