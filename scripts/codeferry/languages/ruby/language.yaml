title: Ruby
aliases: [rb]
extension: .rb

comment: {prefix: "# "}
terms:
  {dictionary: hash, dictionaries: hashes, dict: hash, dicts: hashes, list: array, lists: arrays,
   tuple: array, tuples: arrays, None: nil, "True": "true", "False": "false"}
reserved: >
  alias and begin break case class def defined do else elsif end ensure false for if in module next
  nil not or redo rescue retry return self super then true undef unless until when while yield
# A function is a method of every object, so it must not replace one that Ruby relies on.
reserved_functions: >
  clone dup exit extend freeze hash initialize inspect lambda loop method method_missing object_id
  proc puts raise require send to_a to_ary to_hash to_int to_s to_str
function_names: snake_case
parameter_names: snake_case

# YARD
documentation:
  types:
    {boolean: Boolean, integer: Integer, long: Integer, float: Float, double: Float,
     character: String, string: String, list: Array<$first>, set: Set<$first>,
     map: "Hash{$first => $second}", tuple: Array($parts), optional: "$first, nil", "null": nil,
     any: Object}
  parameter: "@param $name [$type] $text"
  returns: "@return [$type] $text"
  example: "  $call #=> $result"
  layout: [$description, "", $parameters, $returns, "@example\n$examples"]

signature: "def $name($parameters)\n"
stop: ["\nputs ", "\np ", "\nprint", "\nif __FILE__", "\n\n\n"]
definition: '^(?:def\s+(?:self\.)?|class\s+|module\s+|(?=\$?\w+\s*=[^=~]))(?P<name>\$?\w+[?!]?)'
imports: '^require\b'
continuation: '[)\]}]|(end|else|elsif|when|in|rescue|ensure)\b'
replies:
  ignored: '^#!.*\n'
  example: '(puts|pp?|print\w*|assert\w*|exit|raise)\b(?! *=)|if .*__FILE__|.*\b(Test::Unit|Minitest|RSpec)\b|require\W+(test/unit|minitest|rspec)|>> |irb\b'
  variable: '\$?\w+\s*=(?!\s*(->|lambda\b|proc\b))'

literals:
  nothing: nil
  booleans: ["false", "true"]
  infinity: ["-Float::INFINITY", "Float::INFINITY"]
  nan: Float::NAN
  unprintable: '\u{{{code:x}}}'
  list: "[$items]"
  tuple: "[$items]"
  set: "Set[$items]"
  map: "{$items}"
  pair: $key => $value
capacity: {integer_bits: null}

programs: [ruby]
debian_packages: [ruby, ruby-test-unit]
environment: {LANG: C.UTF-8}
driver:
  run: {command: "ruby --disable=did_you_mean $language/driver.rb"}
  stall_seconds: 0.5
program:
  run: {command: ruby program.rb}
  syntax_error: syntax error|SyntaxError
  known_good: "require 'test/unit'\nclass Good < Test::Unit::TestCase\n  def test_it\n    assert_equal(1, 1)\n  end\nend"
  early_exit: 'exit|exec|__END__|AutoRunner|(?m:^return\b)'
  failing_code: raise 'the tests ran'
timeout: 5
