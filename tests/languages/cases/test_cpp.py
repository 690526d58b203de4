import pytest
from language_cases import add_one, only_in

from codeferry.languages import get_language


@only_in("cpp")
def test_the_precompiled_library_neither_adds_names_nor_hides_any(checker, language):
    assert checker.execute(language, "int main() { std::vector<int> v; }").status == "SyntaxError"
    code = "int addOne(int x) { return async(launch::deferred, [=] { return x + 1; }).get(); }"
    assert checker.check(add_one(language), code).passed


@pytest.mark.parametrize(
    ("code", "defined"),
    [
        ("namespace { template <class T> const T& abs(const T& x) { return x; } }", True),
        (f"int sum = {'1 + ' * 3000}1; int abs(int x) {{ return x; }}", True),
        ("int abs(int);", False),
        ("int other(int abs) { return abs; }", False),
        ("struct Other { int abs(int x) { return x; } };", False),
    ],
    ids=["nested", "after a deep expression", "prototype", "parameter", "method"],
)
def test_what_defines_a_function_in_cpp(code, defined):
    assert get_language("cpp").defines(code, "abs") is defined
