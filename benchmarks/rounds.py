"""What translating in rounds saves and loses, by replaying recorded samples in many orders.

Usage: python benchmarks/rounds.py                  (the recordings in ../shared/data)
       python benchmarks/rounds.py RESULTS/translations/LANGUAGE      (a run with `rounds: []`)
"""

import io
import random
import sys
import tempfile
from collections.abc import Iterator
from contextlib import redirect_stderr
from itertools import cycle, islice
from pathlib import Path
from statistics import fmean
from typing import NamedTuple

from strengthen_racket import python_solutions

from codeferry.config.translation import TranslationSettings
from codeferry.records import Row, read_json, read_table, write_table
from codeferry.records.joins import joined_by_id
from codeferry.records.row_types import CandidateRow, PromptRow
from codeferry.runtime.progress import say
from codeferry.stages.dedup.command import dedup
from codeferry.stages.translate.candidates import check_translations
from codeferry.stages.translate.prompts import prompts
from codeferry.stages.translate.spending import History, allot
from codeferry.stages.translate.worth import reason_to_leave, tokens_of

DATA = Path(__file__).resolve().parents[2] / "shared" / "data"
ORDERS = 20
TARGET = 4
TUNED_ON = "MultiPL-T's 15B, Racket"
THRIFTY = {"rounds": [1, 3, 10], "price_limit": 40}
POLICIES: dict[str, Row] = {
    "the paper's method": {"rounds": []},
    "default": {},
    "`hopeless: 0`": {"hopeless": 0},
    "`hopeless: 0.1`": {"hopeless": 0.1},
    "`enough_passing: 3`": {"enough_passing": 3},
    "`price_limit: 40`": {"price_limit": 40},
    "`price_limit: 20`": {"price_limit": 20},
    "`price_limit: 10`": {"price_limit": 10},
    "`rounds: [1, 3, 10]`": {"rounds": [1, 3, 10]},
    "that and `price_limit: 40`": THRIFTY,
    **{f"`budget: {tokens}`": {"budget": tokens} for tokens in (15_000, 25_000, 40_000)},
}


class Outcome(NamedTuple):
    tokens: float
    solved: float
    items: float

    @property
    def price(self) -> float:
        return self.tokens / self.items if self.items else float("inf")


def recordings() -> Iterator[tuple[str, list[History]]]:
    """Those that played no part in choosing the formulas or the settings."""
    rows = [
        row | {"replies": [each | {"text": each["reply"]} for each in first_attempts(row)]}
        for row in read_table(DATA / "live-lua.jsonl")
    ]
    yield "SmolLM2-1.7B, Lua", checked("lua", rows)
    for title, language, name in [
        ("Qwen3-4B, Lua", "lua", "qwen3-4b-lua"),
        ("gpt-oss, Julia", "julia", "gpt-oss-jl"),
    ]:
        problems = read_table(DATA / "chat-replies" / f"{name}.jsonl")
        texts = {row["name"]: [{"text": text} for text in row["replies"]] for row in problems}
        yield title, checked(language, human_eval(texts))


def first_attempts(row: Row) -> list[Row]:
    return [each for each in row["samples"] if each["round"] != "repair"]


def tuning_recording() -> list[History]:
    replies = {}
    for problem in map(read_json, sorted(DATA.glob("racket-15b/results/*.results.json.gz"))):
        texts = [each["program"].removesuffix(problem["tests"]) for each in problem["results"]]
        # The prompt is part of the program, but it was not generated.
        replies[problem["name"]] = [
            {"text": text, "tokens": (len(text) - len(problem["prompt"])) // 3 + 1}
            for text in texts
        ]
    return checked("racket", human_eval(replies))


def human_eval(replies: dict[str, list[Row]]) -> list[Row]:
    files = DATA / "babelcode/human_eval.jsonl", DATA / "babelcode/human_eval_fixes.jsonl"
    solutions = {row["id"]: row for row in python_solutions(*files)}
    numbers = {name.split("_")[1]: some for name, some in replies.items()}
    return [solutions[n] | {"replies": some} for n, some in numbers.items() if n in solutions]


def checked(language: str, rows: list[Row]) -> list[History]:
    """Checks the replies as the workflow would, had they been its own."""
    for row in rows:
        row["replies"] = [
            {"finish": "stop"} | each | {"sample": n} for n, each in enumerate(row["replies"])
        ]
        row |= {"cost": 10_000, "test_origins": ["model"] * len(row["tests"])}
        row |= {"model": "", "chat": True, "stored": True}
    with tempfile.TemporaryDirectory() as scratch:
        tested, asked, done = (Path(scratch, f"{name}.jsonl") for name in ("in", "asked", "done"))
        write_table(tested, sorted(rows, key=lambda row: row["id"]))
        prompts(tested, language=language, output=asked)
        check_translations(asked, language=language, output=done)
        return list(joined_by_id(asked, PromptRow, [done], CandidateRow))


def own_run(folder: Path) -> list[History]:
    functions: list[History] = []
    for table in sorted(folder.glob("prompts/???.jsonl.gz")):
        candidates = folder / "round-1/candidates" / table.name
        functions += joined_by_id(table, PromptRow, [candidates], CandidateRow)
    if not functions:
        sys.exit(f"{folder} has no prompts. Name a folder such as results/translations/lua.")
    for _, samples in functions:
        for each in samples:  # An earlier release's candidates have no count.
            each.setdefault("tokens", len(each["code"]) // 3 + 1)
    return functions


def drawn(functions: list[History], settings: TranslationSettings) -> list[History]:
    """The samples that each function gets before it leaves."""
    had: list[History] = [(row, []) for row, _ in functions]
    allotment = None
    for span in settings.schedule().values():
        allotment = allot(had.__iter__, len(span), settings, allotment)
        for at, (row, samples) in enumerate(functions):
            leaves = span.start and reason_to_leave(had[at][1], settings)
            if not leaves and row["id"] not in allotment["left_out"]:
                had[at][1].extend(samples[span.start :][: allotment["fewer"].get(row["id"], len(span))])
    return had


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


def replay(functions: list[History], policy: Row) -> Outcome:
    """Means over the orders. A function with fewer samples than the others repeats its own."""
    cap = cap_of(functions)
    settings = TranslationSettings(samples=cap, **policy)
    chance, outcomes = random.Random(0), []
    for _ in range(ORDERS):
        shuffled: list[History] = [
            (row, list(islice(cycle(chance.sample(samples, len(samples))), cap)))
            for row, samples in functions
        ]
        had = drawn(shuffled, settings)
        tokens = sum(tokens_of(samples) for _, samples in had)
        solved = sum(any(each["passed"] for each in samples) for _, samples in had)
        outcomes.append((tokens, solved, final_items(had)))
    return Outcome(*map(fmean, zip(*outcomes, strict=True)))


def measure() -> list[Row]:
    if not DATA.exists():
        say(f"Not measured: rounds need the recordings in {DATA}")
        return []
    rows = []
    for title, functions in recordings():
        paper = replay(functions, {"rounds": []})
        for name, policy in (("default", {}), ("thrifty", THRIFTY)):
            ours = replay(functions, policy)
            kept = ours.solved / paper.solved
            work = f"{title}, {cap_of(functions)} samples, {name}: {kept:.0%} of solved kept"
            figures = {"baseline": paper.price, "ours": ours.price, "target": TARGET}
            rows.append(
                {"work": f"{work} (tokens/item)", "ratio": paper.price / ours.price} | figures
            )
    return rows


def show(title: str, functions: list[History]) -> None:
    found = {name: replay(functions, policy) for name, policy in POLICIES.items()}
    paper = found["the paper's method"]
    print(f"\n{title}: {len(functions)} functions with {cap_of(functions)} samples, ", end="")
    print(f"{paper.solved:.0f} of them solved\n")
    if not paper.solved:
        return
    print("| Setting | Tokens | Solved functions kept | Items | Tokens per item | Saving |")
    print("|---|--:|--:|--:|--:|--:|")
    for name, ours in found.items():
        print(
            f"| {name} | {ours.tokens:,.0f} | {ours.solved / paper.solved:.0%} | {ours.items:.1f} "
            f"| {ours.price:,.0f} | {paper.price / ours.price:.1f}x |"
        )


if __name__ == "__main__":
    if sys.argv[1:]:
        show(sys.argv[1], own_run(Path(sys.argv[1])))
    else:
        show(TUNED_ON, tuning_recording())
        for recording in recordings():
            show(*recording)
