"""What ending replies early saves and loses, on recorded replies.

Usage: python benchmarks/endings.py

The rules were tuned on the HumanEval problems with an even number, and on the other functions whose
name or source has an even CRC. Only the rest is reported.
"""

from zlib import crc32

from recordings import CHARACTERS_PER_TOKEN, DATA, MAX_TOKENS, Recording, held_out

from codeferry.records import AnyRow, read_table
from codeferry.stages.generate.endings import RepeatedAssertions
from codeferry.stages.translate.requests import cap_for


def is_reported(row: AnyRow) -> bool:
    return row.get("problem", crc32(row["entrypoint"].encode())) % 2 == 1


def line(recording: Recording) -> str:
    pairs: list[tuple[AnyRow, AnyRow]] = [
        pair
        for (row, whole), (_, ended) in zip(recording.whole, recording.ended, strict=True)
        if is_reported(row)
        for pair in zip(whole, ended, strict=True)
    ]
    shortened = sum(ended["tokens"] < whole["tokens"] for whole, ended in pairs)
    paid = sum(ended["tokens"] for _, ended in pairs) / sum(whole["tokens"] for whole, _ in pairs)
    right = sum(whole["passed"] for whole, _ in pairs)
    lost = sum(whole["passed"] > ended["passed"] for whole, ended in pairs)
    return f"| {recording.title} | {len(pairs)} | {shortened} | {1 - paid:.1%} | {right} | {lost} |"


def finished_texts() -> None:
    """These sets have no raw replies, so they can show only what would be lost."""
    rows = read_table(DATA / "real-translations.jsonl")
    over = [
        len(row["code"]) > cap_for(row["content"], MAX_TOKENS) * CHARACTERS_PER_TOKEN
        for row in rows
        if crc32(row["content"].encode()) % 2
    ]
    print(f"\nThe cap cuts off {sum(over)} of {len(over)} real translations.")
    rule = RepeatedAssertions(rule="assertions")
    rows = filter(is_reported, read_table(DATA / "stack-functions.jsonl"))
    suites = [[f"{test}\n" for test in row["tests"]] for row in rows]
    ended = sum(
        any(rule.is_finished("".join(suite[:count]), False) for count in range(len(suite)))
        for suite in suites
    )
    print(f"The rule for assertions ends {ended} of {len(suites)} real suites.")


def show(recordings: list[Recording]) -> None:
    print("| Recording | Replies | Ended early | Tokens saved | Right | Right ones lost |")
    print("|---|--:|--:|--:|--:|--:|")
    print(*map(line, recordings), sep="\n")
    finished_texts()


if __name__ == "__main__":
    show(list(held_out()))
