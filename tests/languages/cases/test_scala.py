from language_cases import add_one, only_in

from codeferry.checking import Outcome
from codeferry.checking.conformance import conformance_fault
from codeferry.languages.replies.solutions import Problem
from codeferry.values import Case


@only_in("scala")
def test_the_object_may_be_named(checker, language):
    code = """object Solution { def step(x: Int) = x }
object Other { def step(x: Int) = x + 1 }"""
    assert checker.check(add_one(language), code, name="step").status is Outcome.FAILED
    assert checker.check(add_one(language), code, name="Other.step").passed


@only_in("scala")
def test_the_calls_may_be_larger_than_a_method(checker, language):
    cases = [Case((list(range(at, at + 40)),), at) for at in range(300)]
    task = language.express("first", ["xs"], cases)
    assert checker.check(task, "def first(xs: List[Int]) = xs.head").passed


@only_in("scala")
def test_mixed_numbers_and_empty_tuples_arrive_as_they_are(checker, language):
    rows = [([1, 2.5], ()), (["a"], ())]
    shown = ["List(1, 2.5)", "List(a)"]
    task = language.express("show", ["xs", "empty"], list(map(Case, rows, shown)))
    assert checker.check(task, language.mock(task, ["xs.toString"] * 2)).passed
    assert conformance_fault(checker, language.express("f", [], [Case((), ())])) is None


@only_in("scala")
def test_a_body_without_braces_leaves_the_tests_outside(checker, language):
    prompt = "object Problem {\n    def twice(n : Long) : Long = {\n"
    tests = (
        "    }\n    def main(args: Array[String]) = {\n    assert(twice(5l) == 10l);\n    }\n}\n"
    )
    problem = Problem(language, prompt, tests)
    solution = problem.solution("```scala\ndef twice(n: Long): Long =\n  val m = n\n  m + n\n```")
    assert checker.execute(language, f"{solution}\n{problem.tests}").passed, solution
