"""What rounds and early endings save and lose, by replaying recorded samples in many orders.

Usage: python benchmarks/rounds.py                  (the recordings in ../shared/data)
       python benchmarks/rounds.py RESULTS/translations/LANGUAGE      (a run with `rounds: []`)
"""

import io
import random
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from contextlib import redirect_stderr
from itertools import cycle, islice
from math import ceil
from pathlib import Path
from statistics import fmean
from typing import NamedTuple

from recordings import DATA, Recording, held_out, tuned_on

from codeferry.config.translation import TranslationSettings
from codeferry.records import Row, read_table, write_table
from codeferry.records.joins import joined_by_id
from codeferry.records.row_types import CandidateRow, PromptRow
from codeferry.runtime.progress import say
from codeferry.stages.dedup.command import dedup
from codeferry.stages.translate.spending import History, allot
from codeferry.stages.translate.worth import reason_to_leave, tokens_of

ORDERS = 20
TARGET, SHARE_TO_KEEP = 4, 0.9
POLICIES: dict[str, Row] = {
    "default": {},
    "`rounds: [3, 10]`": {"rounds": [3, 10]},
    "`hopeless: 0`": {"hopeless": 0},
    "`enough_passing: 3`": {"enough_passing": 3},
    **{f"`price_limit: {limit}`": {"price_limit": limit} for limit in (80, 20, 10)},
    "`rounds: [1, 2, 4, 8]`, `price_limit: 40`": {"rounds": [1, 2, 4, 8], "price_limit": 40},
    **{f"`budget: {tokens}`": {"budget": tokens} for tokens in (15_000, 25_000)},
}


class Outcome(NamedTuple):
    tokens: float
    solved: float
    items: float

    @property
    def price(self) -> float:
        return self.tokens / self.items if self.items else float("inf")


def own_run(folder: Path) -> Recording:
    functions: list[History] = []
    for table in sorted(folder.glob("prompts/???.jsonl.gz")):
        candidates = folder / "round-1/candidates" / table.name
        functions += joined_by_id(table, PromptRow, [candidates], CandidateRow)
    if not functions:
        sys.exit(f"{folder} has no prompts. Name a folder such as results/translations/lua.")
    for _, samples in functions:
        for each in samples:  # An earlier release's candidates have no count.
            each.setdefault("tokens", len(each["code"]) // 3 + 1)
    return Recording(str(folder), functions, functions)


def orders(functions: list[History]) -> Iterator[list[History]]:
    """A function with fewer samples than the others repeats its own."""
    cap, chance = cap_of(functions), random.Random(0)
    for _ in range(ORDERS):
        yield [
            (row, list(islice(cycle(chance.sample(samples, len(samples))), cap)))
            for row, samples in functions
        ]


def drawn(functions: list[History], policy: Row) -> list[History]:
    """The samples that each function gets before it leaves."""
    settings = TranslationSettings(samples=cap_of(functions), **policy).planned()
    had: list[tuple[PromptRow, list[CandidateRow]]] = [(row, []) for row, _ in functions]
    allotment = None
    for span in settings.schedule().values():
        allotment = allot(had.__iter__, len(span), settings, allotment)
        for (row, got), (_, samples) in zip(had, functions, strict=True):
            leaves = span.start and reason_to_leave(got, settings)
            if not leaves and row["id"] not in allotment["left_out"]:
                got += samples[span.start :][: allotment["fewer"].get(row["id"], len(span))]
    return list(had)


def foreseen(functions: list[History], at_first: int) -> list[History]:
    """What a chooser draws that knows every verdict once each function has `at_first` samples.

    It takes the functions that are cheapest to solve, until it has the target's share of them, and
    stops each at its first pass.
    """
    needed = {
        row["id"]: samples[: passes.index(True) + 1]
        for row, samples in functions
        if True in (passes := [each["passed"] for each in samples])
    }
    cheapest = sorted(needed, key=lambda name: tokens_of(needed[name][at_first:]))
    chosen = cheapest[: ceil(SHARE_TO_KEEP * len(needed))]
    return [
        (row, needed[row["id"]] if row["id"] in chosen else samples[:at_first])
        for row, samples in functions
    ]


def final_items(functions: list[History]) -> int:
    items = [
        {key: row[key] for key in ("id", "language", "entrypoint", "tests")}
        | {"python": row["content"], "content": each["code"]}
        for row, samples in functions
        for each in samples
        if each["passed"]
    ]
    with tempfile.TemporaryDirectory() as scratch, redirect_stderr(io.StringIO()):
        given, kept = Path(scratch, "items.jsonl"), Path(scratch, "kept.jsonl")
        write_table(given, items)
        dedup([given], output=kept, jobs=1)
        return len(list(read_table(kept)))


def cap_of(functions: list[History]) -> int:
    return max(len(samples) for _, samples in functions)


def outcome(runs: Iterator[list[History]]) -> Outcome:
    """Means over the runs."""
    outcomes = [
        (
            sum(tokens_of(samples) for _, samples in had),
            sum(any(each["passed"] for each in samples) for _, samples in had),
            final_items(had),
        )
        for had in runs
    ]
    return Outcome(*map(fmean, zip(*outcomes, strict=True)))


def replay(functions: list[History], policy: Row) -> Outcome:
    return outcome(drawn(order, policy) for order in orders(functions))


def profile(functions: list[History]) -> Counter[str]:
    """The tokens of the default, by what they bought."""
    tokens: Counter[str] = Counter()
    for order in orders(functions):
        for _, samples in drawn(order, {}):
            first = next((at for at, each in enumerate(samples) if each["passed"]), None)
            if first is None:
                tokens["unsolved functions"] += tokens_of(samples)
                continue
            tokens["first passes"] += tokens_of(samples[first : first + 1])
            tokens["failures before those"] += tokens_of(samples[:first])
            tokens["samples after those"] += tokens_of(samples[first + 1 :])
    return tokens


def measure() -> list[Row]:
    if not DATA.exists():
        say(f"Not measured: rounds need the recordings in {DATA}")
        return []
    rows = []
    for title, whole, ended in held_out():
        paper, ours = replay(whole, {"rounds": []}), replay(ended, {})
        kept = ours.solved / paper.solved
        work = f"{title}, {cap_of(whole)} samples: {kept:.0%} of solved kept (tokens/item)"
        figures = {"baseline": paper.price, "ours": ours.price, "target": TARGET}
        rows.append({"work": work, "ratio": paper.price / ours.price} | figures)
    return rows


def show(recording: Recording) -> None:
    title, whole, ended = recording
    paper = replay(whole, {"rounds": []})
    print(f"\n{title}: {len(whole)} functions with {cap_of(whole)} samples, ", end="")
    print(f"{paper.solved:.0f} of them solved\n")
    if not paper.solved:
        return
    found = {"the paper's method": paper}
    found |= {name: replay(ended, policy) for name, policy in POLICIES.items()}
    for name, at_first in (("foresight after one sample", 1), ("foresight from the start", 0)):
        found[name] = outcome(foreseen(order, at_first) for order in orders(ended))
    print("| Setting | Tokens | Solved functions kept | Items | Tokens per item | Saving |")
    print("|---|--:|--:|--:|--:|--:|")
    for name, ours in found.items():
        print(
            f"| {name} | {ours.tokens:,.0f} | {ours.solved / paper.solved:.0%} | {ours.items:.1f} "
            f"| {ours.price:,.0f} | {paper.price / ours.price:.1f}x |"
        )
    tokens = profile(ended)
    shares = (f"{name} {count / tokens.total():.0%}" for name, count in tokens.most_common())
    print(f"\nThe default's tokens go to: {', '.join(shares)}.")


if __name__ == "__main__":
    for each in [own_run(Path(sys.argv[1]))] if sys.argv[1:] else [tuned_on(), *held_out()]:
        show(each)
