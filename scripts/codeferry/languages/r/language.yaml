title: R
extension: .r

comment: {prefix: "# "}
terms:
  {dictionary: named list, dictionaries: named lists, dict: named list, dicts: named lists,
   tuple: list, tuples: lists, array: vector, arrays: vectors, None: "NULL", "True": "TRUE",
   "False": "FALSE"}
reserved: >
  break else for function if in next repeat return while c list structure switch numeric character
  logical
function_names: snake_case
parameter_names: snake_case

# roxygen2
documentation:
  comment: {prefix: "#' "}
  escapes: {"@": "@@"}
  parameter: "@param $name $text"
  returns: "@return $text"
  example: "$call # $result"
  layout: [$description, "", $parameters, $returns, "@examples\n$examples"]

signature: "$name <- function($parameters) {\n"
stop: ["\nprint(", "\ncat(", "\nstopifnot(", "\ntest_that(", "\n# Test", "\n# Example", "\n```", "\n\n\n"]
definition: '^(?P<name>[\w.]+)\s*(?:<-|=)(?!=)'
imports: '(library|require)\((?!testthat)'
replies:
  example: '(print|cat|message|stopifnot|test_that|quit|q)\(|library\(testthat\)|> '

literals:
  nothing: "NULL"
  booleans: ["FALSE", "TRUE"]
  infinity: [-Inf, Inf]
  nan: NaN
  unprintable: '\U{{{code:x}}}'
  list: list($items)
  tuple: list($items)
  set: list($items)
  map: list($items)
  pair: $key = $value
# Numbers are doubles.
capacity: {integer_bits: 54, nul: false, collections_as_keys: false}

programs: [Rscript]
debian_packages: [r-base-core]
host_paths: [/etc/R]
# A fork keeps no threads, and without a time zone R asks the system's services for one.
environment: {OPENBLAS_NUM_THREADS: "1", OMP_NUM_THREADS: "1", TZ: UTC}
timeout: 5
driver:
  stall_seconds: 0.5
  run:
    command: Rscript $language/driver.r
    <<: &warm
      server: Rscript $language/server.r
      warm_seconds: 0.3
      cold_if: 'sys\.(nframe|call|frame|parent|function)|commandArgs|\.Last|finalizer|pskill|nested too deeply|stack usage'
program:
  run: {command: Rscript program.r, <<: *warm}
  known_good: stopifnot(isTRUE(all.equal(1, 1)))
  syntax_error: unexpected
  early_exit: 'quit|\bq\('
  failing_code: 'stop("the tests ran")'
