"""What must hold in every language, shown with mocks. Cases are batched: compilers are slow."""

import ast
import math

import pytest
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st
from language_cases import cases_under

from codeferry.checking import Outcome
from codeferry.checking.conformance import conformance_fault
from codeferry.checking.readiness import SAMPLE_FILE, reply_faults
from codeferry.errors import Rejected
from codeferry.languages.prompts import Source, make_prompt
from codeferry.languages.syntax import strip_comments
from codeferry.values import Case, Function, Signature, parse_type

AWKWARD_TEXT = ['"', "\\", "a\nb\r\t", "$x #{y} ${z}", "é漢😀", "\x01f\x7f1", "??/ %s '", "", "NA"]
AWKWARD_COMMENTS = [
    "*)",
    "(*",
    'one "',
    "]]",
    "|#",
    "#|",
    "$x $(y)",
    "*/ /*",
    '"""',
    "{| {x|",
    "-} {-",
    "?> <?php",
    "C:\\users\\x",
    "=# #=",
    "'\"' '",
    "line\rbreak\u2028",
    "last\\",
]

# Each is the rows of one function's tests. Every language must hold these.
COMMON_VALUES = {
    "numbers": [(-1, [-1.5], 1e-7, -(2**31) + 1), (0, [], 1e22, 2**40), (7, [2, 0.1], 3, 0)],
    "text": [(AWKWARD_TEXT, "é")],
    "collections": [
        ({"a": 1, "b c": 2}, {1, 2}, [[1], []], (1, "a"), (1,), {3: [True]}, [{"k": "v"}]),
        ({}, set(), [], (2, ""), (-2,), {}, [{}]),
    ],
    "optionals": [(None, [None, 1], "a", None, True), (1, [2], None, [0.5], False)],
    "always empty": [([], {}, None, 1)],
}
# A language may drop or refuse these, with a reason. What it accepts must be right.
RARE_VALUES = {
    "huge": [(2**63, 1), (-(10**30), 1), (2**53 + 1, 1), (1, 1)],
    "not finite": [(math.inf, 1), (-math.inf, 1), (math.nan, 1), (5e-324, 1)],
    "nul": [("a\0" + "1", 1), ("b", 1)],
    "mixed": [([1, "a", [2.5], True], "a"), ([None, {"k": 1}], 2)],
    "nothing inside": [([1, None], {"a": None, "b": 1}, (1, None)), ([2], {"c": 2}, (None, 2))],
    "false or nothing": [(None, 1), (False, 1), (True, 1)],
    "tuple keys": [({(1, 2): "a"}, {(1, "b")}), ({}, set())],
}


# These cannot nest collections at will, so they get a row's values one by one. Beside each, the
# values of these tests that it cannot hold.
SHALLOW = {name: [*map(ast.literal_eval, each)] for name, each in cases_under("shallow").items()}


def round_trip(checker, language, rows, declared=None):
    """Hands each row to a function that returns it. Returns the values that were left out."""
    if language.name not in SHALLOW:
        return echoed(checker, language, rows, declared)
    left_out = []
    for at, column in enumerate(zip(*rows, strict=True)):
        try:
            left_out += echoed(checker, language, column, declared and declared.parts[at])
        except Rejected:
            left_out += column
    return left_out


def echoed(checker, language, values, declared):
    parameters = Signature(("given",), (declared,), declared) if declared else ["given"]
    task = language.express("echo", parameters, [Case((value,), value) for value in values])
    verdict = checker.check(task, language.mock(task, task.parameters * len(task.cases)))
    assert verdict.passed, (verdict, task.calls)
    tests = zip(values, task.tests, strict=True)
    return [value for value, test in tests if isinstance(test, Rejected)]


@pytest.mark.parametrize("rows", COMMON_VALUES.values(), ids=COMMON_VALUES)
def test_common_values_come_back_the_same(checker, language, rows):
    for value in round_trip(checker, language, rows):
        assert value in SHALLOW.get(language.name, [])


@pytest.mark.parametrize("rows", RARE_VALUES.values(), ids=RARE_VALUES)
def test_rare_values_come_back_the_same_or_have_a_reason(checker, language, rows):
    try:
        round_trip(checker, language, rows)
    except Rejected as why:
        assert language.spec.types is not None or "no usable test" in why.detail


SCALARS = [
    st.booleans(),
    st.integers(-(2**31) + 1, 2**31 - 1),
    st.floats(allow_nan=False, allow_infinity=False, allow_subnormal=False),
    st.text(st.characters(codec="utf-8", exclude_characters="\0"), max_size=6),
]
KEYS = st.sampled_from([SCALARS[1], SCALARS[3]])
# Strategies of strategies: first a type is drawn, then values of it.
TYPES = st.recursive(
    st.sampled_from(SCALARS),
    lambda inner: (
        inner.map(lambda item: st.lists(item, max_size=3))
        | KEYS.map(lambda key: st.sets(key, max_size=3))
        | st.tuples(inner, inner).map(lambda parts: st.tuples(*parts))
        | st.tuples(KEYS, inner).map(lambda parts: st.dictionaries(*parts, max_size=3))
    ),
    max_leaves=3,
)


@settings(max_examples=3, suppress_health_check=list(HealthCheck), phases=[Phase.generate])
@given(st.data())
def test_random_values_come_back_the_same(checker, language, data):
    columns = data.draw(st.lists(TYPES, min_size=5, max_size=5))
    rows = data.draw(st.lists(st.tuples(*columns, st.none() | SCALARS[1]), min_size=8, max_size=8))
    round_trip(checker, language, rows)


def test_declared_types_of_babelcode(checker, language):
    declared = parse_type("tuple<character;float;long;list<character>;map<character;double>>")
    row = ("'", 0.1, 3, ['"', "\\", "\n"], {"a": 1})
    left_out = round_trip(checker, language, [row], declared)
    assert left_out == [value for value in row if value in SHALLOW.get(language.name, [])]


def test_near_values_pass_and_wrong_ones_fail(checker, language):
    expected = (0.3, [[15.0]], {"a": 1, "b": 2}, {1, 2}, [None, 1], [], 1e-5, True)
    same = {0: 0.1 + 0.2, 1: [[15.000000000001]], 2: {"b": 2, "a": 1}}
    wrong = [
        {0: 0.3005},
        {1: [[15.0005]]},
        {1: [[15.0], []]},
        {2: {"a": 2, "b": 1}},
        {2: {"a": 1}},
        {3: {1, 2, 3}},
        {4: [1]},
        {5: None},
        {5: [0]},
        {6: 2e-5},
        {7: False},
    ]
    declared = parse_type(
        "tuple<double;list<list<double>>;map<string;integer>;set<integer>;list<optional<integer>>;"
        "optional<list<integer>>;double;boolean>"
    )
    returned = [
        tuple(change.get(at, v) for at, v in enumerate(expected)) for change in [same, *wrong]
    ]
    if language.name not in SHALLOW:
        assert_only_the_first_passes(checker, language, declared, expected, returned)
        return
    for at, part in enumerate(declared.parts):
        near = [change[at] for change in wrong if at in change]
        near = [each for each in near if each not in SHALLOW[language.name]]
        if expected[at] not in SHALLOW[language.name]:
            assert_only_the_first_passes(
                checker, language, part, expected[at], [returned[0][at], *near]
            )


def assert_only_the_first_passes(checker, language, declared, expected, returned):
    task = language.express("f", Signature((), (), declared), [Case((), expected)] * len(returned))
    mock = language.mock(task, [language.literal(value, declared) for value in returned])
    statuses = [result.status for result in checker.check(task, mock).results]
    assert statuses == [Outcome.PASSED] + [Outcome.FAILED] * (len(returned) - 1)


def test_reserved_and_awkward_names(checker, language):
    names = "end type val function list N n _ _x a_b aB new string this where hash let"
    names = names.split()
    task = language.express("type", names, [Case(tuple(range(len(names))), [1])])
    assert len({*task.parameters, task.name}) == len(names) + 1
    assert conformance_fault(checker, task) is None


@pytest.mark.parametrize("name", ["list", "main", "Upper", "__dunder__", "max"])
def test_awkward_function_names(checker, language, name):
    task = language.express(name, ["x"], [Case(([1],), [2])])
    assert conformance_fault(checker, task) is None


def test_no_text_breaks_out_of_a_comment(checker, language):
    task = language.task(Function.parse("def f(x): return x", "f"), ["assert f(1) == 1"])
    signature, texts = language.signature(task), [*AWKWARD_COMMENTS, "\n".join(AWKWARD_COMMENTS)]
    comments = "".join(language.comment(text) for text in texts)
    assert (
        not strip_comments(language.spec.header + comments, language.spec.grammar)
        .removeprefix(language.spec.header.rstrip())
        .strip()
    )
    for text in (texts[-1], 'a " b (* c'):
        prompt = make_prompt(task, text, Source("Python", text)).text
        assert prompt.startswith(language.spec.header)
        assert all(line in prompt for line in signature.splitlines())
        assert prompt.endswith(language.documented(task, text))
        documented = comments + "\n" + language.documented(task, text)
        mock = language.mock(task, task.parameters).replace(signature, documented, 1)
        assert comments in mock
        assert checker.check(task, mock).passed


def test_the_known_good_program_passes_warm_and_cold(checkers, language):
    for checker in checkers.values():
        assert checker.execute(language, language.spec.program.known_good).passed
        assert not checker.execute(language, language.spec.header + ")( this is no program").passed
    checkers["warm"].prove_driver(language)
    assert checkers["warm"].is_warm(language)


def test_its_sample_becomes_an_item_from_each_kind_of_reply(checker, language):
    assert (language.folder / SAMPLE_FILE).exists()
    assert list(reply_faults(checker, language)) == []
