(ns driver
  (:require [clojure.edn :as edn] [clojure.java.io :as io] [clojure.main :as main])
  (:import (java.util HexFormat List Map Set))
  (:gen-class))

(defn- hex [text]
  (.formatHex (HexFormat/of) (.getBytes (str text) "UTF-8")))

(defn- encode
  "Realizes lazy sequences, so this may throw whatever the translation does."
  [^StringBuilder out depth value]
  (when (> (.length out) 4000000)
    (throw (Exception. "the result is an endless sequence, or is too large")))
  (let [say (fn [& parts] (.append out (str (apply str parts) " ")))
        group (fn [open items close] (say open) (run! #(encode out (inc depth) %) items) (say close))]
    (cond (nil? value) (say "n")
          (boolean? value) (say (if value "t" "f"))
          (integer? value) (say "i" value)
          (number? value) (say "d" (double value))
          (or (string? value) (char? value)) (say "s" (hex value))
          (> depth 20) (say "?")
          (instance? Map value) (group "{" (mapcat (juxt key val) value) "}")
          (instance? Set value) (group "<" value ">")
          (or (sequential? value) (instance? List value) (.isArray (class value))) (group "[" value "]")
          :else (say "?"))))

(defn- outcome [function arguments]
  (let [started (System/nanoTime)
        [word payload] (try ["value" (encode (StringBuilder.) 0 (apply function arguments))]
                            (catch Throwable error ["error" (hex (main/root-cause error))]))]
    (str word " " (/ (- (System/nanoTime) started) 1e9) " " payload)))

(defn write-line [^java.io.Writer out line]
  (doto out (.write (str line "\n")) .flush))

(defn call-translation
  "The file ends in `*ns*`. Only what that namespace itself defines counts."
  []
  (let [[function-name & calls] (edn/read-string (slurp "calls.clj"))
        function (or (get (ns-interns (load-file "translation.clj")) function-name)
                     (throw (Exception. (str function-name " is not defined"))))]
    (with-open [report (io/writer "report")]
      (write-line report "ready")
      (run! #(write-line report (outcome function %)) calls))))

(defn exit-code
  "Runs a function as clojure.main runs a script."
  [script]
  (try (main/with-bindings (in-ns 'user) (refer-clojure) (script) 0)
       (catch Throwable error (.print System/err (main/err->msg error)) 1)
       (finally (flush))))

(defn -main []
  (System/exit (exit-code call-translation)))
