title: Elixir
aliases: [ex, exs]
extension: .ex

comment: {prefix: "# "}
doc_comment: {open: '@doc """', close: '"""', escapes: {'\': '\\', "#{": '\#{', '"""': '\"\"\"'}}
terms:
  {dictionary: map, dictionaries: maps, dict: map, dicts: maps, array: list, arrays: lists,
   None: nil, "True": "true", "False": "false"}
reserved: after and catch do else end false fn in nil not or rescue true when
# A module cannot call a function of its own that Kernel has too.
reserved_functions: >
  abs alias apply binary_part binary_slice binding bit_size byte_size case ceil cond dbg def
  destructure div elem exit floor for get_and_update_in get_in hd if import inspect is_atom
  is_binary is_bitstring is_boolean is_exception is_float is_function is_integer is_list is_map
  is_map_key is_nil is_number is_pid is_port is_reference is_struct is_tuple length make_ref
  map_size max min module_info node pop_in put_elem put_in quote raise receive rem require reraise
  round self send spawn struct super tap then throw tl to_charlist to_string trunc try tuple_size
  unless unquote update_in use with
function_names: snake_case
parameter_names: snake_case

# ExDoc, with examples that are doctests
documentation:
  parameter: "  * `$name` - $text"
  example: "    iex> $call\n    $result"
  layout: [$description, "\n## Parameters\n\n$parameters", "\n$returns", "\n## Examples\n\n$examples"]
idiomatic_names: {predicate: "$name?"}

header: "defmodule Solution do\n"
indent: "  "
signature: "  @spec $name($types) :: $result\n  def $name($parameters) do\n"
footer: "\nend"
enclosure: '^defmodule\s'
braces: [" do", end]
call: Solution.$name($arguments)
stop: ["\nend"]
definition: '^[ \t]*(?:def(?!struct|exception|impl)\w* +|@(?:spec|typep?|opaque) +|@)(?P<name>\w[\w.]*[?!]?)'
imports: '^(?:import|require|alias|use) (?!ExUnit)'
overloads: true
replies:
  # A function sees nothing of the statements around it.
  example: '(?!def|@|(import|require|alias|use|for) )|defmodule \S*Test\b|(defp?|@spec) main\b|use ExUnit'
  variable: '@(?!spec )'

types:
  {boolean: boolean(), integer: integer(), long: integer(), float: number(), double: number(),
   character: String.t(), string: String.t(), list: "[$first]", set: MapSet.t($first),
   map: "%{optional($first) => $second}", tuple: "{$parts}", optional: $first | nil, "null": nil,
   any: any(), unknown: any()}
literals:
  nothing: nil
  booleans: ["false", "true"]
  unprintable: '\u{{{code:x}}}'
  list: "[$items]"
  tuple: "{$items}"
  set: MapSet.new([$items])
  map: "%{$items}"
  pair: $key => $value
capacity: {integer_bits: null}

programs: [elixir, elixirc, erl]
debian_packages: [elixir]
environment:
  LANG: C.UTF-8
  # By default the VM has two spinning threads for each core, and a table for each possible file.
  ERL_FLAGS: +S 1:1 +SDcpu 1:1 +SDio 1 +sbwt none +sbwtdcpu none +sbwtdio none +Q 1024
  ERL_CRASH_DUMP_SECONDS: "0"
prepare: elixirc -o "$CODEFERRY_PREPARED" "$CODEFERRY_LANGUAGE"/*.ex
timeout: 5
driver:
  files: {translation.ex: translation.j2, calls.exs: calls.j2}
  stall_seconds: 0.5
  run:
    command: elixir -pa $prepared -e Codeferry.Driver.main()
    <<: &warm
      server: elixir -pa $prepared -e Codeferry.Server.main()
      warm_seconds: 1
      # Whatever reaches beyond its own process and modules. A word that another follows is prose.
      cold_if: |-
        (?x) \b(Agent|Application|Code|File|GenServer|Logger|Mix|Module|Node|Port|Registry
               |\w*Supervisor|System|Task|Process(?!\.(get|put)\()|ExUnit(?!\.start\(\)|\.Case\b))
             \b(?!\ \w)
        | \bIO\.(get|\w*read|\w*stream)
        | (?<![\w:]):(?!(array|binary|io_lib|lists|maps|math|queue|string)\.|erlang\.float_)\w+\.[a-z]
        | \b(apply\(|exit\b|send\b|spawn|defimpl|to_\w*atom) | redefining\ module
program:
  file: program.exs
  run: {command: elixir program.exs, <<: *warm}
  syntax_error: SyntaxError
  known_good: "ExUnit.start()\ndefmodule GoodTest do\n  use ExUnit.Case\n  test \"it\", do: assert(1 == 1)\nend"
  early_exit: halt|exit|stop|ExUnit
  # The tests run when the file has ended, so this must stand inside the last one.
  failing_code: flunk("the tests ran")
  end_of_tests: '(?=\s+end\s+end\s*\Z)'
