"""`codeferry tabulate`."""

from collections.abc import Iterator
from pathlib import Path

from codeferry.config.options import Output
from codeferry.records import Row, read_csv, write_csv
from codeferry.stages.experiments.grades import style_rows
from codeferry.stages.experiments.groups import change_rows, mean_rows
from codeferry.stages.experiments.plan import Plan
from codeferry.stages.experiments.scores import arm_rows, remarks, yield_row

_KEY = ("model", "training_set", "language", "benchmark", "measure")
COLUMNS = (
    *("experiment", "model", "training_set", "language", "benchmark", "epoch", "measure"),
    *("value", "low", "high", "problems", "best", "last", "items", "tokens", "device_hours"),
    *("paper_value", "paper_epoch", "paper_place", "stand_in", "departures", "always_differs"),
)
SUMMARY_COLUMNS = (*_KEY, "base", "value", "epoch", "last", "paper_base", "paper_value", "stand_in")


def tabulate(plan: str, /, *, output: Output, summary: Path, figures: Path) -> None:
    """Write every measurement of an experiment, and print a summary in percent.

    Parameters
    ----------
    plan
        The experiment, as JSON.
    summary
        Where to write the untuned score, the best epoch's and the last epoch's, side by side.
    figures
        The papers' own figures.
    """
    planned, printed = Plan.model_validate_json(plan), _read_figures(figures)
    rows = [row for arm in planned.arms for row in arm_rows(planned, arm)]
    rows += [
        *change_rows(rows, planned.groups),
        *mean_rows(planned),
        *map(yield_row, planned.yields),
    ]
    rows += style_rows(planned)
    rows = [_completed(row, planned, printed) for row in rows]
    summarized = list(_summarized(rows))
    write_csv(summary, SUMMARY_COLUMNS, summarized)
    write_csv(output, COLUMNS, rows)
    print(_aligned(summarized))
    for remark in sorted(set(remarks(planned))):
        print(remark)
    if departures := sorted(
        {each for row in rows for each in row["departures"].split(", ")} - {""}
    ):
        print(f"Not a reproduction. It departs from the paper in: {', '.join(departures)}.")
    if planned.always_differs:
        print(f"With any config, it differs in: {'; '.join(planned.always_differs)}.")


def _key(row: Row) -> tuple[str, ...]:
    return tuple(row[column] or "" for column in _KEY)


def _read_figures(path: Path) -> dict[tuple[str, ...], Row]:
    return {
        _key(row): {
            "paper_value": round(float(row["value"]) / 100, 6),
            "paper_epoch": row["epoch"],
            "paper_problems": int(row["problems"]) if row["problems"] else None,
            "paper_place": f"{row['paper']} {row['version']}".strip() + f", {row['place']}",
        }
        for row in read_csv(path)
    }


def _completed(row: Row, plan: Plan, printed: dict[tuple[str, ...], Row]) -> Row:
    departures, figure = {*row["departures"], *plan.departures}, dict(printed.get(_key(row), {}))
    if figure.pop("paper_problems", None) not in (None, row.get("problems")):
        departures.add("number of problems")
        figure = {}
    # A paper reports its best epoch, unless its figure is marked as that of the last.
    if row.get("last" if figure.get("paper_epoch") == "last" else "best") is False:
        figure = {}
    marks = {
        "stand_in": bool(departures),
        "departures": ", ".join(sorted(departures)),
        "always_differs": "; ".join(plan.always_differs),
    }
    return dict.fromkeys(COLUMNS) | row | figure | marks | {"experiment": plan.name}


def _summarized(rows: list[Row]) -> Iterator[Row]:
    untuned = {_key(row): row for row in rows if not row["training_set"]}
    last = {_key(row): row["value"] for row in rows if row["last"]}
    published = {_key(row): row["paper_value"] for row in rows if row["paper_place"]}
    tuned = {row["model"] for row in rows if row["training_set"]}
    for row in rows:
        if row["best"] is not False and (row["training_set"] or row["model"] not in tuned):
            base = (
                untuned.get(_key(row | {"training_set": None}), {}) if row["training_set"] else {}
            )
            shares = {
                "base": base.get("value"),
                "value": row["value"],
                "last": last.get(_key(row)),
                "paper_base": base.get("paper_value"),
                "paper_value": published.get(_key(row)),
            }
            percents = {name: _percent(share) for name, share in shares.items()}
            yield {column: row.get(column) for column in SUMMARY_COLUMNS} | percents


def _percent(share: float | None) -> str | None:
    return None if share is None else f"{100 * share:.1f}"


def _aligned(rows: list[Row]) -> str:
    columns = [name for name in SUMMARY_COLUMNS if any(row[name] is not None for row in rows)]
    lines = [columns, *(["" if row[c] is None else str(row[c]) for c in columns] for row in rows)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    return "\n".join("  ".join(map(str.ljust, line, widths)).rstrip() for line in lines)
