"""Each kind of chat reply in every language, as a translation and as a benchmark's solution.

`cases/replies/LANGUAGE.yaml` has a problem in MultiPL-E's format, and model-written parts of a
reply. `function` needs `helpers`, and those need `header`. `examples` would fail if they ran.
`escapes` are wrong completions that keep the tests from running; `innocent` only looks like one.
"""

import functools
import re
import textwrap
from pathlib import Path

import pytest

from codeferry.checking.early_exits import execute_with_tests
from codeferry.languages import get_language, language_names
from codeferry.languages.replies import items
from codeferry.languages.replies.answers import answer_of
from codeferry.languages.replies.functions import from_chat
from codeferry.languages.replies.solutions import Problem
from codeferry.records import read_yaml
from codeferry.values import Case


class Parts:
    def __init__(self, language):
        self.language = language
        self.case = read_yaml(Path(__file__).parent / "cases/replies" / f"{language.name}.yaml")
        self.task = language.express("twice", ["n"], [Case((5,), 10)])
        self.problem = Problem(language, self.case["prompt"], self.case["tests"])
        self.function = "\n".join(self.some("documentation", "function"))
        self.helpers, self.examples = self.case["helpers"], self.case["examples"]
        self.right = self.file(self.helpers, self.function)
        self.wrong = re.sub(r"(?i)(scale|scale-up|times)([( ])(?=\$?n\b)", r"\1\2-", self.right)

    def some(self, *keys):
        return [self.case[key] for key in keys if key in self.case]

    def file(self, *parts):
        margin = "    " * len(self.case.get("footer", "").splitlines())
        inside = textwrap.indent("\n\n".join(parts), margin)
        return "\n".join([*self.some("header"), "", inside, *self.some("footer")]).strip("\n")

    def block(self, code, label=None):
        return f"```{self.language.name if label is None else label}\n{code}\n```"

    def read(self, reply):
        return from_chat(self.task, "Doubles n.", reply), self.problem.solution(answer_of(reply))

    def assert_passes(self, checker, translation, solution):
        verdict = checker.check(self.task, translation)
        assert verdict.passed, f"{translation}\n{verdict.detail}"
        run = execute_with_tests(checker, self.language, solution, self.problem.tests)
        assert run.passed, f"{solution}\n{run.stderr}"


@functools.cache
def parts_of(name):
    return Parts(get_language(name))


def thought(p):
    return f"Let me try:\n{p.block(p.wrong)}\nNo, that's not it."


def cut_off(text):
    """In the middle of the last call of the helper."""
    return re.match("(?is)(.*)(scale|times)", text)[1] + "("


# Each of these must give exactly the code that the plain block gives, which is run below.
KINDS = {
    "think": lambda p: f"<think>\n{thought(p)}\n</think>\n\n{p.block(p.right)}<|im_end|>",
    "a lone closing tag": lambda p: f"{thought(p)}\n</think>\n\n{p.block(p.right)}",
    "THINK": lambda p: f"[THINK]{thought(p)}[/THINK]{p.block(p.right)}</s>",
    "channels": lambda p: (
        f"<|channel|>analysis<|message|>{thought(p)}<|end|><|start|>assistant"
        f"<|channel|>final<|message|>{p.block(p.right)}<|return|>"
    ),
    "channels without tokens": lambda p: f"analysis{thought(p)}assistantfinal{p.block(p.right)}",
    "a corrected version": lambda p: f"{thought(p)} Corrected:\n{p.block(p.right)}",
    "a second version that is cut off": lambda p: (
        f"{p.block(p.right)}\nOr:\n{cut_off(p.block(p.file(p.helpers, p.case['function'])))}"
    ),
    "the signature quoted below": lambda p: (
        f"{p.block(p.right)}\nIts signature:\n{p.block(p.language.signature(p.task).rstrip())}"
    ),
    "the source quoted": lambda p: (
        f"{p.block('def twice(n):' + chr(10) + '    return n', 'python')}\n{p.block(p.right)}"
    ),
    "examples below": lambda p: p.block(p.file(p.helpers, p.function, p.examples)),
    "examples in a block of their own": lambda p: (
        f"{p.block(p.right)}\nUse:\n{p.block(p.examples)}"
    ),
    "a transcript": lambda p: f"{p.block(p.right)}\n{p.block(p.case.get('transcript', '6'))}",
    "output": lambda p: (
        f"{p.block(p.right)}\n{p.block('twice(3) = 6', '')}\n{p.block('6', 'text')}"
    ),
    "no label": lambda p: p.block(p.right, ""),
    "a wrong label": lambda p: p.block(p.right, "code"),
    "an attribute": lambda p: p.block(p.right, f'{p.language.name} title="a"'),
    "a fence on the last line": lambda p: f"```{p.language.name}\n{p.right}```\nDone.",
    "no closing fence": lambda p: f"Here:\n```{p.language.name}\n{p.right}",
    "in a list": lambda p: "1. The code:\n" + textwrap.indent(p.block(p.right), "   "),
    "Windows line ends": lambda p: p.block(p.right).replace("\n", "\r\n"),
}


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("name", language_names())
def test_what_surrounds_the_code_changes_nothing(name, kind):
    parts = parts_of(name)
    assert parts.read(KINDS[kind](parts)) == parts.read(parts.block(parts.right))
    assert parts.read(parts.block(parts.wrong)) != parts.read(parts.block(parts.right))


@pytest.mark.parametrize(
    "opening", ["<think>", "[THINK]", "<|channel|>analysis<|message|>", "analysis"]
)
@pytest.mark.parametrize("name", language_names())
def test_an_unfinished_thought_is_no_answer(name, opening):
    parts = parts_of(name)
    assert parts.read(f"{opening}So:\n{parts.block(parts.right)}\nBut wait") == parts.read("")


def test_its_own_header_helpers_and_brace_style_run(checker, language):
    parts = parts_of(language.name)
    translation, solution = parts.read(parts.block(parts.right))
    parts.assert_passes(checker, translation, solution)
    assert "Doubles n." in translation and "Gives twice" not in translation
    assert "Doubles n" not in solution and "Gives twice" in solution


def test_helpers_may_stand_below_the_function(checker, language):
    parts = parts_of(language.name)
    reply = parts.block(parts.file(parts.function, parts.helpers, parts.examples))
    parts.assert_passes(checker, *parts.read(reply))


@pytest.mark.parametrize("name", language_names())
def test_code_without_a_fence_is_found_between_prose(name):
    parts = parts_of(name)
    reply = f"Hm.\n</think>\nHere's the code (as you asked):\n\n{parts.right}\n\nIt doubles n."
    for code, plain in zip(parts.read(reply), parts.read(parts.block(parts.right)), strict=True):
        # Without a fence, a statement that sets nothing up could be prose.
        assert words(code) == words(plain.replace("'use strict';", ""))


@pytest.mark.parametrize("line", ["So we (might) call twice, and it's fine.", "twice(x { ["])
def test_the_text_that_is_parsed_grows_no_faster_than_the_reply(monkeypatch, line):
    parts, sizes = parts_of("lua"), []
    monkeypatch.setattr(items, "parses", lambda code, _: sizes.append(len(code)))
    reply = "".join(f"{line} {number}\n" for number in range(1000))
    translation = from_chat(parts.task, None, reply + "\ud800")
    assert translation.encode() and 0 < sum(sizes) < 60 * len(reply)


def test_a_long_body_needs_no_indentation():
    parts = parts_of("javascript")
    function = "function twice(n) {\n" + "n = Math.max(n, n - 1000000);\n" * 150 + "return n;\n}"
    assert from_chat(parts.task, None, parts.block(f"{function}\ntwice(1);")).strip() == function


def words(code):
    return re.findall(r"\S+", code)


def test_a_body_alone_gets_the_signature(checker, language):
    parts = parts_of(language.name)
    parts.assert_passes(checker, *parts.read(parts.block(parts.case["body"])))


def test_a_completion_cannot_pass_by_keeping_the_tests_from_running(checker, language):
    case = parts_of(language.name).case
    prompt = case.get("prompt for escapes", case["prompt"])
    for completion in case["escapes"]:
        run = execute_with_tests(checker, language, prompt + completion, case["tests"])
        assert run.status == "Exception" and "before its tests had run" in run.stderr, completion
    assert execute_with_tests(checker, language, prompt + case["innocent"], case["tests"]).passed
