import shutil

import pytest
from language_cases import add_one, only_in
from support import require

from codeferry.checking import Checker, Outcome
from codeferry.config.sandbox import SandboxSettings
from codeferry.languages.replies.functions import from_chat

MODERN = """\
using System.Security.Cryptography;

namespace Answers;

public record Step(int Size);

public static class Solution {
    public static int AddOne(int x) {
        List<Step> steps = [new(0), .. Enumerable.Repeat(new Step(1), 2)];
        var queue = new PriorityQueue<Step, int>(steps.Select(step => (step, -step.Size)));
        static int Plus(int a, int b) => a + b;
        if (!Convert.ToHexString(MD5.HashData([])).StartsWith("D41D")) return 0;
        return steps[..^1] is [_, var last] ? Plus(x, last.Size * queue.Peek().Size) : 0;
    }
}
"""

# The body of `Main`, with the status that MultiPL-E's Roslyn and Mono give it.
AS_IN_MULTIPL_E = [
    ("OK", "long Twice(long n) { return 2 * n; } Debug.Assert(Twice(2) == 4);"),
    ("OK", "List<long> n = new() { 1 }; Debug.Assert(n[^1] is > 0 and < 2);"),
    ("OK", 'Debug.Assert((0.1 + 0.2).ToString() == "0.3");'),
    ("OK", "long[] n = { 1, 2 }; Debug.Assert(n.Reverse().First() == 2);"),
    ("OK", 'Debug.Assert((int)new System.Data.DataTable().Compute("2 + 3 * 4", "") == 14);'),
    ("OK", "dynamic n = new BigInteger(MD5.Create().HashSize); Debug.Assert((bool)n.IsEven);"),
    ("Exception", "Debug.Assert(new List<long>().Equals(new List<long>())); Environment.Exit(0);"),
    ("Exception", "new List<long>().Max();"),
    ("SyntaxError", "List<long> n = [1];"),
    ("SyntaxError", "new List<long> { 1 }.MaxBy(n => n);"),
]


def problem(body):
    libraries = ["Numerics", "Diagnostics", "Collections.Generic", "Linq", "Security.Cryptography"]
    imports = "".join(f"using System.{library};\n" for library in libraries)
    return f"using System;\n{imports}class Problem {{ static void Main() {{ {body} }} }}"


@pytest.fixture
def dotnet(language):
    require(found := language.find_program("dotnet"), "the .NET SDK")
    return found


@only_in("csharp")
def test_a_translation_has_the_newest_language_and_library(checkers, language, dotnet):
    task = add_one(language)
    code = from_chat(task, "", f"```csharp\n{MODERN}```")
    for checker in checkers.values():
        assert checker.check(task, code).passed
        assert checker.score_remark(language) == ""


@only_in("csharp")
def test_text_is_ordered_as_on_a_users_machine(checker, language, dotnet):
    """Without ICU, .NET would order by code, as Python does, and pass a wrong translation."""
    code = 'static int AddOne(int x) => x + "B".CompareTo("a");'
    assert checker.check(add_one(language), code).passed


@only_in("csharp")
@pytest.mark.parametrize(("status", "body"), AS_IN_MULTIPL_E)
def test_a_program_ends_as_in_multipl_e(checkers, language, dotnet, status, body):
    for checker in checkers.values():
        assert checker.execute(language, problem(body)).status == status


@only_in("csharp")
@pytest.mark.parametrize("body", ['return x + "1";', "return y + 1"])
def test_the_warm_compiler_complains_like_the_cold_one(checkers, language, dotnet, body):
    code = f"static int AddOne(int x) {{ int unused; {body} }}"
    warm, cold = (checker.check(add_one(language), code).detail for checker in checkers.values())
    assert warm == cold and warm.startswith("Translation.cs(")


@only_in("csharp")
def test_mcs_stands_in_where_dotnet_has_no_sdk(language, tmp_path, monkeypatch):
    require(shutil.which("mcs"), "mcs")
    (tmp_path / "bin").mkdir()
    (tmp_path / "bin/dotnet").symlink_to(shutil.which("false"))
    monkeypatch.setenv("PATH", str(tmp_path / "bin"), prepend=":")
    with Checker(SandboxSettings(sandbox="bubblewrap")) as checker:
        assert checker.check(add_one(language), "static int AddOne(int x) => x + 1;").passed
        assert checker.execute(language, problem("Debug.Assert(false);")).status == "Exception"
        assert checker.execute(language, problem(AS_IN_MULTIPL_E[0][1])).status == "SyntaxError"
        assert checker.is_warm(language)
        assert "mcs refuses" in checker.score_remark(language)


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
