;; One JVM for many programs. Each finds the namespaces that a new JVM has, and none may change those.
(ns server
  (:require [clojure.java.io :as io] [clojure.string :as str] driver))

(def strings-and-comments #"\\.|;[^\r\n]*|\"(?:[^\"\\]++|\\(?s:.))*+\"")
(def reaches-out
  "Code that might leave something behind, or notice that the JVM is not its own."
  #"(?x) \#' | \(ns\s+clojure | (?<![\w*?!<>:-]) (?:
      # Classes, methods and namespaces
      (?: System | Runtime | Thread\w* | Process\w* | Class(?:Loader)? | Compiler | Throwable | \w*Error | Timer
        | Locale | TimeZone | get(?:Class|Mapping|Declared|Method|Field)\w* | (?:bind|alter)Root | driver | server
        | java\.(?!(?:lang|math|text|util|util\.regex)(?:\.[A-Z]|\s))\w+ | (?:javax|jdk|sun|com)\.\w+
        | clojure\.(?:java|main|spec|core\.\w+|lang(?!\.(?:PersistentQueue|ExceptionInfo|BigInt|Ratio))) ) \b
      # What clojure.core has for vars, namespaces, types and threads
    | (?: var | (?:alter|reset)-(?:var-root|meta!) | with-redefs\S* | intern | \w+-ns | ns-\w+ | find-(?:var|keyword)
        | (?:requiring-)?resolve | eval | load(?:-file|-reader|-string)? | compile | defmethod | [\w-]+-methods?
        | (?:un)?derive | extend(?:-type|-protocol)? | def(?:type|record|protocol|interface) | proxy | gen-\w+
        | future(?:-call)? | agent | pmap | pcalls | pvalues | seque | shutdown-agents | add-tap | tap>
        | push-thread-bindings | \*(?:in|out|err)\* ) (?![\w*?!<>-]) )")

(defn run-cold []
  (.println System/err "codeferry: run cold")
  (throw (Error.)))

(def ^java.util.Map namespaces
  (.get (doto (.getDeclaredField clojure.lang.Namespace "namespaces") (.setAccessible true)) nil))
(def namespaces-at-start (dissoc (into {} namespaces) 'user))
(def libraries-at-start (loaded-libs))

;; A compiled library loads only once, so these stay, hidden until a program requires them.
(def hidden
  (into {} (for [path ["/clojure/math" "/clojure/set" "/clojure/test"]
                 :let [before (vec (keys namespaces))]]
             (do (load path) [path (apply dissoc (into {} namespaces) before)]))))
(alter-var-root #'load (constantly #(.putAll namespaces (or (hidden %) (run-cold)))))

(defn run [file script]
  (doto namespaces .clear (.putAll namespaces-at-start))
  (driver/exit-code
    #(binding [clojure.core/*loaded-libs* (ref libraries-at-start)]
       (when (re-find reaches-out (str/replace (slurp file) strings-and-comments " ")) (run-cold))
       (script))))

(with-open [requests (io/reader "/dev/fd/3"), replies (io/writer "/dev/fd/4")]
  (driver/write-line replies "ready")
  (doseq [request (line-seq requests)]
    (driver/write-line replies (if (str/ends-with? request "driver")
                                 (run "translation.clj" driver/call-translation)
                                 (run "program.clj" #(load-file "program.clj"))))))
