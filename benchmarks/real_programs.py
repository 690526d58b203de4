"""Real completions and translations, with the start and the time-outs, against a process for each.

Usage: python benchmarks/real_programs.py [LANGUAGE ...]

The programs are in ../shared/data. Rates are for each second of CPU time, of all processes.
"""

import random
import resource
import sys
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from pathlib import Path

import psutil
from replies import last_block
from validation import run_plainly

from codeferry.checking import Checker
from codeferry.checking.functions import task_of
from codeferry.checking.verdicts import Outcome
from codeferry.config.sandbox import SandboxSettings
from codeferry.errors import Rejected
from codeferry.languages import Language, Task, get_language
from codeferry.records import Row, read_json, read_table
from codeferry.runtime.progress import say

DATA = Path(__file__).resolve().parents[2] / "shared" / "data"
TARGETS = {"racket": 15, "r": 20, "lua": 4, "julia": 8, "ocaml": 4}
# How many programs run, at most, and how many of them are timed as plain processes.
MOST = 400
PLAIN = 10

# A program, and what runs it in the sandbox and says whether it passed and whether it timed out.
Trial = tuple[str, Callable[[Checker], tuple[bool, bool]]]


def measure(*names: str) -> list[Row]:
    rows = []
    for language in map(get_language, names or TARGETS):
        title = language.spec.title
        if missing := language.toolchain().missing:
            say(f"Not measured: {title} needs {' and '.join(missing)} on the PATH")
            continue
        for source in (completions, translations):
            if found := list(dict(source(language)).items()):
                sample = random.Random(0).sample(found, min(MOST, len(found)))
                rows.append(compare(f"{title}, real {source.__name__}", language, sample))
            else:
                say(f"Not measured: {DATA} has no {source.__name__} in {title}")
    return rows


def completions(language: Language) -> Iterator[Trial]:
    programs = []
    if language.name == "racket":
        for file in sorted(DATA.glob("racket-15b/results/*")):
            programs += (each["program"] for each in read_json(file)["results"])
    for table in sorted(DATA.glob(f"chat-replies/*-{language.spec.extension[1:]}.jsonl")):
        for row in read_table(table):
            blocks = filter(None, map(last_block, row["replies"]))
            programs += (f"{code}\n{row['tests']}" for code in blocks)
    return ((program, partial(execute, language, program)) for program in programs)


def translations(language: Language) -> Iterator[Trial]:
    table = DATA / "real-translations.jsonl"
    for row in read_table(table) if table.exists() else ():
        if row["language"] in language.spellings:
            with suppress(Rejected):
                yield row["code"], partial(validate, task_of(row, language)[1], row["code"])


def execute(language: Language, program: str, checker: Checker) -> tuple[bool, bool]:
    run = checker.execute(language, program)
    return run.passed, run.status == "Timeout"


def validate(task: Task, code: str, checker: Checker) -> tuple[bool, bool]:
    verdict = checker.check(task, code)
    return verdict.passed, verdict.status is Outcome.TIMED_OUT


def compare(work: str, language: Language, sample: list[Trial]) -> Row:
    started = cpu_seconds()
    with Checker(SandboxSettings()) as checker:
        outcomes = [sample[0][1](checker)]
        start = cpu_seconds() - started
        outcomes += [trial(checker) for _, trial in sample[1:]]
        ours = cpu_seconds() - started
    # Only programs that have passed in the sandbox are run outside it.
    passing = [code for (code, _), (passed, _) in zip(sample, outcomes, strict=True) if passed]
    started = cpu_seconds()
    for program in passing[:PLAIN]:
        run_plainly(language, program)
    plain = (cpu_seconds() - started) / len(passing[:PLAIN])
    endless = sum(timed_out for _, timed_out in outcomes)
    waited = endless * language.spec.timeout
    baseline = plain * (len(sample) - endless) + waited
    say(
        f"{work}: {len(sample)} programs, of which {len(passing)} pass, take {ours:.2f} s. The "
        f"start with the first program takes {start:.2f} s, and {endless} time-outs {waited:.0f} s."
    )
    return {
        "work": f"{work} (programs/CPU-s)",
        "baseline": len(sample) / baseline,
        "ours": len(sample) / ours,
        "ratio": baseline / ours,
        "target": TARGETS[language.name],
    }


def cpu_seconds() -> float:
    """Of this process and of all below it, whether they have ended or still run."""
    kinds = (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN)
    total = sum(sum(resource.getrusage(kind)[:2]) for kind in kinds)
    for process in psutil.Process().children(recursive=True):
        with suppress(psutil.NoSuchProcess):
            total += sum(process.cpu_times()[:4])
    return total


if __name__ == "__main__":
    print(*measure(*sys.argv[1:]), sep="\n")
