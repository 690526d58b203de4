"""Every speed target in one table, each as a ratio to a baseline from the same run.

Usage: python benchmarks/speed.py [PART...]     (demo, real_programs, validation, ...)
"""

import importlib
import subprocess
import sys
import time
from pathlib import Path
from statistics import median

from codeferry.records import Row

PARTS = ["rounds", "demo", "real_programs"]
PARTS += ["validation", "python_tests", "dedup", "corpus", "generation", "start"]
HELP_SECONDS = 0.3


def start() -> list[Row]:
    def seconds() -> float:
        started = time.perf_counter()
        program = Path(sys.executable).with_name("codeferry")
        subprocess.run([program, "--help"], check=True, capture_output=True)
        return time.perf_counter() - started

    ours = median(seconds() for _ in range(9))
    figures = {"baseline": HELP_SECONDS, "ours": ours, "ratio": HELP_SECONDS / ours, "target": 1}
    return [{"work": "`codeferry --help` against its allowance (s)"} | figures]


def shown(figure: float) -> str:
    return f"{figure:,.0f}" if figure >= 100 else f"{figure:.3g}"


def main(parts: list[str]) -> None:
    rows = []
    try:
        for part in parts:
            print(f"Measuring {part}", file=sys.stderr)
            rows += start() if part == "start" else importlib.import_module(part).measure()
    finally:  # A part that fails, or Ctrl-C, does not take the earlier parts' figures with it.
        print_table(rows)


def print_table(rows: list[Row]) -> None:
    print("| Work | Baseline | Ours | Ratio | Target | Met |\n|---|--:|--:|--:|--:|---|")
    for row in rows:
        figures = " | ".join(shown(row[key]) for key in ("baseline", "ours", "ratio", "target"))
        print(f"| {row['work']} | {figures} | {'yes' if row['ratio'] >= row['target'] else 'no'} |")


if __name__ == "__main__":
    main(sys.argv[1:] or PARTS)
