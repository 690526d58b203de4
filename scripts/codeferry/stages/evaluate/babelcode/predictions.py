"""From BabelCode's predictions to its `pred_results.jsonl` and `metrics.json`."""

import functools
from collections import Counter
from collections.abc import Collection, Iterator
from pathlib import Path

from codeferry.checking import Checker, Verdict
from codeferry.checking.once import once_each
from codeferry.errors import Rejected, UserError
from codeferry.languages import Language, language_of
from codeferry.records import Row, checksum, digest, read_table, table_writer, write_json
from codeferry.stages.evaluate.babelcode.imports import with_imports
from codeferry.stages.evaluate.babelcode.metrics import Metrics, result_columns
from codeferry.stages.evaluate.babelcode.questions import Question, read_questions
from codeferry.stages.evaluate.scores import Scores, require_some_k


def score_predictions(
    checker: Checker, table: Path, benchmark: Path, output: Path, ks: Collection[int], jobs: int
) -> list[Scores]:
    """The scores of each language. A question that one cannot express does not count in it."""
    rows = {row["qid"]: row for row in read_questions(benchmark)}
    questions = checksum(benchmark)

    @functools.cache
    def question(qid: str) -> Question:
        if qid not in rows:
            raise UserError(f"{table}: {benchmark} has no question '{qid}'")
        try:
            return Question.from_row(rows[qid])
        except Rejected as why:
            raise UserError(f"{benchmark}, question '{qid}': {why}") from None

    def read() -> Iterator[Row]:
        for row in read_table(table, {"qid": object, "language": str, "code": str}, language_of):
            yield row | {"qid": str(row["qid"])}

    def identify(row: Row) -> str:
        question(row["qid"])
        conditions = checker.conditions(language_of(row))
        return digest(conditions, questions, row["qid"], row["code"], _entry(row))

    def run(row: Row) -> Row:
        asked = question(row["qid"])
        return result_columns(_verdict(checker, asked, row), asked.cases)

    samples = Counter((language_of(row), row["qid"]) for row in read())
    if not samples:
        raise UserError(f"{table}: no predictions")
    require_some_k(table, ks, min(samples.values()))
    metrics: dict[Language, Metrics] = {}
    numbers: Counter[tuple[Language, str]] = Counter()
    with table_writer(results := output / "pred_results.jsonl") as write:
        for row, result in once_each(read, identify, run, beside=results, jobs=jobs):
            language, qid = language_of(row), row["qid"]
            write({"id": numbers[language, qid]} | row | result)
            numbers[language, qid] += 1
            if language not in metrics:
                scores = Scores(language.name, len(rows), remark=checker.score_remark(language))
                metrics[language] = Metrics(row["language"], scores)
            metrics[language].add(rows[qid], result)
    entries = (entry for each in metrics.values() for entry in each.entries(ks))
    write_json(output / "metrics.json", dict(entries))
    return [each.scores for each in metrics.values()]


def _entry(row: Row) -> tuple[str | None, str | None]:
    """The function and the class to call, under their present column names or the older ones."""
    function = row.get("entry_fn_name") or row.get("entry_point")
    return function, row.get("entry_cls_name") or row.get("class_name")


def _verdict(checker: Checker, question: Question, row: Row) -> Verdict:
    try:
        task = question.task(language_of(row))
    except Rejected as why:
        return Verdict.inexpressible(why, len(question.cases))
    function, class_name = _entry(row)
    if class_name and task.language.spec.enclosure:
        function = f"{class_name}.{function or task.name}"
    return checker.check(task, _whole_file(task.language, row["code"]), name=function)


def _whole_file(language: Language, code: str) -> str:
    """BabelCode puts a prediction below a header of its own, so one may come without."""
    if language.name == "python":
        return with_imports(code)
    if language.spec.enclosure:
        return language.enclosed(code)
    present = code.splitlines()
    missing = (line for line in language.spec.header.splitlines() if line and line not in present)
    return language.completed("".join(f"{line}\n" for line in missing) + code)
