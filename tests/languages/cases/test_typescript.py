from language_cases import add_one, only_in

from codeferry.checking import Outcome


@only_in("typescript")
def test_the_warm_compiler_forgets_the_last_translation(checker, language):
    helper = "class Invocation { static One = 1; }\n"
    code = "const f = (x: number) => x + Invocation.One;"
    assert checker.check(add_one(language), helper + code, name="f").passed
    assert checker.check(add_one(language), code, name="f").status is Outcome.ERROR
