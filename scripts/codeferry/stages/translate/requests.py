"""Which functions get more samples."""

from pathlib import Path
from typing import Annotated

from codeferry.checking.functions import task_of
from codeferry.config.model import Sampling
from codeferry.config.options import AS_FLAGS, Output
from codeferry.config.translation import RoundSettings
from codeferry.errors import Rejected
from codeferry.languages import language_of
from codeferry.languages.prompts import python_source
from codeferry.records import Row, Sieve
from codeferry.records.joins import joined_by_id
from codeferry.records.row_types import CandidateRow, PromptRow
from codeferry.records.sieve import asked_and_not_asked
from codeferry.stages.translate.repair import repair_request
from codeferry.stages.translate.spending import read_allotment
from codeferry.stages.translate.worth import reason_to_leave

_DEFAULTS = RoundSettings()
# Our own documentation replaces the model's, and its prose is never read.
_NOTHING_BUT_CODE = "Leave out the function's documentation, and write no explanation."
# A reply may have this many tokens, or half of `max_tokens`, and more by its function's length.
_SPARE_TOKENS, _TOKENS_PER_SOURCE_CHARACTER = 256, 1.5


def request_translations(
    prompts: Path,
    /,
    *earlier: Path,
    output: Output,
    first_sample: int,
    samples: int,
    repair: bool = False,
    allotment: Path | None = None,
    settings: Annotated[RoundSettings, AS_FLAGS] = _DEFAULTS,
) -> None:
    """Write one round's requests, for the functions that the earlier rounds leave open.

    Parameters
    ----------
    earlier
        The candidates of each earlier round.
    repair
        Show the model its best attempt, with the test that it fails.
    allotment
        What `allot-samples` wrote for this round.
    """
    allotted = read_allotment(allotment)
    sampling = settings.model_dump(include=set(Sampling.model_fields))
    asked = sampling | {"first_sample": first_sample, "heal": True}
    with Sieve(output, asked_and_not_asked) as sieve:
        for row, candidates in joined_by_id(prompts, PromptRow, earlier, CandidateRow):
            request = {**row, **asked, "task": f"translate/{row['language']}"}
            request["samples"] = allotted["fewer"].get(row["id"], samples)
            request["max_tokens"] = settings.max_tokens + row.get("helper_tokens", 0)
            request["instruction"] = f"{row['instruction']} {_NOTHING_BUT_CODE}"
            request["formerly"] = {"instruction": row["instruction"]}
            try:
                if reason := allotted["left_out"].get(row["id"]):
                    raise Rejected(reason)
                if repair:
                    request |= repair_request(row, candidates)
                elif earlier and (reason := reason_to_leave(candidates, settings)):
                    raise Rejected(reason)
                # A model may explain its mistake before it repairs it.
                cap = None if repair else cap_for(row["content"], settings.max_tokens)
                sieve.keep(request | {"ending": ending_for(row), "cap": cap})
            except Rejected as why:
                sieve.reject({"id": row["id"], "entrypoint": row["entrypoint"]}, why)


def ending_for(row: PromptRow) -> Row:
    function, task = task_of(row, language_of(row))
    return {
        "rule": "function",
        "language": row["language"],
        "names": sorted({task.name, task.entrypoint}),
        "signature": task.language.signature(task),
        "helpers": list(python_source(row, function).helpers),
    }


def cap_for(source: str, max_tokens: int) -> int:
    by_length = round(len(source) * _TOKENS_PER_SOURCE_CHARACTER)
    return max(_SPARE_TOKENS, max_tokens // 2) + by_length
