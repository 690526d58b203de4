title: Fortran
aliases: [f90]
extension: .f90

comment: {prefix: "! "}
# tree-sitter's grammar takes no declaration outside a module, and replies are read without theirs.
grammar:
  string: '"(?:[^"\n&]|&(?:[ \t]*\r?\n)?)*+"|''(?:[^''\n&]|&(?:[ \t]*\r?\n)?)*+'''
  opening: >-
    (?i:^[ \t]*(?:(?:(?:pure|impure|elemental|recursive|integer|real|logical|character|complex|type|double[ ]precision)(?:[ ]*\((?:[^()\n]|\([^()\n]*\))*\)|\*\d+)?[ ]*)*(?:function|subroutine)[ ]+\w|type(?=(?:[ ]+|[ ]*(?:,[^\n!]*)?::[ ]*)\w+[ \t]*(?:!|\r?$))|(?:abstract[ ]+)?interface\b(?![ ]*=)))
  closing: '(?i:^[ \t]*end(?:[ ]*(?:function|subroutine|type|interface)\b|[ \t]*(?=!|\r?$)))'
terms:
  {dictionary: array of pairs, dictionaries: arrays of pairs, dict: array of pairs, list: array,
   lists: arrays, "True": .true., "False": .false.}
# A name hides the intrinsic procedure that has it.
reserved: >
  abs achar adjustl all allocated any ceiling char count end floor function huge iachar ichar index
  int int64 len len_trim max maxval merge min minval mod modulo nint pack real real64 repeat res scan
  size solution sqrt string_t sum trim type verify
function_names: snake_case
parameter_names: snake_case

# Doxygen
documentation:
  comment: {prefix: "!! "}
  first_prefix: "!> "
  parameter: "@param $name $text"
  returns: "@return $text"
  example: $call ! $result
  layout: [$description, "", $parameters, $returns, "@code\n$examples\n@endcode"]

header: "module solution\nuse iso_fortran_env\nimplicit none\n\ncontains\n\n"
signature: "function $name($names) result(res)\n$declarations  $result :: res\n"
declaration: "  $type, intent(in) :: $name\n"
footer: "\n\nend module solution"
stop: ["\nend module", "\nprogram ", "\n\n\n"]
definition: '(?i)^(?:(?:\w[\w(),=*: ]*[ )])?(?<!end )(?:function|subroutine) +|type +(?=\w)|\w[^!\n]*?:: *)(?P<name>\w+)'
imports: '(?i)^use\b[ ,:]+(?:intrinsic|iso_|ieee_)'
continuation: '(?i)[&)\]]|(end\w*|else|contains)\b'
replies:
  example: '(?i)(print|write|call|stop)\b'
  variable: '.*::'

parameter_types: {string: character(*), list: "$first, dimension(:)"}
result_types: {string: "character(:), allocatable", list: "$first, dimension(:), allocatable"}
types: {boolean: logical, integer: integer, long: integer(int64), double: real(real64)}
literals:
  nothing: $type(.false.)
  some: $type(.true., $value)
  booleans: [.false., .true.]
  long: ${value}_int64
  double: ${value}_real64
  escapes: {'"': '""', "\\": "\\", "\n": '" // achar(10) // "', "\t": '" // achar(9) // "', "\r": '" // achar(13) // "'}
  unprintable: '" // char({byte}) // "'
  list: &array "[$items]"
  set: *array
  map: *array
  tuple: $type($items)

programs: [gfortran]
debian_packages: [gfortran]
driver:
  files: {translation.f90: translation.j2, calls.f90: calls.j2, run.sh: run.j2}
  build:
    command: gfortran -w -fcheck=bounds -fno-backtrace -fno-range-check -ffree-line-length-none -fmax-errors=2 -o calls calls.f90
  run: {command: sh run.sh}
program:
  build: {command: gfortran -ffree-line-length-none -o program program.f90}
  run: {command: ./program}
  known_good: "program good\nend program"
  early_exit: '(?i)\bstop\b|call +exit'
  failing_code: error stop 1
  end_of_tests: '(?im)^(?=end program)'
