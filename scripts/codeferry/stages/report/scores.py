"""pass@k of every model that was evaluated."""

from pathlib import Path

from codeferry.languages.registry import score_remark
from codeferry.models.cut_off import cut_off_remark
from codeferry.records import Row, formats
from codeferry.records.formats import read_versioned
from codeferry.stages.report.blocks import Block, Column, Table, count, percent
from codeferry.stages.report.optional import EVALUATIONS, found

INTERVAL = [Column("low", "From", percent), Column("high", "To", percent)]
_COLUMNS = [
    Column("model", "Model"),
    Column("benchmark", "Benchmark"),
    Column("language", "Language"),
    Column("problems", "Problems", count),
    Column("samples", "Samples", count),
    Column("k", "k", count),
    Column("pass_at_k", "pass@k", percent, bar=True),
    *INTERVAL,
    Column("tokens", "Tokens", count),
    Column("remarks", "Remarks", wraps=True),
]
_NOTE = (
    "Unbiased estimates, for each k that has enough samples. From and To bound Wilson's 95% "
    "interval over problems."
)


def score_blocks(results: Path) -> list[Block]:
    summaries = (read_versioned(path, formats.SCORES) for path in found(results, EVALUATIONS))
    rows = [row for summary in summaries for row in _rows(summary)]
    return [Table("pass-at-k", "pass@k", _COLUMNS, rows, _NOTE)]


def _rows(summary: Row) -> list[Row]:
    common = {key: summary[key] for key in ("benchmark", "language", "problems")} | {
        "model": summary["name"] or summary["model"],
        "tokens": summary["tokens"] or None,
        "samples": summary["min_samples"],
        "remarks": "; ".join(_remarks(summary)),
    }
    return [common | score | {"pass_at_k": score["estimate"]} for score in summary["pass_at_k"]]


def _remarks(summary: Row) -> list[str]:
    model, cut_off = summary["model"] or "", cut_off_remark(summary)
    caveat = score_remark(summary)
    remarks = {
        # A checkpoint's folder ends in its name.
        model: model and summary["name"] and not model.endswith(summary["name"]),
        "stored replies": summary["stored"],
        f"a subset of {summary['benchmark_problems'] or 'the'} problems": summary["subset"],
        cut_off: cut_off,
        caveat: caveat,
    }
    return [remark for remark, applies in remarks.items() if applies]
