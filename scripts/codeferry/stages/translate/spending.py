"""Shares a round's tokens among the functions of all shards.

A budget buys the start of one sequence that does not depend on it: round after round, and within
a round the cheapest items first. That is why a higher budget only adds samples.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice
from math import inf
from pathlib import Path
from typing import Annotated, TypedDict, cast

from codeferry.config.options import AS_FLAGS, Output
from codeferry.config.translation import SpendingSettings
from codeferry.errors import UserError
from codeferry.records import read_json, write_json
from codeferry.records.joins import joined_by_id
from codeferry.records.row_types import CandidateRow, PromptRow
from codeferry.runtime.progress import say
from codeferry.stages.translate.worth import Experience, reason_to_leave, tokens_of

_DEFAULTS = SpendingSettings()
OVER_BUDGET, TOO_COSTLY = "over budget", "too costly"
# Code has about three characters a token, and a translation is often longer than its source.
_SOURCE_CHARACTERS_PER_TOKEN = 2

History = tuple[PromptRow, Sequence[CandidateRow]]


class Allotment(TypedDict):
    spent: int
    """The tokens of the earlier rounds."""
    expected: int
    """The tokens that this round is expected to take."""
    left_out: dict[str, str]
    """By a function's id, why it gets no sample although it is still open."""
    fewer: dict[str, int]
    """By a function's id, how many samples it gets, if only some of the round's are worth it."""


def allot_samples(
    *tables: Path,
    output: Output,
    shards: int,
    samples: int,
    repair: bool = False,
    previous: Path | None = None,
    settings: Annotated[SpendingSettings, AS_FLAGS] = _DEFAULTS,
) -> None:
    """Write which samples a round leaves out, for the budget or for their price.

    Parameters
    ----------
    tables
        Each shard's prompts, and then each shard's candidates, round after round.
    samples
        The most samples that a function gets in this round.
    previous
        What this command wrote for the round before, if that had a limit.
    """
    if shards < 1 or not tables or len(tables) % shards:
        raise UserError(f"{len(tables)} tables cannot be those of {shards} shards")

    def histories() -> Iterator[History]:
        for shard in range(shards):
            prompts, *earlier = tables[shard::shards]
            yield from joined_by_id(prompts, PromptRow, earlier, CandidateRow)

    before = read_allotment(previous) if len(tables) > shards else None
    allotment = allot(histories, samples, settings, before, repair=repair)
    write_json(output, dict(allotment))
    say(
        f"{allotment['spent']:,} tokens are spent, and this round will take about "
        f"{allotment['expected']:,}. It leaves out {len(allotment['left_out']):,} functions."
    )


def read_allotment(path: Path | None) -> Allotment:
    """A round that has none leaves nothing out."""
    if path is None:
        return {"spent": 0, "expected": 0, "left_out": {}, "fewer": {}}
    return cast(Allotment, read_json(path))


def allot(
    histories: Callable[[], Iterable[History]],
    samples: int,
    settings: SpendingSettings,
    before: Allotment | None,
    *,
    repair: bool = False,
) -> Allotment:
    """`before` is None in the first round. The histories are read twice, and never held."""
    experience, spent = Experience(), 0
    for row, candidates in histories():
        experience.learn(row, candidates)
        spent += tokens_of(candidates)

    earlier = before["left_out"] if before else {}
    # A function that has left stays out, but every unsolved one may be repaired.
    left_out = {name: why for name, why in earlier.items() if why == OVER_BUDGET or not repair}
    limit = inf if repair else (settings.price_limit or inf)
    offers: list[tuple[float, str, int]] = []
    fewer: dict[str, int] = {}
    for row, candidates in histories():
        if before is None:
            tokens = len(row["content"]) // _SOURCE_CHARACTERS_PER_TOKEN
            offers.append((tokens, row["id"], min(tokens, settings.max_tokens) * samples))
        elif row["id"] not in left_out and _is_open(candidates, settings, repair):
            tokens = tokens_of(candidates) / len(candidates)
            chances = islice(experience.chances(row, candidates), samples)
            prices = [tokens / chance if chance else inf for chance in chances]
            if not (worthwhile := sum(price <= limit * experience.first_price for price in prices)):
                left_out[row["id"]] = TOO_COSTLY
                continue
            offers.append((prices[0], row["id"], round(tokens * worthwhile)))
            if worthwhile < samples:
                fewer[row["id"]] = worthwhile

    # To buy anything after the first refusal would take from what a higher budget buys before it.
    expected, is_spent = 0, OVER_BUDGET in earlier.values()
    for _, name, cost in sorted(offers):
        is_spent |= settings.budget is not None and spent + expected + cost > settings.budget
        if is_spent:
            left_out[name] = OVER_BUDGET
        else:
            expected += cost
    return {
        "spent": spent,
        "expected": expected,
        "left_out": dict(sorted(left_out.items())),
        "fewer": dict(sorted(fewer.items())),
    }


def _is_open(candidates: Sequence[CandidateRow], settings: SpendingSettings, repair: bool) -> bool:
    if repair:
        return bool(candidates) and not any(each["passed"] for each in candidates)
    return not reason_to_leave(candidates, settings)
