title: Perl
aliases: [pl]
extension: .pl

comment: {prefix: "# "}
terms:
  {dictionary: hash, dictionaries: hashes, dict: hash, dicts: hashes, list: array, lists: arrays,
   tuple: array, tuples: arrays, None: undef, "True": "true", "False": "false"}
# `sort` needs $a and $b.
reserved: a b
# A call of one of these would go to Perl's own.
reserved_functions: >
  abs accept alarm and atan2 bind binmode bless caller chdir chmod chomp chop chown chr close cmp
  connect continue cos crypt defined delete die do dump each else elsif eof eq eval exec exists exit
  exp fork for foreach format ge getc glob gmtime goto grep gt hex if import index int join keys kill
  last lc lcfirst le length link listen local localtime lock log lt m map mkdir my ne next no not
  oct open or ord our pack package pipe pop pos print printf prototype push q qq qr quotemeta qw qx
  rand read readline redo ref rename require reset return reverse rindex rmdir s say scalar seek
  select send shift sin sleep socket sort splice split sprintf sqrt srand stat state study sub substr
  system tell tie time times tr truncate uc ucfirst undef unless unlink unpack unshift until use
  values vec wait wantarray warn while write x xor y
function_names: snake_case
parameter_names: snake_case
parameter_prefix: $

documentation:
  name: $code
  parameter: "  $name - $text"
  returns: "Returns: $text"
  example: "  $call; # $result"
  layout: [$description, "\nParameters:\n$parameters", "\n$returns", "\nExamples:\n$examples"]

header: "use strict;\nuse warnings;\nuse utf8;\n\n"
signature: "sub $name {\n    my ($parameters) = @_;\n"
notes: notes.md
stop: ["\nprint", "\nsay ", "\n1;", "\n__END__", "\n\n\n"]
definition: '^(?:sub\s+|(?:my|our)\s+[$@%]|use\s+constant\s+)(?P<name>\w+)'
imports: '^(?:use|no)\s+(?!constant\b)'
continuation: '[)\]}{]|(else|elsif)\b'
helpers_first: true
replies:
  ignored: '^#!.*\n|^package\s+[\w:]+;\n'
  example: '(print\w*|say|exit|die|is|is_deeply|ok|done_testing)\b|use\s+Test::|1;'
  variable: '(my|our)\s(?!.*=\s*sub\b)'

literals:
  nothing: undef
  booleans: ["0", "1"]
  infinity: [-9**9**9, 9**9**9]
  nan: (9**9**9 / 9**9**9)
  escapes: {"$": '\$', "@": '\@'}
  unprintable: '\N{{U+{code:X}}}'
  list: "[$items]"
  tuple: "[$items]"
  set: "{$items}"
  member: $value => 1
  map: "{$items}"
  pair: $key => $value
capacity: {text_keys: true}

programs: [perl]
debian_packages: [perl, libtest-deep-perl]
driver:
  run: {command: perl $language/driver.pl}
program:
  run: {command: perl program.pl}
  syntax_error: syntax error
  failure: ERROR
  printed_failure: ERROR
  known_good: use Test::Deep; exit 1 unless eq_deeply([1], [1]);
  early_exit: 'exit|exec|__END__|__DATA__|\bEND\b|(?m:^=\w)'
  failing_code: ";die 'the tests ran';"
