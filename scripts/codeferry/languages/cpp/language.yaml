title: C++
aliases: [cc, cxx]
extension: .cpp

# A backslash at the end of a `//` comment would swallow the next line.
comment: {open: "/*", prefix: " * ", close: " */", escapes: {"*/": "* /", "/*": "/ *"}}
doc_comment: {open: "/**", prefix: " * ", close: " */", escapes: {"*/": "* /", "/*": "/ *"}}
terms:
  {dictionary: map, dictionaries: maps, dict: map, dicts: maps, list: vector, lists: vectors,
   None: nullopt, "True": "true", "False": "false"}
reserved: >
  alignas alignof and asm auto bitand bitor bool break case catch char class compl concept const
  consteval constexpr constinit continue decltype default delete do double else enum errno explicit
  export extern false float for friend goto if inline int linux long map mutable namespace new
  noexcept not nullopt nullptr operator optional or private protected public register requires
  return set short signed sizeof static stderr stdin stdout string struct switch template this throw
  true try tuple typedef typeid typename union unix unsigned using vector virtual void volatile
  while xor
reserved_functions: >
  abort abs access acos alarm any array asin assert atan atan2 atof atoi atol basename bitset byte
  cbrt ceil clock close complex cos cosh crypt daemon deque div dup erf exit exp exp2 fabs floor
  fmod fork free function gamma gcd greater hash hypot index isalnum isalpha isascii isdigit isinf
  islower isnan isspace isupper kill lcm less link list locale log log10 log2 main minus modulus
  multiplies nan negate nice pair pause pipe plus pow printf puts queue raise rand random rank ratio
  read regex remainder remove rename rindex round select signal sin sinh sleep sqrt stack std strcat
  strcmp strlen strstr sync system tan tanh time tolower toupper trunc truncate write y0 y1
function_names: camelCase
parameter_names: camelCase

# Doxygen
documentation:
  parameter: "@param $name $text"
  returns: "@return $text"
  example: "$call  // $result"
  layout: [$description, "", $parameters, $returns, "\n@code\n$examples\n@endcode"]

header: "#include <bits/stdc++.h>\nusing namespace std;\n\n"
signature: "$result $name($parameters) {\n"
parameter: $type $name
stop: ["\nint main(", "\n#include", "\n\n\n"]
definition: '^(?:template\s*<.*>\s*)?(?!using\b)\w[\w:<>,*& ]*?[ *&>](?!main\b)(?P<name>\w+)\s*[({=\[;]'
imports: '^(?:#\s*(?:include|define)|using|typedef)\b'
helpers_first: true
replies:
  example: '(int|void|auto) +main\s*\(|(TEST\w*|static_assert)\(|(std::)?cout\b'
  variable: '[\w:<>,*& ]+?\w+(\[\w*\])* *=(?![^\n]*\]\s*\()'

types:
  {boolean: bool, integer: int, long: long long, float: float, double: double, character: char,
   string: string, list: vector<$first>, set: set<$first>, map: "map<$first, $second>",
   tuple: tuple<$parts>, optional: optional<$first>, "null": optional<int>, unknown: int}
literals:
  nothing: nullopt
  booleans: ["false", "true"]
  long: ${value}LL
  float: ${value}f
  infinity: [-INFINITY, INFINITY]
  nan: NAN
  character: "'$value'"
  unprintable: '\{byte:03o}'
  list: $type{$items}
  tuple: $type{$items}
  set: $type{$items}
  map: $type{$items}
  pair: "{$key, $value}"
capacity: {character_bits: 7}

programs: [g++]
debian_packages: [g++]
driver:
  files: {calls.cpp: calls.j2}
  build:
    command: g++ -std=c++17 calls.cpp -w -I$language $prepared/driver.o -o calls
    warm: sh $language/build.sh calls.cpp -w -I$language $prepared/driver.o -o calls
  run: {command: ./calls}
program:
  build:
    command: g++ -std=c++17 program.cpp -o program
    warm: sh $language/build.sh program.cpp -o program
  run: {command: ./program}
  known_good: "#include<assert.h>\n#include<bits/stdc++.h>\nint main() { assert(true); }"
  failing_code: '__builtin_trap();'
