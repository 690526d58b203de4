import pytest
from language_cases import only_in

from codeferry.checking import Outcome
from codeferry.checking.conformance import conformance_fault
from codeferry.languages import get_language
from codeferry.languages.documentation import documented_signature
from codeferry.languages.replies.functions import from_chat
from codeferry.values import Case, Function


def read(reply):
    language = get_language("clojure")
    task = language.express("twice", ["n"], [Case((5,), 10)])
    return from_chat(task, "Ours.", f"```clojure\n{reply}\n```").removeprefix(language.spec.header)


@pytest.mark.parametrize(
    ("reply", "name", "rest"),
    [
        ("(defn twice [n] (* 2 n))", "(defn twice", "[n] (* 2 n))"),
        ('(defn twice ; Why\n "Its \\"own\\"."\n [n] n)', "(defn twice", "[n] n)"),
        ('(defn twice [n]\n  "Its own."\n  n)', "(defn twice", "[n]\n  n)"),
        ('(defn twice [n] "a result" ; Why\n  )', "(defn twice", '[n] "a result" ; Why\n  )'),
        ("(defn ^:private twice\n  ([n] n))", "(defn ^:private twice", "([n] n))"),
        ("(def twice (partial * 2))", "(def twice", "(partial * 2))"),
    ],
)
def test_our_docstring_takes_the_place_of_the_models(reply, name, rest):
    assert read(reply) == f'{name}\n  "Ours."\n  {rest}\n'


def test_a_helper_whose_name_contains_the_functions_is_moved_up():
    code = read("(defn twice [n] (twice-of n))\n(defn twice-of [n] (* 2 n))")
    assert code.index("(defn twice-of") < code.index("(defn twice\n")


def test_an_opening_has_the_names_of_its_item():
    function = Function.parse('def add_up(first_x): "Adds first_x."', "add_up")
    task = get_language("clojure").task(function, ["assert add_up(1) == 1"])
    opening = documented_signature(task, function, "(defn add_up [first_x] first_x)")
    assert opening.endswith('(defn add_up\n  "Adds `first_x`."\n  [first_x]\n')


@only_in("clojure")
def test_no_method_grows_with_the_tests(checker, language):
    cases = [Case((list(range(at, at + 40)),), [[at]] * 40) for at in range(600)]
    assert conformance_fault(checker, language.express("f", ["xs"], cases)) is None


@only_in("clojure")
def test_an_endless_sequence_costs_only_its_own_test(checker, language):
    task = language.express("f", ["n"], [Case((0,), []), Case((1,), [])])
    verdict = checker.check(task, '(defn f [n] (if (zero? n) (repeat "for ever") []))')
    assert [result.status for result in verdict.results] == [Outcome.RUNTIME_ERROR, Outcome.PASSED]
    assert "endless" in verdict.detail


@only_in("clojure")
def test_usual_code_needs_no_jvm_of_its_own(checker, language):
    program = """
        (ns usual (:require [clojure.set :as set] [clojure.math :as math]))
        (defn f "Resolve the System's future." [text] ; eval
          (for [a text, b text :when (Character/isDigit a)] (Math/abs (math/round 1.5))))
        (print (f "1") (contains? (loaded-libs) (symbol "server")))
    """
    assert checker.execute(language, program).stdout == "(2) true"
