"""CPU time and peak memory of a whole `codeferry run`, at a size and at ten times that size.

Usage: python benchmarks/whole_run.py [FUNCTIONS]     (the smaller size; default 2,000)

The functions are generated, and so are the stored replies: tests, and translations into Lua.
"""

import json
import os
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from random import Random

from footprint import Footprint, footprint

from codeferry.records import Row, counts_path, read_json, write_table

FUNCTIONS = 2_000
PER_FILE = 20
CONFIG = {
    "corpus": "corpus",
    "model": "replies.jsonl",
    "languages": ["lua"],
    "decontaminate": [str(Path(__file__).resolve().parents[1] / "demo/benchmark.jsonl")],
    # Strengthening would take ten times as long as the rest, and a second round a third longer.
    "tests": {"strengthen": False, "rounds": []},
}
# Python imports this as it starts, so every job notes what it and its children have cost.
SITECUSTOMIZE = """
import atexit, json, os, resource, sys

@atexit.register
def note():
    if sys.argv[0].endswith("codeferry/__main__.py") and sys.argv[1] not in ("run", "launch-jobs"):
        both = [resource.getrusage(who) for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN)]
        seconds = sum(each.ru_utime + each.ru_stime for each in both)
        megabytes = max(each.ru_maxrss for each in both) // 1024
        with open(os.path.join(os.path.dirname(__file__), "jobs.jsonl"), "a") as file:
            print(json.dumps([sys.argv[1], seconds, megabytes]), file=file)
"""


def example(number: int) -> tuple[str, list[Row]]:
    """A function, and the replies about it. Its words are drawn, so that deduplication keeps it."""
    random = Random(number)
    words = ["".join(random.choices("bdgklmprstvz", k=2)) + vowel for vowel in "aeiouy"]
    first, second, total, *about = (word + random.choice("bdgkmpz") for word in words)
    name = f"{about[0]}_{number}"
    factor, limit, offset = (random.randint(2, 999) for _ in range(3))
    source = (
        f"def {name}({first}: int, {second}: int) -> int:\n"
        f'    """The {" ".join(about)} of {first} and {second}."""\n'
        f"    {total} = {first} * {factor} + {second}\n"
        f"    return {total} - {offset} if {total} > {limit} else {total}\n"
    )
    tests = [f"1, 1000) == {factor + 1000 - offset}\n"]
    right, wrong = (
        f"  local {total} = {first} * {factor} + {second}\n"
        f"  if {total} > {limit} then\n    return {total} {sign} {offset}\n  end\n"
        f"  return {total}\nend\n"
        for sign in "-+"
    )
    # One function in ten fails three times before it passes.
    translations = [wrong, right, right] if number % 10 else [wrong, wrong, wrong, right]
    return source, [
        {"task": task, "entrypoint": name, "model": "mock", "replies": replies}
        for task, replies in [("tests", tests), ("translate/lua", translations)]
    ]


def write_inputs(folder: Path, functions: int) -> None:
    def replies() -> Iterator[Row]:
        for number in range(functions):
            source, rows = example(number)
            with (folder / f"corpus/part_{number // PER_FILE}.py").open("a") as file:
                file.write(f"{source}\n\n")
            yield from rows

    (folder / "corpus").mkdir()
    write_table(folder / "replies.jsonl", replies())
    (folder / "config.yaml").write_text(json.dumps(CONFIG))
    (folder / "hook").mkdir()
    (folder / "hook/sitecustomize.py").write_text(SITECUSTOMIZE)


def measured(functions: int) -> tuple[int, dict[str, Footprint]]:
    """How many items the run made, and the cost of each command over all its jobs."""
    with tempfile.TemporaryDirectory() as scratch:
        write_inputs(folder := Path(scratch), functions)
        os.environ["PYTHONPATH"] = os.pathsep.join([str(folder / "hook"), *sys.path[1:]])
        whole = footprint(["run", "--cores", "1"], folder)
        costs: dict[str, Footprint] = {}
        for line in (folder / "hook/jobs.jsonl").read_text().splitlines():
            command, seconds, megabytes = json.loads(line)
            spent, peak = costs.get(name := f"`{command}`", (0, 0))
            costs[name] = Footprint(spent + seconds, max(peak, megabytes))
        items = read_json(counts_path(folder / "results/dedup/lua/across.jsonl.gz"))["kept"]
        return items, costs | {"The whole run, with Snakemake": whole}


def main(functions: int = FUNCTIONS) -> None:
    (few, small), (many, large) = measured(functions), measured(10 * functions)
    print(f"{functions:,} functions gave {few:,} items, and {10 * functions:,} gave {many:,}.\n")
    print("| Jobs | CPU seconds | | Peak MB | |\n|---|--:|--:|--:|--:|")
    for name, cost in large.items():
        figures = zip(small[name], cost, (".1f", ","), strict=True)
        print(f"| {name} |", *(f"{a:{form}} | {b:{form}} |" for a, b, form in figures))


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
