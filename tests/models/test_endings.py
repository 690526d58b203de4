"""The rules that end a reply early: when they do, and that the reader then takes the same code."""

import textwrap

import pytest
from support import ROOT

from codeferry.languages import get_language, language_names
from codeferry.languages.replies.functions import from_chat
from codeferry.records import read_yaml
from codeferry.stages.generate.endings import RepeatedAssertions, WholeFunction
from codeferry.values import Case

PROSE = "This function takes a number and gives its double, which is the sum of two of it.\n" * 3
RIGHT = "local function twice(n)\n  return 2 * n\nend"
WRONG = RIGHT.replace("2", "3")


def block(code, label="lua"):
    return f"```{label}\n{code}\n```\n\n"


def task_in(name):
    return get_language(name).express("twice", ["n"], [Case((5,), 10)])


def rule_for(task, helpers=()):
    language = task.language
    facts = {"names": {task.name, task.entrypoint}, "signature": language.signature(task)}
    return WholeFunction(rule="function", language=language.name, helpers=helpers, **facts)


def paid_for(rule, reply, thinks=False, step=1):
    ends = (end for end in range(0, len(reply), step) if rule.is_finished(reply[:end], thinks))
    return reply[: next(ends, None)]


def assert_ends_after_its_code(task, reply, thinks=False, helpers=(), step=1):
    paid = paid_for(rule_for(task, helpers), reply, thinks, step)
    assert len(paid) < len(reply) - len(PROSE) / 2
    assert from_chat(task, None, paid.rpartition("\n")[0]) == from_chat(task, None, reply)


@pytest.mark.parametrize(
    "reply",
    [
        block(RIGHT),
        "Here you are:\n" + block(RIGHT, ""),
        block(RIGHT) + "Use:\n" + block("print(twice(1))"),
        block(RIGHT + "\n\nprint(twice(1))\nprint(twice(2))"),
        block("def twice(n):\n    return 2 * n", "python") + PROSE + block(RIGHT),
        block("local function twice(n)") + PROSE + block(RIGHT),
        block("local function twice(n)\n  ...\nend") + PROSE + block(RIGHT),
        block("-- For twice.\nlocal function two() return 2 end") + PROSE + block(RIGHT),
        block(RIGHT.replace("2", "the_factor()")) + PROSE + block("function the_factor() end"),
        block(RIGHT.replace("2", "two()")) + "With:\n" + block("function two() return 2 end"),
        block(WRONG) + "Or so:\n" + block(RIGHT),
        f"<think>\n{block(WRONG)}{PROSE}</think>\n{block(RIGHT)}",
        f"analysisSo:\n{block(WRONG)}{PROSE}assistantfinal{block(RIGHT)}",
    ],
)
def test_a_reply_ends_once_all_of_its_code_is_there(reply):
    assert_ends_after_its_code(task_in("lua"), reply + PROSE)


def test_a_helper_of_the_source_is_waited_for_whatever_its_name():
    reply = block(RIGHT.replace("2", "two()")) + PROSE + block("function two() return 2 end")
    assert_ends_after_its_code(task_in("lua"), reply + PROSE, helpers=["two"])


def test_a_thought_that_the_prompt_has_opened_is_waited_out():
    reply = f"{block(WRONG)}{PROSE}</think>\n{block(RIGHT)}{PROSE}"
    assert_ends_after_its_code(task_in("lua"), reply, thinks=True)


@pytest.mark.parametrize(
    "reply",
    [
        block(WRONG) + "Wait. " + PROSE + block(RIGHT),
        block(WRONG) + "This gives the triple, which is wrong. " + PROSE + block(RIGHT),
        block(WRONG) + "Let me check:\n" + block("print(twice(1))") + PROSE + block(RIGHT),
        block(RIGHT.replace("2", "two()")) + "It needs one more thing. " + PROSE,
        f"{PROSE * 2}{block(WRONG)}{PROSE}</think>",
        f"{RIGHT}\n\n{PROSE}",
    ],
)
def test_a_model_that_may_write_more_code_is_left_alone(reply):
    assert paid_for(rule_for(task_in("lua")), reply) == reply


@pytest.mark.parametrize("name", sorted(set(language_names()) - {"python"}))
def test_no_language_loses_code(name):
    task, case = task_in(name), read_yaml(ROOT / f"tests/languages/cases/replies/{name}.yaml")

    def file(*keys):
        margin = "    " * len(case.get("footer", "").splitlines())
        inside = textwrap.indent("\n\n".join(case[key] for key in keys), margin)
        return block("\n".join([case.get("header", ""), inside, case.get("footer", "")]), name)

    for keys in (["helpers", "function"], ["function", "helpers", "examples"]):
        reply = file(*keys) + PROSE
        paid = paid_for(rule_for(task), reply, step=7).rpartition("\n")[0]
        assert from_chat(task, None, paid) == from_chat(task, None, reply)


def assertions(*numbers):
    return "".join(f"assert f({number}) == 0\n" for number in numbers)


@pytest.mark.parametrize(
    ("start", "loop"),
    [
        ("1) == 0\n" + assertions(2, 3, 3, 3, 3, 3), assertions(3)),
        ("```python\n" + assertions(*range(9), *range(4)), assertions(*range(4, 9))),
        ("self.assertTrue(f(1))\n" * 5, "self.assertTrue(f(1))\n"),
    ],
)
def test_a_loop_of_assertions_ends_at_the_fourth_repeat(start, loop):
    assert paid_for(RepeatedAssertions(rule="assertions"), start + loop * 9) == start


@pytest.mark.parametrize(
    "reply",
    [
        assertions(1, 2, 3, 1, 2, 3, 4, 4, 4, 4, 5),
        "".join(f"assert f(\n  {number}\n) == 0\n" for number in range(9)),
        block(assertions(*range(5)), "python") + block(assertions(*range(9)), "python"),
        f"<think>\n{assertions(1) * 9}</think>\n{assertions(1, 2)}",
    ],
)
def test_assertions_that_still_bring_something_new_go_on(reply):
    assert paid_for(RepeatedAssertions(rule="assertions"), reply) == reply
