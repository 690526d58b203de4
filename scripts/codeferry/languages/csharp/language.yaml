title: C#
aliases: [cs, c_sharp, c-sharp]
extension: .cs

comment: {prefix: "// "}
doc_comment: {open: /// <summary>, prefix: "/// ", close: /// </summary>}
terms: {dict: dictionary, dicts: dictionaries, None: "null", "True": "true", "False": "false"}
reserved: >
  abstract as base bool break byte case catch char checked class const continue decimal default
  delegate do double else enum event explicit extern false finally fixed float for foreach goto if
  implicit in int interface internal is lock long namespace new null object operator out override
  params private protected public readonly ref return sbyte sealed short sizeof stackalloc static
  string struct switch this throw true try typeof uint ulong unchecked unsafe ushort using virtual
  void volatile while
reserved_functions: Array Console Convert Enumerable Main Math Regex Solution String
function_names: PascalCase
parameter_names: camelCase

# XML documentation comments
documentation:
  comment: {prefix: "/// "}
  code: <c>$code</c>
  escapes: {"&": "&amp;", "<": "&lt;", ">": "&gt;"}
  escapes_in_code: true
  parameter: <param name="$name">$text</param>
  returns: <returns>$text</returns>
  example: "$call  // $result"
  layout:
    ["<summary>\n$description\n</summary>", $parameters, $returns,
     "<example>\n<code>\n$examples\n</code>\n</example>"]

header: |
  using System;
  using System.Collections.Generic;
  using System.Linq;
  using System.Numerics;
  using System.Text;
  using System.Text.RegularExpressions;

  class Solution {
indent: "    "
signature: "    public static $result $name($parameters) {\n"
parameter: $type $name
footer: "\n}"
enclosure: '^(?:(?:public|internal|static|sealed|partial)\s+)*(?:class|namespace)\s'
stop: ["\n}", "\n    public static void Main(", "\n    static void Main("]
definition: '^[ \t]*(?!return\b|new\b|else\b|throw\b)(?:[\w<>\[\](),.?]+ +)+(?P<name>\w+)\s*\('
imports: '^using\s+[\w\s.=]+;'
replies:
  ignored: '^namespace\s+[\w.]+;'
  example: '(\[.*\]\s*)*[\w<> ]* Main\s*\(|\[(Test|Fact|Theory)|Console\.|Debug\.Assert|using (NUnit|Xunit|Microsoft\.VisualStudio)'
  variable: '[\w<>\[\],.? ]+ \w+ *=(?!>)'

types:
  {boolean: bool, integer: int, long: long, float: float, double: double, character: char,
   string: string, list: List<$first>, set: HashSet<$first>, map: "Dictionary<$first, $second>",
   tuple: Tuple<$parts>, optional: "$first?", "null": object, any: object, unknown: object}
literals:
  nothing: ($type)null
  some: ($type)$value
  booleans: ["false", "true"]
  long: ${value}L
  float: ${value}f
  infinity: [double.NegativeInfinity, double.PositiveInfinity]
  nan: double.NaN
  character: "'$value'"
  unprintable: '\u{unit:04x}'
  list: new $type {$items}
  tuple: new $type($items)
  set: new $type {$items}
  map: new $type {$items}
  pair: "{$key, $value}"
capacity: {character_bits: 16}

score_remark: Mono's mcs refuses much of C# 7 and later, which MultiPL-E's Roslyn accepts
programs: [mono, dotnet|mcs]
debian_packages: [mono-mcs, libmono-system-numerics4.0-cil, libmono-system-data4.0-cil]
conda_packages: [dotnet-sdk=10.0]
host_paths: [/etc/mono]
environment:
  MONO_TRACE_LISTENER: Console.Error  # Without it, a failed Debug.Assert leaves no trace at all.
  DOTNET_EnableDiagnostics: "0"  # No sockets for debuggers and tracers.
  # These cost more than they save in a short program.
  DOTNET_EnableWriteXorExecute: "0"
  DOTNET_gcServer: "0"
  DOTNET_gcConcurrent: "0"
  DOTNET_TieredPGO: "0"
timeout: 5
driver:
  files: {Translation.cs: translation.j2, Calls.cs: calls.j2}
  build:
    command: >-
      $prepared/runtime $prepared/csc.dll -noconfig -nologo -warn:0 @$prepared/translation.rsp
      -optimize -target:library -out:Translation.dll Translation.cs Calls.cs
    server: &compiler $prepared/runtime $prepared/Compiler.exe
  run: {command: $prepared/runtime $prepared/Driver.exe}
  stall_seconds: 1
# On Mono, as in MultiPL-E: .NET has more library, and writes numbers differently.
program:
  file: Program.cs
  build:
    command: >-
      $prepared/runtime $prepared/csc.dll -noconfig -nologo -warn:0 @$prepared/program.rsp
      -d:DEBUG -out:Program.exe Program.cs
    server: *compiler
  run: {command: mono Program.exe}
  failure: DefaultTraceListener\.Fail|Unhandled Exception
  known_good: class Problem { static void Main() { System.Diagnostics.Debug.Assert(true); } }
  failing_code: 'System.Environment.Exit(1);'
