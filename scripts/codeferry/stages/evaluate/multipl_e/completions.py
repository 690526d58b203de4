"""From a folder of MultiPL-E's completion files to its result files."""

import re
from collections.abc import Collection, Iterator, Sequence
from itertools import groupby
from pathlib import Path

from codeferry.checking import Checker
from codeferry.checking.early_exits import execute_with_tests
from codeferry.checking.programs import Execution
from codeferry.errors import UserError
from codeferry.languages import get_language, language_of
from codeferry.records import Row, read_json, write_json
from codeferry.runtime.progress import say
from codeferry.stages.evaluate.execute import executed
from codeferry.stages.evaluate.scores import SUMMARY_FILE, Scores, require_some_k

_COLUMNS = {"language": str, "prompt": str, "tests": str, "completions": list}
_ENDING = re.compile(r"(?<!\.results)\.json(\.gz)?$")
# No language has all of HumanEval or MBPP, but fewer problems than this are surely a subset.
_AT_LEAST = {"HumanEval_": 150, "mbpp_": 300}


def completion_folders(root: Path) -> dict[Path, list[Path]]:
    """The completion files in a folder or, if it has none, in each folder below it."""
    if not root.is_dir():
        cause = (
            "not a folder. Predictions need `--benchmark`." if root.exists() else "no such folder"
        )
        raise UserError(f"{root}: {cause}")
    for pattern in ("*.json*", "**/*.json*"):
        folders: dict[Path, list[Path]] = {}
        for file in filter(_holds_completions, sorted(root.glob(pattern))):
            folders.setdefault(file.parent, []).append(file)
        if folders:
            return folders
    raise UserError(f"{root}: no completion files (NAME.json.gz) in this folder")


def _holds_completions(file: Path) -> bool:
    return bool(_ENDING.search(file.name)) and file.name[0] != "." and file.name != SUMMARY_FILE


def score_completions(
    checker: Checker, files: Sequence[Path], output: Path, ks: Collection[int], jobs: int
) -> Scores:
    """Writes `NAME.results.json.gz` for each file."""
    scores = _survey(files, ks)
    remarks = (checker.score_remark(get_language(name)) for name in scores.language.split(", "))
    scores.remark = "; ".join(filter(None, remarks))

    def programs() -> Iterator[Row]:
        for file in files:
            problem = _read(file)
            for completion in problem.pop("completions"):
                program = f"{problem['prompt']}{completion}\n{problem['tests']}"
                yield {"language": problem["language"], "program": program, "of": (file, problem)}

    def execute(row: Row) -> Execution:
        tests = row["of"][1]["tests"]
        code = row["program"].removesuffix(f"\n{tests}")
        return execute_with_tests(checker, language_of(row), code, tests)

    runs = executed(checker, programs, output / "results", jobs, execute)
    for (file, problem), group in groupby(runs, lambda run: run[0]["of"]):
        results = [{"program": row["program"]} | result for row, result in group]
        write_json(output / f"{_stem(file)}.results.json.gz", problem | {"results": results})
        for result in results:
            scores.add(_stem(file), result["status"], result["status"] == "OK")
    return scores


def _survey(files: Sequence[Path], ks: Collection[int]) -> Scores:
    """Checks every file before anything runs, and says what would make the score mislead."""
    folder, languages, temperatures, counts = files[0].parent, set(), set(), {}
    for file in files:
        if _stem(file) in counts:
            raise UserError(f"{folder}: {_stem(file)} is here both as .json and as .json.gz")
        problem = _read(file)
        languages.add(language_of(problem).name)
        temperatures.add(str(problem.get("temperature")))
        counts[_stem(file)] = len(problem["completions"])
    if not any(counts.values()):
        raise UserError(f"{folder}: no problem has any completions")
    require_some_k(folder, ks, min(filter(None, counts.values())))
    if empty := [name for name, count in counts.items() if not count]:
        say(f"{folder}: these problems have no completions, and are left out: {', '.join(empty)}")
    for what, found in {"languages": languages, "temperatures": temperatures}.items():
        if len(found) > 1:
            say(f"{folder}: the score mixes {what}: {', '.join(sorted(found))}")
    usual = (n for start, n in _AT_LEAST.items() if all(name.startswith(start) for name in counts))
    temperature = _read(files[0]).get("temperature") if len(temperatures) == 1 else None
    return Scores(
        language=", ".join(sorted(languages)),
        at_least=max([len(counts), *usual]),
        provenance={"temperature": temperature},
    )


def _stem(file: Path) -> str:
    return _ENDING.sub("", file.name)


def _read(file: Path) -> Row:
    problem = read_json(file)
    for column, kind in _COLUMNS.items():
        if not isinstance(problem, dict) or not isinstance(problem.get(column), kind):
            raise UserError(f"{file}: not a completion file: it needs '{column}' ({kind.__name__})")
    if not all(isinstance(completion, str) for completion in problem["completions"]):
        raise UserError(f"{file}: each of the 'completions' must be text")
    try:
        language_of(problem)
    except UserError as error:
        raise UserError(f"{file}: {error}") from None
    return problem
