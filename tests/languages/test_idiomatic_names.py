"""With `idiomatic_names`, an item is renamed as far as that cannot change what it does."""

import re

import pytest
from language_cases import cases_of

from codeferry.languages import get_language
from codeferry.languages.documentation import documented_signature, item_text
from codeferry.languages.documentation.renaming import idiomatic_names, renamed
from codeferry.languages.replies.functions import from_chat
from codeferry.values import Function

PYTHON = "def isBigSum(myList, end_at):\n    runningSum = 0\n    return True"
TESTS = ["assert isBigSum([1, 2], 2) == True", "assert isBigSum([1], 2) == False"]


def test_a_renamed_translation_still_passes(checker, language):
    task = language.task(Function.parse(PYTHON, "isBigSum"), TESTS)
    cases = cases_of(language.name).get("renamed", [])
    if not cases:  # Its prompts have the usual names already.
        code = language.mock(
            task, [language.literal(x, task.signature.result) for x in (True, False)]
        )
        assert idiomatic_names(task, code) == {}
    for case in cases:
        code, expected = case["code"], case["names"]
        assert idiomatic_names(task, code) == expected
        item = renamed(task, code, expected)
        for old, new in expected.items():
            code = re.sub(rf"{old}(?!!)", new, code)
        assert item == code
        assert checker.check(task, item).passed, item


@pytest.mark.parametrize(
    ("name", "result", "expected"),
    [
        ("days_in_february", 28, "days-in-february"),
        ("is_leap_year", True, "leap-year?"),
        ("has_key", True, "has-key?"),
        ("_define", 1, "_define"),
    ],
)
def test_rackets_names(name, result, expected):
    function = Function.parse(f"def {name}(): pass", name)
    task = get_language("racket").task(function, [f"assert {name}() == {result}"])
    code = f"(define ({name}) 1)"
    assert renamed(task, code, idiomatic_names(task, code)) == f"(define ({expected}) 1)"


def test_the_documentation_has_the_new_names_and_the_reader_knows_them():
    python = '''def is_leap_year(the_year):
        """Tell whether the_year is one.

        >>> is_leap_year(4)
        True
        """'''
    function = Function.parse(python, "is_leap_year")
    task = get_language("racket").task(function, ["assert is_leap_year(4) == True"])
    body = "  (zero? (modulo the_year 4)))\n"
    code = from_chat(task, "Old.", f"(define (is_leap_year the_year)\n{body}")
    opening = (
        "#lang racket\n;; leap-year? : Integer -> Boolean\n;; Tell whether the-year is one.\n"
        ";; Examples:\n;;   (leap-year? 4) ; => #t\n(define (leap-year? the-year)\n"
    )
    item = item_text(task, function, code, "Old.", idiomatic=True)
    assert item == opening + body.replace("_", "-")
    assert documented_signature(task, function, item) == opening
    assert from_chat(task, None, f"Here it is:\n```racket\n{item}(leap-year? 4)\n```") == item
