"""Nothing outside a language's folder, its cases and its container names it.

Comments and docstrings may, and so may the docs and the configs that list a paper's languages.
"""

import ast
import functools
import re

import pytest
from support import ROOT

from codeferry.languages import get_language, language_names

PRODUCT = ("Snakefile", "rules", "scripts", "envs", "slurm")
TESTS = ("tests", "benchmarks")
# The source of every translation, the shell of every script, and a letter of the drivers' reports.
MEAN_SOMETHING_ELSE = {"python", "bash", "d"}
# The demo has these, and installs them.
IN_THE_DEMO = {"lua", "racket", "ocaml", "julia", "r"}
# Tests of other parts need some language to show their point in.
EXAMPLES = {"cpp", "csharp", "go", "java", "javascript", "php", "ruby", "rust"}


@functools.cache
def names_in(file):
    """In Python, each text that is a name or a path. In any other file, each word."""
    text = file.read_text()
    if file.suffix != ".py":
        return set(re.findall(r"[\w+#]+", re.sub(r"(?m)(^|\s)#.*", "", text)))
    values = (node.value for node in ast.walk(ast.parse(text)) if isinstance(node, ast.Constant))
    words = (each for each in values if isinstance(each, str) and len(each.split()) == 1)
    return {part for word in words for part in re.split(r"[/.=,]", word)}


@functools.cache
def shared_files(places):
    own = [ROOT / "tests/languages/cases", *(get_language(n).folder for n in language_names())]
    found = (file for place in places for file in [ROOT / place, *(ROOT / place).rglob("*")])
    return [
        file
        for file in found
        if file.is_file()
        and file.suffix in ("", ".py", ".smk", ".yaml", ".sh")
        and not any(map(file.is_relative_to, own))
        and file.name != "test_folders.py"
    ]


def files_that_name(name, places):
    return [str(file.relative_to(ROOT)) for file in shared_files(places) if name in names_in(file)]


@pytest.mark.parametrize("name", sorted({*language_names()} - MEAN_SOMETHING_ELSE - IN_THE_DEMO))
def test_only_its_own_files_name_a_language(name):
    assert files_that_name(name, PRODUCT if name in EXAMPLES else PRODUCT + TESTS) == []


def test_a_name_is_found_in_python_and_in_a_script():
    found = files_that_name("lua", PRODUCT)
    assert {"scripts/codeferry/cli/new_language.py", "envs/install"} <= {*found}
