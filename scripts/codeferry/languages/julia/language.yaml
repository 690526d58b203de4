title: Julia
aliases: [jl]
extension: .jl

comment: {prefix: "# "}
doc_comment: {open: '"""', close: '"""', escapes: {'\': '\\', $: '\$', '"""': '\"\"\"'}}
terms:
  {list: vector, lists: vectors, array: vector, arrays: vectors, None: nothing, "True": "true",
   "False": "false"}
reserved: >
  _ __ baremodule begin break catch ccall cglobal const continue do else elseif end eval export false
  finally for function global if import in include isa let local macro module nothing quote return
  struct true try using where while length string Any Base Bool Char Core Dict Float64 Inf Int Int64
  Main NaN Nothing Set String Tuple Union Vector

# The manual's convention for docstrings
documentation:
  parameter: "- `$name`: $text"
  returns: $text
  example: "$call  # $result"
  layout:
    ["    $call", "\n$description", "\n# Arguments\n$parameters", "\n# Returns\n$returns",
     "\n# Examples\n```julia\n$examples\n```"]
idiomatic_names: {separator: _}

signature: "function $name($parameters)::$result\n"
parameter: $name::$type
stop: ["\nprint", "\n@assert", "\n@test", "\n@show", "\nusing Test", "\n# Test", "\n# Example", "\n\n\n"]
definition: '^(?:(?:function|macro|const|struct|mutable struct)\s+|(?=[\w!]+(?:\(.*\)\S*)? *=[^=>]))(?P<name>[\w!]+)'
imports: '(using|import) (?!Test\b)'
continuation: '[)\]}]|(end|else|elseif|catch|finally)\b'
replies:
  example: '(print\w*|display|exit|include)\(|@(assert|test\w*|show|[bt]\w*time|time|benchmark)\b|using (Test|BenchmarkTools)\b|julia>|if abspath\(PROGRAM_FILE'

types:
  {boolean: Bool, integer: Int64, long: Int64, float: Float64, double: Float64, character: Char,
   string: String, list: "Vector{$first}", set: "Set{$first}", map: "Dict{$first, $second}",
   tuple: "Tuple{$parts}", optional: "Union{$first, Nothing}", "null": Nothing, any: Any, unknown: Any}
literals:
  nothing: nothing
  booleans: ["false", "true"]
  infinity: [-Inf, Inf]
  nan: NaN
  character: "'$value'"
  escapes: {$: '\$'}
  unprintable: '\U{code:08x}'
  list: "$first[$items]"
  set: "$type($first[$items])"
  tuple: ($items)
  single: ($items,)
  map: $type($items)
  pair: $key => $value

programs: [julia]
conda_packages: [julia=1.10]
host_paths: [/etc/julia]
environment:
  # A fork keeps no threads. Given one, Julia starts none for its collector or for interactive tasks.
  JULIA_NUM_THREADS: "1"
  OPENBLAS_NUM_THREADS: "1"
  # Forks would all share one ring, and its thread in the kernel.
  UV_USE_IO_URING: "0"
  JULIA_DEPOT_PATH: ":$prepared"
# conda-forge's 1.10 comes without this library's image, which each program would then compile anew.
prepare: JULIA_DEPOT_PATH="$prepared:" julia -e 'import Statistics'
timeout: 5
driver:
  stall_seconds: 2
  run:
    command: julia $language/driver.jl
    <<: &warm
      # Optimising the warm-up's code would double the start, and forks mostly interpret.
      server: julia -O0 $language/server.jl
      warm_seconds: 1
      # Forks share the server's event loop, which timers and child processes need.
      cold_if: 'StackOverflowError|@main|@async|@spawn|Threads|Distributed|\b(sleep|run|Timer|timedwait|pipeline)\(|\w\(`'
program:
  run: {command: julia program.jl, <<: *warm}
  known_good: "using Test\n@test 1 == 1"
  syntax_error: 'ERROR: (LoadError: )+(syntax: |ParseError)'
  failing_code: 'Base.error("the tests ran")'
