"""Shows that a language has all that a run needs, beyond literals that are right."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress

from pydantic import ValidationError

from codeferry.checking.checker import Checker
from codeferry.checking.verdicts import Outcome
from codeferry.config.section import Section, explain
from codeferry.errors import Rejected, UserError
from codeferry.languages import Language, Task
from codeferry.languages.documentation.comments import with_own_documentation
from codeferry.languages.guidance import guided, notes_of
from codeferry.languages.prompts import Source, make_prompt, translate_documentation
from codeferry.languages.replies.functions import from_chat, from_completion, from_whole_file
from codeferry.languages.syntax import strip_comments
from codeferry.records import read_yaml
from codeferry.runtime.progress import say
from codeferry.values import Case, Function, Signature, Type, Value

SAMPLE_FILE = "sample.yaml"

_MOST_VALUES_OF_A_TYPE = 40
_ADD_ONE = '''\
def add_one(x):
    """Add one to a number.

    :param x: The number.
    :returns: The next one.

    >>> add_one(1)
    2
    """
    return x + 1
'''
_TESTS = ["assert add_one(1) == 2", "assert add_one(-5) == -4"]


class Sample(Section):
    """A right translation of `add_one(x)`, in the parts from which replies are put together."""

    helper: str
    """A function of its own."""
    body: str
    """What follows the prompt's signature, up to the function's end. It calls the helper."""
    example: str
    """What a model might add to show the function in use."""


class Arguments:
    """Collects the first different arguments of each type from some functions' tests."""

    def __init__(self) -> None:
        self._by_type: dict[Type, dict[str, Value]] = defaultdict(dict)

    def add(self, task: Task) -> None:
        for case in task.cases:
            for value, declared in zip(case.arguments, task.signature.types, strict=True):
                if len(values := self._by_type[declared]) < _MOST_VALUES_OF_A_TYPE:
                    values[repr(value)] = value

    def echoes(self, language: Language) -> Iterator[Task]:
        """For each type a function that returns its argument, and one that shows their order."""
        yield language.express("echo_back", "abc", [Case((1, 2, 3), n) for n in (1, 2, 3)])
        for declared, values in self._by_type.items():
            cases = [Case((value,), value) for value in values.values()]
            with suppress(Rejected):  # The language may take a type that it cannot return.
                signature = Signature(("given",), (declared,), declared)
                yield language.express("echo_back", signature, cases)


def echo_fault(checker: Checker, task: Task) -> str | None:
    """Runs a mock that returns its parameters in turn."""
    names = (task.parameters * len(task.cases))[: len(task.cases)]
    verdict = checker.check(task, task.language.mock(task, names))
    if verdict.passed:
        return None
    types = ", ".join(map(str, task.signature.types))
    fault = f"arguments ({types}) do not arrive unchanged"
    results = (each for each in verdict.results if each.status is not Outcome.INEXPRESSIBLE)
    for case, literals, result in zip(task.cases, task.calls, results, strict=True):
        if result.status is Outcome.FAILED:
            call = task.language.call(task.name, literals)
            return f"{fault}: {call} must give back {case.expected!r}, but gave {result.detail}"
    return f"{fault} ({verdict.status}): {verdict.detail}"


def reply_faults(checker: Checker, language: Language) -> Iterator[str]:
    """Takes the language's sample from a prompt to an item, as each kind of reply."""
    function = Function.parse(_ADD_ONE, "add_one")
    task = language.task(function, _TESTS)
    prompted = translate_documentation(task, function.docstring, function)
    guided(language, make_prompt(task, prompted, None))  # Reads the notes and the examples.
    if language.escape(notes := notes_of(language), language.spec.comment) != notes:
        say(
            f"A base model gets {language.spec.notes} as a comment, whose escapes change it. "
            "Reword what would end the comment."
        )
    if fault := _comment_fault(language) or _definition_fault(task):
        yield fault
        return
    if not (sample := _sample_of(language)):
        say(f"{language.folder} has no {SAMPLE_FILE}, so the reading of replies is NOT checked.")
        return
    faults: dict[str, str | None] = {}
    for kind, code in _read_replies(task, prompted, sample).items():
        if code not in faults:
            faults[code] = _item_fault(checker, task, function, prompted, sample, code)
        if faults[code]:
            yield f"as {kind}, {SAMPLE_FILE} {faults[code]}\nThis was kept of it:\n{code}"


def _comment_fault(language: Language) -> str | None:
    spec = language.spec
    code = spec.header + language.comment("Some words.\nSome (more.") + spec.footer
    if "Some" not in strip_comments(code, spec.grammar):
        return None
    return f"`grammar` does not find this comment. Name another, or set it to null:\n{code}"


def _definition_fault(task: Task) -> str | None:
    signature = task.language.signature(task)
    found = re.finditer(task.language.spec.definition, signature, re.M)
    if task.name in (each["name"] for each in found):
        return None
    return f"`definition` does not find the name {task.name} in this signature:\n{signature}"


def _sample_of(language: Language) -> Sample | None:
    if not (file := language.folder / SAMPLE_FILE).exists():
        return None
    try:
        return Sample.model_validate(read_yaml(file) or {})
    except ValidationError as error:
        raise UserError(f"{file}: {explain(error, Sample)}") from None


def _read_replies(task: Task, prompted: str, sample: Sample) -> dict[str, str]:
    language, spec = task.language, task.language.spec
    helper, body, example = (
        x.rstrip() + "\n" for x in (sample.helper, sample.body, sample.example)
    )
    function = language.signature(task) + body
    alone = make_prompt(task, prompted, Source("Python", _ADD_ONE))
    beside_helpers = make_prompt(task, prompted, Source("Python", _ADD_ONE, ["plus"]))
    commented = language.comment("The model's own words.") + function
    file = f"{spec.header}{helper}\n{commented}\n{example}{spec.footer}"
    chat = f"Here it is:\n\n```{language.name}\n{file.rstrip()}\n```\n\nIt adds one."
    return {
        "a base model's reply": from_completion(
            task, prompted, _stopped(f"{body}\n{helper}\n{example}", alone.stop)
        ),
        "a base model's reply with the helper first": from_whole_file(
            task, prompted, _stopped(f"{helper}\n{function}\n{example}", beside_helpers.stop)
        ),
        "a chat model's reply": from_chat(task, prompted, chat),
    }


def _stopped(reply: str, stop: Sequence[str]) -> str:
    return reply[: min((reply.index(each) for each in stop if each in reply), default=None)]


def _item_fault(
    checker: Checker, task: Task, function: Function, prompted: str, sample: Sample, code: str
) -> str | None:
    if not (verdict := checker.check(task, code)).passed:
        return f"does not pass ({verdict.status}): {verdict.detail}"
    if "".join(sample.example.split()) in "".join(code.split()):
        return "keeps its example. See `replies.example`."
    if (item := with_own_documentation(task, function, code, prompted)) is None:
        return "cannot get its `documentation`, which must be a comment that the grammar finds."
    if item != code and not (verdict := checker.check(task, item)).passed:
        return f"does not pass with its `documentation` ({verdict.status}): {verdict.detail}"
    return None
