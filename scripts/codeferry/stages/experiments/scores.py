"""The measurements of an experiment, as rows of its table."""

from collections.abc import Iterator
from itertools import product

from codeferry.errors import UserError
from codeferry.intervals import wilson_interval
from codeferry.languages.registry import score_remark
from codeferry.records import Row, counts_path, read_json, read_table
from codeferry.stages.experiments.plan import Arm, Plan, Yield


def best_epoch(plan: Plan, arm: Arm, language: str) -> int:
    """Only the first benchmark's smallest k chooses the epoch, so that the other scores are not
    biased by the choice."""

    def score(epoch: int) -> float:
        summary = plan.summary(arm.evaluated()[epoch], arm.pairs[language][0], language)
        return read_json(summary)["pass_at_k"][0]["estimate"]

    return max(arm.evaluated(), key=score)


def arm_rows(plan: Plan, arm: Arm) -> Iterator[Row]:
    spent = _spent_by_epoch(plan, arm) if arm.training_set else {0: {}}
    for language, benchmarks in arm.pairs.items():
        best = best_epoch(plan, arm, language)
        for benchmark in benchmarks:
            for epoch, name in arm.evaluated().items():
                summary = read_json(plan.summary(name, benchmark, language))
                row = subject_of(plan, arm, language, benchmark) | spent[epoch]
                if arm.training_set:
                    row |= {"best": epoch == best, "last": epoch == arm.epochs}
                for score in summary["pass_at_k"]:
                    yield row | {
                        "epoch": epoch,
                        "measure": f"pass@{score['k']}",
                        "value": score["estimate"],
                        "low": score["low"],
                        "high": score["high"],
                        "problems": summary["problems"],
                    }


def remarks(plan: Plan) -> Iterator[str]:
    for arm in plan.arms:
        for language, benchmarks in arm.pairs.items():
            for name, benchmark in product(arm.evaluated().values(), benchmarks):
                summary = read_json(plan.summary(name, benchmark, language))
                if remark := score_remark({"language": language} | summary):
                    yield f"In {language}: {remark}."


def subject_of(plan: Plan, arm: Arm, language: str, benchmark: str) -> Row:
    return {
        "model": arm.model,
        "training_set": arm.training_set,
        "language": language,
        "benchmark": benchmark,
        "departures": arm.departures + plan.benchmarks[benchmark] + _stopped_early(plan, arm),
    }


def _stopped_early(plan: Plan, arm: Arm) -> list[str]:
    """Training takes fewer steps than its settings say if more would break a mix's cap."""
    summary = read_json(plan.results / arm.name / "training.json") if arm.training_set else {}
    wanted = arm.epochs * (summary.get("settings", {}).get("steps_per_epoch") or 0)
    return ["number of training steps"] if summary.get("steps", 0) < wanted else []


def _spent_by_epoch(plan: Plan, arm: Arm) -> dict[int, Row]:
    folder = plan.results / arm.name
    items = read_json(folder / "training.json")["items"]
    return {
        step["epoch"]: {
            "items": items,
            "tokens": step["tokens"],
            "device_hours": step["device_seconds"] / 3600,
        }
        for step in read_table(folder / "loss.jsonl")
    }


def yield_row(translated: Yield) -> Row:
    """The share of functions with a passing translation, among those that the language holds."""
    tallies = [read_json(counts_path(table))["tallies"] for table in translated.tables()]
    total, solved = (
        sum(each.get(name, 0) for each in tallies) for name in ("functions", "functions solved")
    )
    if not total:
        raise UserError(f"{translated.folder}: no function was translated. Raise `share`.")
    low, high = wilson_interval(solved, total)
    return {
        "model": translated.model,
        "training_set": translated.variant,
        "language": translated.language,
        "benchmark": "translation",
        "measure": f"pass@{translated.samples}",
        "value": solved / total,
        "low": low,
        "high": high,
        "problems": total,
        "departures": translated.departures,
    }
