import pytest
from language_cases import only_in

from codeferry.checking.conformance import conformance_fault
from codeferry.values import Case

IN_A_FORK = "isdefined(Main, :CodeferryServer)"


@only_in("julia")
@pytest.mark.parametrize(
    ("status", "program"),
    [
        ("OK", "@test 1 == 1"),
        ("OK", 'kept = [string(i) for i in 1:99]; GC.gc(false); @test kept[99] == "99"'),
        ("OK", 'using Printf, Statistics\n@test mean([1, 3]) == 2 && !isdir(".julia/compiled")'),
        ("Exception", "@testset begin for i in 1:30 @test [1][-i] == 1 end end"),
        ("Exception", '@test Meta.parse("1 + )") == 1'),
        ("SyntaxError", "f("),
        ("SyntaxError", "f(1) = 2"),
    ],
)
def test_julia_needs_no_cold_process_for_what_programs_often_do(checker, language, status, program):
    run = checker.execute(language, f"using Test\nprintln({IN_A_FORK})\n{program}")
    assert (run.status, run.stdout[:5]) == (status, "true\n"), run


@only_in("julia")
def test_julia_words_the_errors_of_many_calls_in_time(checkers, language):
    task = language.express("f", ["x"], [Case((number,), 1) for number in range(200)])
    for name, checker in checkers.items():
        verdict = checker.check(task, f'f(x) = x + ({IN_A_FORK} ? "warm" : :cold)')
        kind = {"warm": "String", "cold": "Symbol"}[name]
        message = f"MethodError: no method matching +(::Int64, ::{kind})"
        assert {result.detail for result in verdict.results} == {message}


@only_in("julia")
def test_julia_reserves_the_types_that_a_signature_names(checker, language):
    names = ["Int64", "Float64", "Union", "Nothing", "Base", "cglobal", "public"]
    task = language.express("Int64", names, [Case(tuple(range(len(names))), [0.5, None])])
    assert conformance_fault(checker, task) is None
