"""`validate` and `execute` against one plain process, and one plain compile, for each program.

Every program is different. They run one at a time, and a runtime's start is left out, as it
happens once in a shard. Usage: python benchmarks/validation.py [LANGUAGE ...]
"""

import random
import shlex
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache
from itertools import count, groupby, islice
from pathlib import Path
from typing import Any

from codeferry.checking import Checker
from codeferry.config.sandbox import SandboxSettings
from codeferry.languages import Language, Task, get_language, language_names
from codeferry.languages.spec import fill
from codeferry.records import read_yaml
from codeferry.runtime.progress import say
from codeferry.sandbox import Sandbox
from codeferry.values import Case

CASES = Path(__file__).resolve().parents[1] / "tests/languages/cases"
# One function of typical size, and its tests as MultiPL-E writes them. `$local` is a variable whose
# name differs in every program.
WORKLOADS = {
    name: workload
    for name in language_names()
    if (workload := read_yaml(CASES / f"{name}.yaml").get("benchmark"))
}
TESTS = 10
WARM_UP_PROGRAMS = 10
# The three ways take turns, so that a slow moment of the machine falls on them all.
ROUNDS = 3
SECONDS_PER_TURN = 1.0


@dataclass(frozen=True)
class Sample:
    task: Task
    code: str
    program: str


def measure(*names: str) -> list[dict[str, Any]]:
    rows = []
    for language in map(get_language, names or WORKLOADS):
        if missing := language.toolchain().missing:
            say(f"Not measured: {language.spec.title} needs {' and '.join(missing)} on the PATH")
            continue
        with Checker(SandboxSettings()) as warm:
            rows += compare(language, warm)
    return rows


def compare(language: Language, warm: Checker) -> Iterator[dict[str, Any]]:
    ways: dict[str, Callable[[Sample], bool]] = {
        "baseline": lambda sample: run_plainly(language, sample.program),
        "validate": lambda sample: warm.check(sample.task, sample.code).passed,
        "execute": lambda sample: warm.execute(language, sample.program).passed,
    }
    fresh = samples(language)
    for name, way in ways.items():
        for sample in islice(fresh, 1 if name == "baseline" else WARM_UP_PROGRAMS):
            way(sample)
    seconds: dict[str, list[float]] = {name: [] for name in ways}
    for _ in range(ROUNDS):
        for name, way in ways.items():
            seconds[name] += time_turn(way, fresh, SECONDS_PER_TURN)
    rates = {name: len(each) / sum(each) for name, each in seconds.items()}
    baseline = rates.pop("baseline")
    for name, rate in rates.items():
        yield {
            "work": f"{language.spec.title}, {name} (programs/s)",
            "baseline": round(baseline, 2),
            "ours": round(rate, 2),
            "ratio": round(rate / baseline, 2),
            "target": WORKLOADS[language.name]["target"],
        }


def time_turn(way: Callable[[Sample], bool], fresh: Iterator[Sample], least: float) -> list[float]:
    seconds: list[float] = []
    while sum(seconds) <= least:
        sample, started = next(fresh), time.perf_counter()
        if not way(sample):
            raise RuntimeError(f"this program should pass:\n{sample.program}")
        seconds.append(time.perf_counter() - started)
    return seconds


def run_plainly(language: Language, program: str) -> bool:
    """Outside any sandbox, so only for programs that are known to be harmless."""
    recipe = language.program
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, recipe.file).write_text(program)
        for how in (recipe.build, recipe.run):
            if how is None or how.command == "true":
                continue
            prepared = unconfined(language).prepared if "$prepared" in how.command else ""
            line = fill(how.command, language=str(language.folder), prepared=str(prepared))
            first, *others = shlex.split(line)
            command = [language.find_program(first) or first, *others]
            if subprocess.run(command, cwd=folder, capture_output=True).returncode:
                return False
    return True


@cache
def unconfined(language: Language) -> Sandbox:
    """What `prepare` leaves may hold paths, so a plain process cannot use the sandbox's."""
    return Sandbox(language.toolchain(), SandboxSettings(sandbox="none"))


def samples(language: Language) -> Iterator[Sample]:
    workload, draw = WORKLOADS[language.name], random.Random(0)
    for serial in count():
        inputs = [draw.choices(range(3), k=draw.randint(1, 8)) for _ in range(TESTS)]
        cases = [Case((each,), [len(list(run)) for _, run in groupby(each)]) for each in inputs]
        task = language.express("run_lengths", ["numbers"], cases)
        results = (language.literal(case.expected, task.signature.result) for case in cases)
        tests = "\n".join(
            fill(workload["test"], given=given, expected=expected)
            for (given,), expected in zip(task.calls, results, strict=True)
        )
        code = fill(workload["code"], local=f"lengths{serial}")
        unclosed = code.rstrip().removesuffix(workload.get("closing", ""))
        yield Sample(task, code, fill(workload["program"], code=unclosed, tests=tests))


if __name__ == "__main__":
    print(*measure(*sys.argv[1:]), sep="\n")
