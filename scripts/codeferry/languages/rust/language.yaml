title: Rust
aliases: [rs]
extension: .rs

comment: {prefix: "// "}
doc_comment: {prefix: "/// "}
terms:
  {dictionary: HashMap, dictionaries: HashMaps, dict: HashMap, dicts: HashMaps, list: vector,
   lists: vectors, "True": "true", "False": "false"}
reserved: >
  abstract as async await become box break const continue crate do dyn else enum extern false final
  fn for gen if impl in let loop macro match mod move mut override priv pub ref return self static
  struct super trait true try type typeof unsafe unsized use virtual where while yield
reserved_functions: main
function_names: snake_case
parameter_names: snake_case

# rustdoc
documentation:
  parameter: "* `$name` - $text"
  returns: $text
  example: assert_eq!($call, $result);
  layout:
    [$description, "\n# Arguments\n\n$parameters", "\n# Returns\n\n$returns",
     "\n# Examples\n\n```\n$examples\n```"]

# Unlike a list of names, this cannot clash with a translation's own imports.
header: "use std::collections::*;\n\n"
signature: "fn $name($parameters) -> $result {\n"
parameter: "$name: $type"
stop: ["\nfn main(", "\n#[cfg(test)]", "\n#[test]", "\n\n\n"]
definition: '^(?:#\[.*\]\s*)*(?:pub\s+)?(?:(?:const\s+)?fn|struct|enum|const|static|type|impl(?:.*\bfor)?)\s+(?!main\b)(?P<name>\w+)'
imports: '^use\s'
continuation: '[)\]}{]|where\b'
replies:
  header: '^(?:#!\[.*\]\n)+'
  example: '(pub )?fn main\(|#\[(cfg\()?test\b|(println|assert\w*)!|let '
  attribute: '#\[.*\]\s*$'

types:
  {boolean: bool, integer: i32, long: i64, float: f32, double: f64, character: char, string: String,
   list: Vec<$first>, set: HashSet<$first>, map: "HashMap<$first, $second>", tuple: ($parts),
   optional: Option<$first>, "null": Option<()>, unknown: i32}
single_type: ($first,)
literals:
  nothing: None
  some: Some($value)
  booleans: ["false", "true"]
  infinity: [-1.0 / 0.0, 1.0 / 0.0]
  nan: 0.0 / 0.0
  string: String::from("$value")
  character: "'$value'"
  unprintable: '\u{{{code:x}}}'
  list: vec![$items]
  tuple: ($items)
  single: ($items,)
  set: HashSet::from([$items])
  map: HashMap::from([$items])
  pair: ($key, $value)
capacity: {unhashable: [float, double, set, map], tuple_items: 12}

programs: [rustc, cc]
debian_packages: [rustc]
# Linking the standard library statically is much of a plain build.
prepare: |
  cd $CODEFERRY_PREPARED
  rustc --edition=2021 --crate-type=rlib --crate-name=codeferry $CODEFERRY_LANGUAGE/driver.rs
  printf '%s\n' -Cprefer-dynamic -Ccodegen-units=1 > flags
  echo "-Clink-arg=-Wl,-rpath,$(rustc --print target-libdir):$(rustc --print sysroot)/lib" >> flags
driver:
  files: {calls.rs: calls.j2}
  build:
    command: rustc --edition=2021 -Awarnings --extern codeferry=$prepared/libcodeferry.rlib calls.rs
    warm: rustc --edition=2021 -Awarnings --extern codeferry=$prepared/libcodeferry.rlib calls.rs @$prepared/flags
  run: {command: ./calls}
program:
  build: {command: rustc program.rs, warm: rustc program.rs @$prepared/flags}
  run: {command: ./program}
  known_good: fn main() { assert_eq!(1, 1); }
  failing_code: 'panic!();'
