title: Lua
extension: .lua

comment: {prefix: "-- "}
terms:
  {dictionary: table, dictionaries: tables, dict: table, dicts: tables, list: table, lists: tables,
   tuple: table, tuples: tables, array: table, arrays: tables, None: nil, "True": "true", "False": "false"}
reserved: >
  and break do else elseif end false for function goto if in local nil not or repeat return then
  true until while string table math type pairs ipairs tostring tonumber select error utf8

# LDoc
documentation:
  first_prefix: "--- "
  types:
    {boolean: boolean, integer: number, long: number, float: number, double: number,
     character: string, string: string, list: "{$first,...}", set: "{[$first]=boolean}",
     map: "{[$first]=$second}", tuple: table, optional: "?$first", "null": nil, any: any}
  parameter: "@tparam $type $name $text"
  returns: "@treturn $type $text"
  example: $call --> $result
  layout: [$description, $parameters, $returns, "@usage\n$examples"]
idiomatic_names: {separator: _}

signature: "local function $name($parameters)\n"
stop: ["\n--", "\nprint(", "\nassert(", "\nreturn {", "\n\n\n"]
definition: '^(?:local\s+)?(?:function\s+(?=\w+\s*\()|(?=\w+\s*=[^=]))(?P<name>\w+)'
helpers_first: true
replies:
  example: '(print|assert|io\.write|os\.exit)\b|return\b|.*require\W+(luaunit|busted)|> '

literals:
  nothing: nil
  booleans: ["false", "true"]
  infinity: [(-1/0), (1/0)]
  nan: (0/0)
  unprintable: '\{byte:03d}'
  list: "{$items}"
  tuple: "{$items}"
  set: "{$items}"
  member: "[$value] = true"
  map: "{$items}"
  pair: "[$key] = $value"
capacity: {collections_as_keys: false}

programs: [lua5.4|lua5.3|lua]
debian_packages: [lua5.4, lua-unit]
driver:
  run:
    command: lua5.4|lua5.3|lua $language/driver.lua
    <<: &warm {server: lua5.4|lua5.3|lua $language/server.lua, warm_seconds: 0.1}
program:
  run: {command: lua5.4|lua5.3|lua program.lua, <<: *warm}
  known_good: require('luaunit').assertEquals(1, 1)
  early_exit: 'exit|LuaUnit|\bdo\s+return\b'
  failing_code: 'error(''the tests ran'')'
