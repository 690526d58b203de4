"""The demo, and a second run with nothing to do, against the last release's.

Usage: python benchmarks/demo.py [LANGUAGE ...]     (default: the demo's own)

The release comes from this repository's history, and runs on the libraries that are installed here.
"""

import compileall
import os
import resource
import subprocess
import sys
import sysconfig
import tempfile
import venv
from importlib.util import find_spec
from pathlib import Path

from codeferry.records import Row
from codeferry.runtime.progress import say

ROOT = Path(__file__).resolve().parents[1]
RELEASE = "ba41078"
IDLE_RUNS = 3


def measure(*languages: str) -> list[Row]:
    archive = subprocess.run(["git", "archive", RELEASE], cwd=ROOT, capture_output=True)
    if archive.returncode:
        say(f"Not measured: the demo needs the commit {RELEASE}, which this copy does not have")
        return []
    settings = [f"languages=[{','.join(languages)}]"] if languages else []
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        subprocess.run(["tar", "-x"], input=archive.stdout, cwd=folder, check=True)
        first_before, idle_before = runs(python_of_release(folder), settings)
    first, idle = runs(Path(sys.executable), settings)
    narrow, _ = runs(Path(sys.executable), [*settings, "tests={wide_tests: 0}"])
    works = [
        ("The demo (CPU-s)", first_before, first, 2),
        ("The same with no wide suite, as in the release (CPU-s)", first_before, narrow, 2),
        ("A run with nothing to do (CPU-s)", idle_before, idle, 1),
    ]
    return [
        {"work": work, "baseline": old, "ours": new, "ratio": old / new, "target": target}
        for work, old, new, target in works
    ]


def python_of_release(checkout: Path) -> Path:
    """In an environment that has our libraries, and the release's code in place of ours."""
    compileall.compile_dir(checkout / "scripts", quiet=2)
    venv.create(home := checkout / ".venv", symlinks=True)
    snakemake = find_spec("snakemake")
    assert snakemake and snakemake.origin
    paths = [checkout / "scripts", Path(snakemake.origin).parents[1]]
    packages = Path(sysconfig.get_path("purelib", "venv", {"base": str(home)}))
    (packages / "release.pth").write_text("".join(f"{path}\n" for path in paths))
    return home / "bin/python"


def runs(python: Path, settings: list[str]) -> tuple[float, float]:
    """The CPU seconds of a first run, and the fewest of the runs after it."""
    options = ["--config", *settings] if settings else []
    path = f"{os.environ['PATH']}{os.pathsep}{Path(sys.executable).parent}"
    with tempfile.TemporaryDirectory() as folder:

        def run() -> float:
            started = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
            command = [python, "-m", "codeferry", "run", *options]
            environment = os.environ | {"PATH": path}
            done = subprocess.run(command, cwd=folder, env=environment, capture_output=True)
            if done.returncode:
                sys.exit(done.stderr.decode())
            return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - started

        return run(), min(run() for _ in range(IDLE_RUNS))


if __name__ == "__main__":
    print(*measure(*sys.argv[1:]), sep="\n")
