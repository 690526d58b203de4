"""The benchmarks take too long for CI, but must at least still find what they import."""

import runpy

import pytest
from support import ROOT, require

from codeferry.languages import get_language

FOLDER = ROOT / "benchmarks"
VALIDATION = runpy.run_path(str(FOLDER / "validation.py"))


@pytest.mark.parametrize("script", sorted(FOLDER.glob("*.py")), ids=lambda script: script.name)
def test_it_loads_and_says_what_it_measures(script, monkeypatch):
    monkeypatch.syspath_prepend(FOLDER)
    assert runpy.run_path(str(script))["__doc__"]


@pytest.mark.parametrize("name", VALIDATION["WORKLOADS"])
def test_a_languages_baseline_runs_outside_the_sandbox(name):
    language = get_language(name)
    require(not language.toolchain().missing, f"the toolchain of {name}")
    assert VALIDATION["run_plainly"](language, next(VALIDATION["samples"](language)).program)
