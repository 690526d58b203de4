"""Model-written translations, right and wrong, in `cases/LANGUAGE.yaml`, for these functions."""

import ast
import re

import pytest
from language_cases import cases_of, only_with

from codeferry.checking import Outcome
from codeferry.checking.diagnostics import readable_error
from codeferry.languages.replies.functions import from_chat, from_completion
from codeferry.values import Function

FUNCTIONS = {
    "add_one": ("x", ["(1) == 2", "(-1) == 0", "(41) == 42"]),
    "is_even": ("x", ["(2) == True", "(3) == False"]),
    "halves": ("xs", ["([30, -3]) == [15, -1.5]", "([]) == []", "([1]) == [0.5]"]),
    "count_words": ("words", ["(['b', 'a', 'b']) == {'a': 1, 'b': 2}", "([]) == {}"]),
    "first_or_none": ("xs", ["([0, 2]) == 0", "([]) == None"]),
    "sign_and_size": ("x", ["(-2) == ('-', 2)", "(3) == ('+', 3)"]),
}

# Every language has these cases for `add_one`, with these results for its three tests.
PASSED, FAILED, THROWN = Outcome.PASSED, Outcome.FAILED, Outcome.RUNTIME_ERROR
REQUIRED = {
    "right": (PASSED, [PASSED] * 3),
    "wrong on the second test": (FAILED, [PASSED, FAILED, PASSED]),
    "throws on the second test": (THROWN, [PASSED, THROWN, PASSED]),
    "loops on the second test": (Outcome.TIMED_OUT, [PASSED, Outcome.TIMED_OUT, Outcome.NOT_RUN]),
    "does not compile": (Outcome.ERROR, [Outcome.NOT_RUN] * 3),
    "defines another name": (Outcome.ERROR, [Outcome.NOT_RUN] * 3),
    "exits with 0 when called": (THROWN, None),
    "prints a report and is wrong": (FAILED, [FAILED] * 3),
}
OF_THE_DRIVER = r"(?i)codeferry|\b(driver|calls|translation|program)[.:]\w|/\w+/|_is_not_defined"


def cases(language):
    return cases_of(language.name)


def task_for(language, name):
    parameter, tests = FUNCTIONS[name]
    function = Function.parse(f"def {name}({parameter}): pass", name)
    return language.task(function, [f"assert {name}{test}" for test in tests])


@pytest.mark.parametrize("name", REQUIRED)
def test_outcomes(checker, language, name):
    task = task_for(language, "add_one")
    verdict = checker.check(task, cases(language)[name], call_seconds=0.2)
    status, results = REQUIRED[name]
    assert verdict.status is status, verdict
    assert results in (None, [result.status for result in verdict.results])
    if status in (THROWN, Outcome.ERROR):
        said = readable_error(task, cases(language)[name], verdict.detail)
        assert said and not re.search(OF_THE_DRIVER, said), said


def test_right_translations_pass(checker, language):
    assert set(cases(language)["passing"]) == set(FUNCTIONS)
    for name, translations in cases(language)["passing"].items():
        for code in translations:
            verdict = checker.check(task_for(language, name), code)
            assert verdict.passed, (code, verdict)
            assert verdict.peak_bytes > 0


def test_wrong_translations_fail(checker, language):
    for name, translations in cases(language)["failing"].items():
        for code in translations:
            assert not checker.check(task_for(language, name), code).passed, code


@pytest.mark.parametrize(
    ("source", "test"), [("def gcd(a, b): pass", "(4, 6) == 2"), ("def abs(x): pass", "(-2) == 2")]
)
def test_a_librarys_function_does_not_stand_in_for_a_missing_one(checker, language, source, test):
    function = Function.parse(source, source[4:7])
    task = language.task(function, [f"assert {function.name}{test}"])
    assert not checker.check(task, cases(language)["right"]).passed


def test_a_librarys_function_does_not_stand_in_where_it_is_only_called(checker, language):
    """`namesake` has a test that a function of the language's own library would pass."""
    case = cases(language)["namesake"]
    call = ast.parse(case["test"], mode="eval").body.left
    name, parameters = call.func.id, ", ".join("ab"[: len(call.args)])
    function = Function.parse(f"def {name}({parameters}): pass", name)
    task = language.task(function, [f"assert {case['test']}"])
    verdict = checker.check(task, case["only called"])
    assert verdict.status is Outcome.ERROR, verdict
    verdict = checker.check(task, case["defined"])
    assert verdict.passed, verdict


@only_with("shows numbers")
def test_without_static_types_an_integer_among_floats_stays_one(checker, language):
    function = Function.parse("def show(xs): pass", "show")
    task = language.task(function, ["assert show([3, 3.0]) == '3 3.0'"])
    assert checker.check(task, cases(language)["shows numbers"]).passed


def test_a_translation_leaves_nothing_for_the_next_warm_or_cold(checkers, language):
    """Each of `polluting` tampers with its runtime. `right` would notice."""
    task, right = task_for(language, "add_one"), cases(language)["right"]
    for code in cases(language)["polluting"]:
        warm, cold = (checker.check(task, code).status for checker in checkers.values())
        assert warm is cold, code
        assert checkers["warm"].check(task, right).passed, code


def test_a_completion_keeps_its_blank_line_and_helper_and_loses_the_rest(checker, language):
    task, reply = task_for(language, "add_one"), cases(language)["completion"]
    cut = min((reply.index(stop) for stop in language.spec.stop if stop in reply), default=None)
    code = from_completion(task, "Adds one.", reply[:cut])
    assert "\n\n" in reply[:cut] and "unrelated" in reply.lower()
    assert "Adds one." in code and "unrelated" not in code.lower()
    assert checker.check(task, code).passed, code


def test_a_chat_reply_gets_our_documentation_and_loses_its_prose(checker, language):
    task, reply = task_for(language, "add_one"), cases(language)["chat"]
    code = from_chat(task, "Adds one.", reply)
    assert code.count("Adds one.") == 1 and "Here is" in reply and "Here is" not in code
    assert checker.check(task, code).passed, code
