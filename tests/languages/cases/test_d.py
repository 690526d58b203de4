import re

import pytest
from language_cases import only_in

from codeferry.checking.conformance import conformance_fault
from codeferry.languages import get_language
from codeferry.values import Case


@only_in("d")
def test_empty_collections_have_a_type_at_any_depth(checker, language):
    value = (
        [{"a": []}, {"b": [1]}, {}],
        [[{}], [{"a": {}}], [{"a": {1: "b"}}], []],
        [[[]], [["a"]]],
        [{(): 1}, {(1,): 2}],
        [set(), {1}],
    )
    task = language.express("f", ["x"], [Case((value,), value)])
    assert conformance_fault(checker, task) is None


@only_in("d")
def test_a_signal_hides_no_later_call(checker, language):
    task = language.express("f", ["x"], [Case((x,), 6) for x in (0, 0, -1, -1, 1)])
    code = "long f(long x) { long* none; return x < 0 ? *none : 6 / x; }"
    details = [result.detail for result in checker.check(task, code).results]
    assert details == ["division by zero"] * 2 + ["segmentation fault"] * 2 + [""]


@only_in("d")
def test_a_set_may_be_a_tree_or_the_keys_that_are_true(checker, language):
    task = language.express("f", [], [Case((), ({1, 2}, {1}, {1: True, 2: False}))])
    code = """import std.container.rbtree, std.typecons;
    auto f() { return tuple(redBlackTree(2, 1), [1: true, 2: false], [1: true, 2: false]); }"""
    verdict = checker.check(task, code)
    assert verdict.passed, verdict


@pytest.mark.parametrize(
    ("line", "kind"),
    [
        ("Tuple!(long, const(char)[])[string] f(long x = 1)", "function"),
        ("@safe pure immutable(char)[] f(T)(T x) if (is(T : long))", "function"),
        ("long delegate(long) f (long x) => y => x;", "function"),
        ("long *f() { return null; }", "function"),
        ("private struct f\n{", "function"),
        ("class f : Exception {", "function"),
        ("enum f { a = 1 }", "function"),
        ("static immutable(long)[] f = g(1);", "variable"),
        ("Nullable!(long[string]) f;", "variable"),
        ("void main(string[] f) {", None),
        ("shared static this() {", None),
        ("@safe unittest {", None),
        ("writeln(1, f(1));", None),
        ("return f(1);", None),
    ],
)
def test_what_starts_a_definition_in_d(line, kind):
    spec = get_language("d").spec
    found = re.match(spec.definition, line)
    assert (found and found["name"]) == (kind and "f")
    assert not kind or bool(re.match(spec.replies.variable, line)) == (kind == "variable")
