extends: javascript
title: TypeScript
aliases: [ts]
extension: .ts

# The compiler declares a browser's globals.
reserved_functions: >
  closed crypto document event exports external frames history length location module name
  navigator origin parent performance require screen self status top window

# TSDoc
documentation:
  parameter: "@param $name - $text"
  returns: "@returns $text"
  example: $call; // $result
  layout: [$description, "", $parameters, $returns, "\n@example\n```ts\n$examples\n```"]

signature: "function $name($parameters): $result {\n"
parameter: "$name: $type"
types:
  {boolean: boolean, integer: number, long: number, float: number, double: number,
   character: string, string: string, list: "$first[]", set: Set<$first>,
   map: "Record<$first, $second>", tuple: "[$parts]", optional: $first | null, "null": "null",
   any: any, unknown: any}

programs: [node, tsc]
debian_packages: [nodejs, node-typescript]
driver:
  files: {translation.ts: translation.j2, driver.js: driver.j2}
  build:
    command: tsc --target esnext --strict false --module commonjs translation.ts
    server: node $language/server.js
  run: {command: node driver.js}
program:
  build:
    command: tsc --target esnext --strict false program.ts
    server: node $language/server.js
  run: {command: node program.js}
  known_good: "declare var require: any;\nrequire('node:assert').deepEqual([1], [1]);"
  failing_code: ';throw ''the tests ran'';'
