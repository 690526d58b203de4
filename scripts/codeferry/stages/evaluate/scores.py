"""pass@k with its interval, and the files that state it."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from math import comb, fsum
from pathlib import Path
from statistics import fmean

from codeferry.errors import UserError
from codeferry.intervals import wilson_interval
from codeferry.languages.registry import score_remark
from codeferry.models.cut_off import cut_off_remark
from codeferry.records import Row, formats, write_csv
from codeferry.runtime.progress import say

SUMMARY_FILE = "summary.json"

_CSV_COLUMNS = ("Dataset", "Pass@k", "Estimate", "NumProblems", "MinCompletions", "MaxCompletions")
# The workflow's rules give these. A command that is run by hand has none.
_PROVENANCE = ("name", "model", "chat", "stored", "benchmark", "temperature", "tokens", "cut_off")


def pass_at_k(samples: int, passed: int, k: int) -> float:
    """The chance that k of the samples, drawn without replacement, hold one that passed."""
    draws = comb(samples, k)
    return (draws - comb(samples - passed, k)) / draws


def require_some_k(source: Path, ks: Collection[int], fewest_samples: int) -> None:
    if min(ks) > fewest_samples:
        raise UserError(
            f"{source}: pass@{min(ks)} needs {min(ks)} samples of every problem, "
            f"and one has {fewest_samples}"
        )


@dataclass
class Scores:
    """The outcomes of one model on one benchmark in one language."""

    language: str
    # The size of the whole benchmark, and if that is not known, a size that it has at least.
    benchmark_problems: int | None = None
    at_least: int = 0
    provenance: Row = field(default_factory=dict)
    remark: str | None = None
    outcomes: Counter[str] = field(default_factory=Counter)
    passes: dict[str, list[bool]] = field(default_factory=lambda: defaultdict(list))
    # For each sample, the share of its tests that passed. MultiPL-E's programs do not tell.
    test_shares: dict[str, list[float]] = field(default_factory=lambda: defaultdict(list))

    def add(self, problem: str, outcome: str, passed: bool) -> None:
        self.outcomes[outcome] += 1
        self.passes[problem].append(passed)

    def summary(self, ks: Iterable[int]) -> Row:
        samples = list(map(len, self.passes.values()))
        fewest, ks = min(samples, default=0), sorted(set(ks))
        return {
            "format": formats.SCORES,
            **dict.fromkeys(_PROVENANCE) | self.provenance,
            "language": self.language,
            "problems": len(samples),
            "benchmark_problems": self.benchmark_problems,
            "subset": len(samples) < (self.benchmark_problems or self.at_least),
            "min_samples": fewest,
            "max_samples": max(samples, default=0),
            "pass_at_k": [self._estimate(k) for k in ks if k <= fewest],
            "refused_k": [k for k in ks if k > fewest],
            "tests_passed": self.tests_passed(),
            "outcomes": dict(sorted(self.outcomes.items())),
            "remark": self.remark,
        }

    def tests_passed(self) -> float | None:
        """Every problem weighs the same, however many tests and samples it has."""
        return fmean(map(fmean, self.test_shares.values())) if self.test_shares else None

    def _estimate(self, k: int) -> Row:
        values = [pass_at_k(len(passes), sum(passes), k) for passes in self.passes.values()]
        low, high = wilson_interval(fsum(values), len(values))
        return {"k": k, "estimate": fsum(values) / len(values), "low": low, "high": high}


def publish(summaries: Mapping[str, Row], output: Path) -> None:
    """Prints each data set's scores, and writes them as MultiPL-E's table."""
    rows = []
    for dataset, summary in summaries.items():
        sizes = [summary[key] for key in ("problems", "min_samples", "max_samples")]
        for score in summary["pass_at_k"]:
            cells = (dataset, score["k"], score["estimate"], *sizes)
            rows.append(dict(zip(_CSV_COLUMNS, cells, strict=True)))
            print(
                f"{dataset}: pass@{score['k']} {score['estimate']:.4f} "
                f"(95%: {score['low']:.4f} to {score['high']:.4f}) on {_extent(summary)}"
            )
        for remark in filter(None, [cut_off_remark(summary), score_remark(summary)]):
            print(f"{dataset}: {remark}")
        _explain_refusal(dataset, summary["refused_k"], summary["min_samples"])
    write_csv(output / "pass_at_k.csv", _CSV_COLUMNS, rows)


def _extent(summary: Row) -> str:
    count, whole = summary["problems"], summary["benchmark_problems"]
    if not summary["subset"]:
        return f"{count:,} problem{'s' * (count != 1)}"
    return f"a subset: {count:,} of the benchmark's {f'{whole:,} ' if whole else ''}problems"


def _explain_refusal(dataset: str, ks: Sequence[int], fewest: int) -> None:
    if ks:
        names = " or ".join(f"pass@{k}" for k in ks)
        say(f"{dataset}: no {names}, since a problem has only {fewest} sample{'s' * (fewest != 1)}")
