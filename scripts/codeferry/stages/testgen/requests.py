"""Which functions the model writes tests for, and how it is asked."""

from functools import partial
from pathlib import Path
from typing import Annotated

from codeferry.config.model import Sampling
from codeferry.config.options import ALL_CORES, AS_FLAGS, USUAL_SANDBOX, Jobs, Output, SandboxFlags
from codeferry.config.testgen import RequestSettings
from codeferry.errors import Rejected
from codeferry.records import AnyRow, Row, Sieve
from codeferry.records.joins import joined_by_id
from codeferry.records.row_types import FunctionRow, RepliesRow
from codeferry.records.sieve import asked_and_not_asked
from codeferry.runtime.progress import progress
from codeferry.stages.testgen.claims import came_with_tests
from codeferry.stages.testgen.oracle import Oracle
from codeferry.stages.testgen.suite import Answered, lack_of_evidence, verified_suite
from codeferry.stages.testgen.workers import map_with_oracles

_DEFAULTS = RequestSettings()
_HAS_TESTS = "came with tests"

_PROMPT = "{content}\n\n\n# Tests of {name}, one for each case\nassert {name}("
_STOP = ["\ndef ", "\nclass ", "\nif ", "\nimport ", "\nfrom ", "\n\n\n"]
_INSTRUCTION = """\
```python
{content}
```

Write several tests that together reach every line of `{name}`. Each is one line of the form \
`assert {name}(ARGUMENTS) == RESULT`, with nothing but literals as the arguments and the result. \
Reply with those lines in one code block."""


def request_tests(
    functions: Path,
    /,
    *earlier: Path,
    output: Output,
    first_sample: int,
    samples: int,
    jobs: Jobs = ALL_CORES,
    settings: Annotated[RequestSettings, AS_FLAGS] = _DEFAULTS,
    sandbox: SandboxFlags = USUAL_SANDBOX,
) -> None:
    """Write one round's requests, for the functions that still lack tests.

    Parameters
    ----------
    earlier
        The replies of each earlier round.
    """
    asked = settings.model_dump(include=set(Sampling.model_fields))
    asked |= {"first_sample": first_sample, "samples": samples}
    rows = joined_by_id(functions, FunctionRow, earlier, RepliesRow)
    if earlier:
        decided = map_with_oracles(partial(_decide, settings), rows, sandbox, jobs)
    else:
        decided = ((row, _HAS_TESTS if came_with_tests(row) else None) for row, _ in rows)
    with Sieve(output, asked_and_not_asked) as sieve:
        for row, reason_to_leave in progress(decided, "requests"):
            if reason_to_leave:
                sieve.reject(
                    {"id": row["id"], "entrypoint": row["entrypoint"]}, Rejected(reason_to_leave)
                )
            else:
                sieve.keep(_request(row) | asked)


def _decide(
    settings: RequestSettings, oracle: Oracle, answered: Answered
) -> tuple[AnyRow, str | None]:
    row, answers = answered
    if not answers:
        return row, _HAS_TESTS if came_with_tests(row) else "got no reply"
    try:
        suite = verified_suite(oracle, row, answers, settings)
    except Rejected as why:
        return row, why.reason
    covered = suite.coverage()[0] >= settings.enough_coverage
    return row, "enough coverage" if covered and not lack_of_evidence(suite, settings) else None


def _request(row: AnyRow) -> Row:
    holes = {"content": row["content"].rstrip(), "name": row["entrypoint"]}
    return {key: row[key] for key in ("id", "entrypoint", "content")} | {
        "task": "tests",
        "prompt": _PROMPT.format(**holes),
        "instruction": _INSTRUCTION.format(**holes),
        "stop": _STOP,
        "ending": {"rule": "assertions"},
    }
