title: Clojure
aliases: [clj]
extension: .clj

comment: {prefix: ";; "}
doc_comment: {}  # The hooks make it a string, and put it inside `defn`.
terms:
  {dictionary: map, dictionaries: maps, dict: map, dicts: maps, list: vector, lists: vectors,
   tuple: vector, tuples: vectors, None: nil, "True": "true", "False": "false"}
# Special forms, and the functions that a body is likeliest to want.
reserved: >
  and apply assoc case catch char concat cond conj cons count dec def defn do double false filter
  finally first fn for format get if inc int into keys last let list long loop map max min mod new
  nil not nth or quote range recur reduce rest reverse second seq set sort str subs throw true try
  vals var vec vector when
reserved_functions: abs compare distinct flatten frequencies group-by interleave merge ns partition
function_names: kebab-case
parameter_names: kebab-case

# A docstring in Markdown, as cljdoc shows it
documentation:
  parameter: "- `$name`: $text"
  example: "    $call ;=> $result"

header: |+
  (ns solution
    (:require [clojure.set :as set]
              [clojure.string :as str]))

signature: "(defn $name\n  [${names: }]\n"
call: "($name ${arguments: })"
stop: ["\n(ns ", "\n(defn -main", "\n(deftest", "\n(comment", "\n(print", "\n(assert", "\n;; Test",
       "\n;; Example", "\n\n\n"]
definition: |-
  (?x) ^\ *\(def(?:n-?|once|macro|multi|method|protocol|record|type)?\s+
  (?:\^(?:\{[^}]*\}|\S+)\s+)* (?P<name>[^\s()\[\]"]+)
imports: '\((?:require|use|import|declare)\s'
continuation: '[)\]}]'
helpers_first: true
replies:
  header: '^\(ns\s(?!\S*-test\b).*(?:\n+[ \t]+\S.*)*'
  # Prose parses too, as symbols.
  example: |-
    (?x) [^(] | \((?:defn\ -main|comment|deftest|is|run-tests?|pr|prn|print\w*|assert|ns|System/exit)[\s)]
    | \((?:require|use)\s[^)]*clojure\.test
  variable: '\(def(?:once)?\s+(?:\^\S+\s+)*[^\s^]+\s+(?![\s\S]*(?:\(fn\b|#\())'

literals:
  nothing: nil
  booleans: ["false", "true"]
  infinity: ["##-Inf", "##Inf"]
  nan: "##NaN"
  unprintable: '\u{unit:04x}'
  list: "[${items: }]"
  tuple: "[${items: }]"
  set: "#{${items: }}"
  map: "{$items}"
  pair: $key $value
capacity: {integer_bits: null}

programs: [clojure, java]
debian_packages: [clojure]
host_paths: [/etc/java*]
# Debian's `clojure` takes no options for the JVM, whose default heap follows the machine's size.
environment: {CLASSPATH: "/usr/share/java/clojure.jar:$prepared"}
prepare: java -Dclojure.compile.path=$CODEFERRY_PREPARED -cp $CLASSPATH:$CODEFERRY_LANGUAGE clojure.lang.Compile driver
driver:
  run:
    command: java -XX:+UseSerialGC -XX:-UsePerfData -XX:TieredStopAtLevel=1 -Xms128m -Xmn64m -Xss16m driver
    server: java @$language/server.options -Xss16m clojure.main $language/server.clj
    cold_if: 'codeferry: run cold|#=|NoClassDefFoundError'
  stall_seconds: 1
program:
  run:
    command: >
      java -XX:+UseSerialGC -XX:-UsePerfData -Xms128m -Xmn64m -Dclojure.main.report=stderr
      -cp /usr/share/java/clojure.jar clojure.main program.clj
    # With less stack than a plain JVM, all that might overflow there does so here, and runs cold.
    server: java @$language/server.options -Xss384k clojure.main $language/server.clj
    cold_if: 'codeferry: run cold|#=|NoClassDefFoundError|StackOverflowError'
    warm_seconds: 2
  known_good: "(require '[clojure.test :refer :all]) (deftest sum (is (= 2 (+ 1 1)))) (run-tests)"
  # clojure.test exits with 0 whatever happens, so a program fails unless it prints this summary.
  printed_failure: '(?s)\A(?!.*\n0 failures, 0 errors\.\n)'
  failing_code: '(throw (Exception. "the tests ran"))'
