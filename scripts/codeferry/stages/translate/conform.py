"""`codeferry conform`."""

import json
import sys
from functools import partial
from pathlib import Path

from codeferry.checking import Checker
from codeferry.checking.conformance import conformance_fault
from codeferry.checking.functions import TESTED_FUNCTION, task_of
from codeferry.checking.readiness import Arguments, echo_fault, reply_faults
from codeferry.config.options import ALL_CORES, USUAL_SANDBOX, Jobs, SandboxFlags
from codeferry.errors import Rejected
from codeferry.languages import Task, get_language
from codeferry.records import Row, read_table
from codeferry.runtime.parallel import map_in_threads
from codeferry.runtime.progress import progress, say
from codeferry.values import Value

_VALUES: dict[str, list[Value]] = {
    "integers": [0, -7, 2**31 - 1],
    "long_integers": [2**40, -1],
    "floats": [0.1, -2.5, 1e22, 1e-7],
    "booleans": [True, False],
    "texts": ["", " a b ", '"', "\\", "$x #{y} %s '", "a\nb\tc", "é漢😀"],
    "lists": [[], [1], [3, -1, 3]],
    "lists_of_texts": [[], [""], ["a b", "c"]],
    "nested_lists": [[], [[]], [[1], [2, 3]]],
    "tuples": [(1, "a"), (-2, "")],
    "sets": [{1, 2}, {3}],
    "maps": [{}, {"a": 1, "b c": 2}],
    "optionals": [None, 1],
}


def conform(
    table: Path | None = None,
    /,
    *,
    language: str,
    jobs: Jobs = ALL_CORES,
    sandbox: SandboxFlags = USUAL_SANDBOX,
) -> None:
    """Check that a language has all that a run needs.

    For each function, a mock that returns the expected values must pass, and a changed one fail.
    Arguments must arrive unchanged, comments must be found, and the language's sample must become
    an item from each kind of reply. Prints the counts as JSON, and exits with 1 on any fault.

    Parameters
    ----------
    table
        Rows with `entrypoint`, `content` and `tests`. Default: a few functions with each kind of
        value.
    language
        A language's name, or the path of its folder.
    """
    target = get_language(language)
    counts = {"functions": 0, "expressible": 0, "correct": 0}
    rows = read_table(table, TESTED_FUNCTION) if table else map(_echoing, _VALUES.items())
    arguments = Arguments()
    with Checker(sandbox) as checker:

        def examine(row: Row) -> tuple[Task | None, bool]:
            try:
                _, task = task_of(row, target)
            except Rejected as why:
                say(f"{row['entrypoint']}: {why}")
                return None, False
            if fault := conformance_fault(checker, task):
                say(f"{row['entrypoint']}: INCORRECT: {fault}")
            return task, fault is None

        for task, correct in progress(map_in_threads(examine, rows, jobs), "conform"):
            counts["functions"] += 1
            counts["expressible"] += task is not None
            counts["correct"] += correct
            if task:
                arguments.add(task)
        echoes = map_in_threads(partial(echo_fault, checker), arguments.echoes(target), jobs)
        faults = [*filter(None, echoes), *reply_faults(checker, target)]
    for fault in faults:
        say(f"INCORRECT: {fault}")
    print(json.dumps(counts))
    if faults or counts["correct"] < counts["expressible"]:
        sys.exit(1)
    say(f"{target.spec.title} conforms.")
    if lacking := counts["functions"] - counts["expressible"]:
        say(f"It cannot express {lacking:,} of the functions, which is no fault.")


def _echoing(named_values: tuple[str, list[Value]]) -> Row:
    name, values = named_values
    return {
        "entrypoint": name,
        "content": f"def {name}(given): return given",
        "tests": [f"assert {name}({value!r}) == {value!r}" for value in values],
    }
