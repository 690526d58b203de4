"""A driver reports the arguments that a call has changed, where the language lets it change any."""

from language_cases import cases_of

from codeferry.checking import Disagreement, WideSuite
from codeferry.values import Function


def test_only_a_translation_that_changes_its_argument_is_refused(checker, language):
    cases = cases_of(language.name)
    function = Function.parse("def first_or_none(xs): pass", "first_or_none")
    tests = [f"assert first_or_none{test}" for test in ("([0, 2]) == 0", "([]) == None")]
    task = language.task(function, tests)
    wide = WideSuite(function, task, ["assert first_or_none([-4, 4, 4]) == -4"], [])
    verdict = checker.check(task, cases["passing"]["first_or_none"][0], wide=wide)
    assert verdict.passed and verdict.agreed_calls == 3, verdict
    # It is null where an argument is a copy, is immutable, or belongs to the function.
    if changing := cases["changes its argument"]:
        verdict = checker.check(task, changing, wide=wide)
        assert verdict.disagreement is Disagreement.ARGUMENT, verdict
        assert verdict.counterexample == tests[0]
        assert verdict.detail.startswith(f"changes its argument {task.parameters[0]} to ")
