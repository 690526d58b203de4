"""From all rounds' candidates to a data set's items."""

from functools import cache, partial
from pathlib import Path
from typing import Annotated

from codeferry.checking import Checker
from codeferry.checking.functions import task_of, wide_suite_of
from codeferry.config.options import ALL_CORES, AS_FLAGS, USUAL_SANDBOX, Jobs, Output, SandboxFlags
from codeferry.config.translation import ItemSettings
from codeferry.errors import Rejected
from codeferry.languages import language_of
from codeferry.languages.documentation import item_text
from codeferry.records import Sieve
from codeferry.records.joins import joined_by_id
from codeferry.records.row_types import CandidateRow, ItemRow, PromptRow
from codeferry.runtime.parallel import map_in_threads
from codeferry.stages.translate.candidates import verdict_on
from codeferry.stages.translate.scores import held_score
from codeferry.values import Case

_DEFAULTS = ItemSettings()

_Function = tuple[PromptRow, list[CandidateRow]]


def collect_translations(
    prompts: Path,
    /,
    *rounds: Path,
    output: Output,
    settings: Annotated[ItemSettings, AS_FLAGS] = _DEFAULTS,
    jobs: Jobs = ALL_CORES,
    sandbox: SandboxFlags = USUAL_SANDBOX,
) -> None:
    """Make an item of each passing candidate: its text, source function, tests and provenance.

    Code is run only if it has been renamed.
    """
    with Checker(sandbox) as checker, Sieve[ItemRow](output) as sieve:

        def with_items(function: _Function) -> tuple[list[CandidateRow], dict[int, ItemRow]]:
            return function[1], _items(checker, *function, settings)

        functions = joined_by_id(prompts, PromptRow, rounds, CandidateRow)
        for candidates, items in map_in_threads(with_items, functions, jobs):
            sieve.tallies["functions"] += 1
            sieve.tallies["functions solved"] += any(each["passed"] for each in candidates)
            for at, candidate in enumerate(candidates):
                if at in items:
                    sieve.keep(items[at])
                else:
                    # Its code and its verdict stay in the table of its round.
                    name = {key: candidate[key] for key in ("id", "entrypoint", "sample")}
                    sieve.reject(name, Rejected(candidate["status"], candidate["detail"]))


def _items(
    checker: Checker, row: PromptRow, candidates: list[CandidateRow], settings: ItemSettings
) -> dict[int, ItemRow]:
    """By the positions of the candidates that are kept."""
    text_of = cache(partial(_text, checker, row, settings))
    return {
        at: _item(row, each, text_of(each["code"], each["passed"]))
        for at, each in enumerate(candidates)
        if each["passed"] or settings.keep == "all"
    }


def _text(checker: Checker, row: PromptRow, settings: ItemSettings, code: str, passed: bool) -> str:
    function, task = task_of(row, language_of(row))
    prompted, own = row["documentation"], settings.own_documentation
    documented = item_text(task, function, code, prompted, own_documentation=own)
    if not settings.idiomatic_names:
        return documented
    renamed = item_text(task, function, code, prompted, own_documentation=own, idiomatic=True)
    is_broken = renamed != documented and passed and not verdict_on(checker, row, renamed).passed
    return documented if is_broken else renamed


def _item(row: PromptRow, candidate: CandidateRow, text: str) -> ItemRow:
    """An item lists only the tests that its language could hold, and so was run on."""
    _, task = task_of(row, language_of(row))
    held = [at for at, test in enumerate(task.tests) if isinstance(test, Case)]
    return {
        "id": row["id"],
        "sample": candidate["sample"],
        "content": text,
        "model": candidate["model"],
        "stored": candidate["stored"],
        "passed": candidate["passed"],
        "language": row["language"],
        "entrypoint": row["entrypoint"],
        "repository": row.get("repository"),
        "path": row.get("path"),
        "licence": row.get("licence"),
        "line_coverage": held_score(row, "line_coverage", held),
        "branch_coverage": held_score(row, "branch_coverage", held),
        "mutation_score": held_score(row, "mutation_score", held),
        "python": row["content"],
        "documented_by_model": row.get("documented_by_model") is True,
        "tests": [row["tests"][at] for at in held],
        "test_origins": [row["test_origins"][at] for at in held],
        "wide_tests": _wide_tests(row, candidate["agreed_calls"] - len(held)),
        "changed_arguments": row.get("changed_arguments"),
        "agreed_calls": candidate["agreed_calls"],
    }


def _wide_tests(row: PromptRow, agreed: int) -> list[str]:
    """Finding those that the language can hold is slow, and needless if all have passed."""
    if not (wide := wide_suite_of(row, language_of(row))):
        return []
    return list(wide.tests) if agreed == len(wide.tests) else [test for test, _, _ in wide.held]
