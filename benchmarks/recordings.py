"""The recorded samples in ../shared/data, checked whole and as they would have been ended early."""

import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from strengthen_racket import python_solutions

from codeferry.config.model import Sampling
from codeferry.models import Reply
from codeferry.models.engines.watch import Watch
from codeferry.records import AnyRow, Row, read_json, read_table, write_table
from codeferry.records.joins import joined_by_id
from codeferry.records.row_types import CandidateRow, PromptRow, TranslationRepliesRow, read_rows
from codeferry.stages.generate.endings import WholeFunction
from codeferry.stages.translate.candidates import check_translations
from codeferry.stages.translate.prompts import prompts
from codeferry.stages.translate.requests import cap_for, ending_for
from codeferry.stages.translate.spending import History

DATA = Path(__file__).resolve().parents[2] / "shared" / "data"
# Where a recording has no counts.
CHARACTERS_PER_TOKEN = 3
MAX_TOKENS = Sampling().max_tokens
CHAT_REPLIES = [
    ("Qwen3-4B, Lua", "lua", "qwen3-4b-lua"),
    ("Qwen3-4B, R", "r", "qwen3-4b-r"),
    ("Qwen3-4B, Julia", "julia", "qwen3-4b-jl"),
    ("gpt-oss, Julia", "julia", "gpt-oss-jl"),
]


class Recording(NamedTuple):
    title: str
    whole: list[History]
    ended: list[History]


def held_out() -> Iterator[Recording]:
    """Those that played no part in choosing who gets more samples."""
    rows = [
        row | {"replies": [each | {"text": each["reply"]} for each in first_attempts(row)]}
        for row in read_table(DATA / "live-lua.jsonl")
    ]
    yield checked("SmolLM2-1.7B, Lua", "lua", rows)
    for title, language, name in CHAT_REPLIES:
        problems = read_table(DATA / "chat-replies" / f"{name}.jsonl")
        texts = {row["name"]: [{"text": text} for text in row["replies"]] for row in problems}
        yield checked(title, language, human_eval(texts))


def first_attempts(row: Row) -> list[Row]:
    return [each for each in row["samples"] if each["round"] != "repair"]


def tuned_on() -> Recording:
    replies = {}
    for problem in map(read_json, sorted(DATA.glob("racket-15b/results/*.results.json.gz"))):
        texts = [each["program"].removesuffix(problem["tests"]) for each in problem["results"]]
        # The prompt is part of the program, but it was not generated.
        replies[problem["name"]] = [
            {"text": text, "start": len(problem["prompt"])} for text in texts
        ]
    return checked("MultiPL-T's 15B, Racket", "racket", human_eval(replies))


def human_eval(replies: dict[str, list[Row]]) -> list[Row]:
    files = DATA / "babelcode/human_eval.jsonl", DATA / "babelcode/human_eval_fixes.jsonl"
    solutions = {row["id"]: row for row in python_solutions(*files)}
    numbers = {name.split("_")[1]: some for name, some in replies.items()}
    return [
        solutions[number] | {"replies": some, "problem": int(number)}
        for number, some in numbers.items()
        if number in solutions
    ]


def checked(title: str, language: str, rows: list[Row]) -> Recording:
    """Checks the replies as the workflow would, had they been its own."""
    for row in rows:
        row["replies"] = [completed(reply, at) for at, reply in enumerate(row["replies"])]
        row |= {"cost": 10_000, "test_origins": ["model"] * len(row["tests"])}
        row |= {"model": "", "chat": True, "stored": True}
    with tempfile.TemporaryDirectory() as scratch:
        tested, asked, both, done = (Path(scratch, f"{number}.jsonl") for number in range(4))
        write_table(tested, sorted(rows, key=lambda row: row["id"]))
        prompts(tested, language=language, output=asked)
        # In one row, so that the code which both forms of a reply share runs once.
        write_table(
            both,
            (
                {**row, "replies": row["replies"] + [ended(row, each) for each in row["replies"]]}
                for row in read_rows(asked, TranslationRepliesRow)
            ),
        )
        check_translations(both, language=language, output=done)
        functions = list(joined_by_id(asked, PromptRow, [done], CandidateRow))
    return Recording(
        title,
        [(row, samples[: len(samples) // 2]) for row, samples in functions],
        [(row, samples[len(samples) // 2 :]) for row, samples in functions],
    )


def completed(reply: Row, sample: int) -> Row:
    tokens = (len(reply["text"]) - reply.get("start", 0)) // CHARACTERS_PER_TOKEN + 1
    return {"finish": "stop", "tokens": tokens, "start": 0} | reply | {"sample": sample}


def ended(row: PromptRow, reply: AnyRow) -> AnyRow:
    """Gives the reply to the rule and the cap token by token, as an engine would."""
    text, start, tokens = reply["text"], reply["start"], reply["tokens"]
    watch, cap = Watch(WholeFunction(**ending_for(row))), cap_for(row["content"], MAX_TOKENS)
    thinks = text.startswith("<|channel|>")
    for count in range(1, tokens):
        so_far = Reply(reply["sample"], text[: start + (len(text) - start) * count // tokens])
        if watch.is_finished(so_far.text, thinks):
            return so_far.ended().as_row() | {"tokens": count}
        if count == cap < MAX_TOKENS and not thinks:
            return so_far.as_row() | {"tokens": count, "finish": "length"}
    return reply
