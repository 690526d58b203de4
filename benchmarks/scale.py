"""CPU time and peak memory of each CPU step, on installed Python code and on ten times as much.

Usage: python benchmarks/scale.py [FILES]     (the smaller size; default 500)

No model is asked. In place of its tests, each function is called on a few plain values, and test
generation repairs the expected results. In place of its translations there are Lua mocks, two in
three of which return the expected values.
"""

import ast
import sys
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

from corpus import copy_installed_code
from footprint import footprint

from codeferry.checking.functions import WIDE_COLUMNS, task_of
from codeferry.languages import get_language
from codeferry.records import Row, counts_path, read_json, read_table, write_table
from codeferry.stages.report.results import Layout

FILES = 500
SAMPLES = 50
ARGUMENTS = ["3", "'two words'", "[3, 1, 2]", "['a', 'b']", "{'a': 1}"]
BENCHMARK = Path(__file__).parents[1] / "demo/benchmark.jsonl"
ONE_CORE = "--jobs 1"
LAYOUT = Layout(
    corpus="installed",
    languages=["lua"],
    **dict.fromkeys(["test_rounds", "translation_rounds"], ("1",)),
    **dict.fromkeys(["parts", "shards", "groups"], ("000",)),
)

# A command, and the number of rows that it takes.
Step = tuple[str, int]
Replier = Callable[[Row], list[str]]


def steps(folder: Path, files: int) -> Iterator[Step]:
    """Each must have run before the next is asked for."""

    def table(name: str) -> str:
        return f"{name}/000.jsonl.gz"

    def rows(name: str) -> int:
        return read_json(counts_path(folder / table(name)))["kept"]

    def step(command: str, source: str, target: str, more: str = "") -> Step:
        return f"{command} {table(source)} -o {table(target)} {more}", rows(source)

    def asked(source: str, round_: str, samples: int, reply: Replier) -> Iterator[Step]:
        command = "request-tests" if round_.startswith("tests") else "request-translations"
        yield step(command, source, f"{round_}/requests", f"--first-sample 0 --samples {samples}")
        stored = (
            {"task": row["task"], "id": row["id"], "model": "mock", "replies": reply(row)}
            for row in read_table(folder / table(f"{round_}/requests"))
        )
        write_table(folder / "stored.jsonl", stored)
        flags = f"-o {round_}/replies/000 --model stored.jsonl --journal journal"
        yield f"generate {table(f'{round_}/requests')} {flags}", rows(source) * samples

    lua, round_ = "translations/lua", "translations/lua/round-1"
    yield f"density code {ONE_CORE}", files
    yield f"extract-part code -o {table('corpus/extracted')} {ONE_CORE}", files
    yield step("shard", "corpus/extracted", "corpus/sharded")
    yield step("filter", "corpus/sharded", "corpus/filtered", f"--benchmarks b.jsonl {ONE_CORE}")
    flags = f"-o corpus/distinct --threshold 0.9 {ONE_CORE}"
    yield f"dedup-sources {table('corpus/filtered')} {flags}", rows("corpus/filtered")
    yield from asked("corpus/distinct", "tests/round-1", len(ARGUMENTS), mock_tests)
    flags = f"-o {table('tests/measured')} --right-assertions 0 {ONE_CORE}"
    inputs = f"{table('corpus/distinct')} {table('tests/round-1/replies/000')}"
    yield f"measure-tests {inputs} {flags}", rows("corpus/distinct")
    flags = f"-o {table('tests/tested')} --line-coverage 0"
    yield f"select-tested {table('tests/measured')} {flags}", rows("corpus/distinct")
    yield step("prompts", "tests/tested", f"{lua}/prompts", "--language lua")
    forget_wide_suites(folder / table(f"{lua}/prompts"))
    yield from asked(f"{lua}/prompts", round_, SAMPLES, mock_translations)
    samples = SAMPLES * rows(f"{lua}/prompts")
    flags = f"-o {table(f'{round_}/candidates')} --language lua {ONE_CORE}"
    yield f"check-translations {table(f'{round_}/replies/000')} {flags}", samples
    inputs = f"{table(f'{lua}/prompts')} {table(f'{round_}/candidates')}"
    yield f"collect-translations {inputs} -o {table(f'{lua}/items')} {ONE_CORE}", samples
    yield step("dedup-prompts", f"{lua}/items", "within", ONE_CORE)
    # Mocks are so alike that few would be left, so the steps below all get every passing one.
    items, passing = table(f"{lua}/items"), rows(f"{lua}/items")
    yield f"dedup-across {items} -o distinct.jsonl.gz {ONE_CORE}", passing
    yield f"dedup-prompts {items} -o {table('dedup/lua/within')} --method none", 0
    yield f"dedup-across {items} -o dedup/lua/across.jsonl.gz --method none", 0
    yield f"export {items} -o datasets/lua --language lua", passing
    yield f"mix-pool datasets/lua -o {table('pool')} --language lua", passing
    yield step("mix", "pool", "mix", "--shares mixes/natural.shares.json")
    yield f"report . --layout {LAYOUT.model_dump_json()}", passing


def forget_wide_suites(prompts: Path) -> None:
    """A mock knows only the tests' answers, so the wide suite would refuse every one."""
    rows = [row | dict.fromkeys(WIDE_COLUMNS) for row in read_table(prompts)]
    write_table(prompts, rows)


def mock_tests(row: Row) -> list[str]:
    definitions = (n for n in ast.parse(row["content"]).body if isinstance(n, ast.FunctionDef))
    parameters = {each.name: each.args for each in definitions}[row["entrypoint"]]
    needed = len(parameters.posonlyargs + parameters.args) - len(parameters.defaults)
    return [f"{', '.join([argument] * needed)}) == 0\n" for argument in ARGUMENTS]


def mock_translations(row: Row) -> list[str]:
    _, task = task_of(row, lua := get_language("lua"))
    results = [lua.literal(case.expected, task.signature.result) for case in task.cases]
    right = "".join(f"\n  if calls == {n} then return {r} end" for n, r in enumerate(results, 1))
    return [
        f"\n  local sample = {sample}\n  calls = (calls or 0) + 1{right if sample % 3 else ''}\nend"
        for sample in range(SAMPLES)
    ]


def measured(files: int) -> Iterator[tuple[str, int, float, int]]:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        copy_installed_code(folder / "code", files)
        (folder / "b.jsonl").symlink_to(BENCHMARK)
        for command, rows in steps(folder, files):
            words = command.split()
            cost = footprint(words, folder)
            if rows:
                yield words[0], rows, *cost


def main(files: int = FILES) -> None:
    pairs = list(zip(list(measured(files)), measured(10 * files), strict=True))
    print("| Step | Rows in | | CPU seconds | | Peak MB | |\n|---|--:|--:|--:|--:|--:|--:|")
    for (name, *small), (_, *large) in pairs:
        figures = zip(small, large, (",", ".1f", ","), strict=True)
        print(f"| `{name}` |", *(f"{a:{form}} | {b:{form}} |" for a, b, form in figures))


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
