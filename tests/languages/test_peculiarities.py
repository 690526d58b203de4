"""What can go wrong in some languages and not in all. A language's cases say which apply."""

import ast

import pytest
from language_cases import cases_of, cases_under, only_in, only_with

from codeferry.checking.conformance import conformance_fault
from codeferry.errors import Rejected
from codeferry.languages import get_language, language_names
from codeferry.values import Case, Signature, parse_type


@only_with("program")
def test_a_failed_assertion_is_told_from_a_pass_and_from_a_syntax_error(checker, language):
    program = cases_of(language.name)["program"]
    variants = [
        program.replace("SEED", seed, 1).replace("SEED", "41") for seed in ("41", "40", "(41")
    ]
    statuses = [checker.execute(language, variant).status for variant in variants]
    tells = language.program.build or language.program.syntax_error
    assert statuses == ["OK", "Exception", "SyntaxError" if tells else "Exception"]


@only_in(*(name for name in language_names() if get_language(name).spec.capacity.text_keys))
def test_keys_that_the_language_converts_keep_their_type(checker, language):
    tables = ({"1": 1, "01": 2, "__proto__": 3}, {-1: "a", 0: "b"}, {0: True, 1: False})
    assert conformance_fault(checker, language.express("f", ["x"], [Case((1,), tables)])) is None
    for table in ({1: 1, "1": 2}, {0.5: 1}, {None: 1}):
        with pytest.raises(Rejected, match="key"):
            language.express("f", ["x"], [Case((table,), 1)])


@pytest.mark.parametrize("name", cases_under("function names"))
def test_a_function_avoids_the_names_of_built_in_ones(name):
    for python_name, expected in cases_of(name)["function names"].items():
        assert get_language(name).function_name(python_name) == expected


@pytest.mark.parametrize("name", cases_under("inexpressible"))
def test_what_a_type_cannot_hold_is_refused(name):
    for declared, value in cases_of(name)["inexpressible"].items():
        signature = Signature((), (), parse_type(declared))
        with pytest.raises(Rejected, match="inexpressible"):
            get_language(name).express("f", signature, [Case((), ast.literal_eval(value))])
