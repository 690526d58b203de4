from language_cases import add_one, only_in

from codeferry.checking import Outcome


@only_in("csharp")
def test_the_warm_compiler_has_every_library_of_the_cold_one(checker, language):
    code = 'static int AddOne(int x) => x + System.Xml.XmlConvert.ToInt32("1");'
    assert checker.check(add_one(language), code).passed


@only_in("csharp")
def test_the_class_may_be_named(checker, language):
    code = """class Solution { int step(int x) { return x; } }
class Other { int step(int x) { return x + 1; } }"""
    assert checker.check(add_one(language), code, name="step").status is Outcome.FAILED
    assert checker.check(add_one(language), code, name="Other.step").passed


@only_in("csharp")
def test_the_warm_compiler_forgets_the_last_translation(checker, language):
    helper = "class Invocation { static public int One = 1; }\n"
    code = "class Solution { int f(int x) { return x + Invocation.One; } }"
    assert checker.check(add_one(language), helper + code, name="f").passed
    assert checker.check(add_one(language), code, name="f").status is Outcome.ERROR
