"""What the shared tests know of each language: `languages/cases/NAME.yaml`.

docs/adding-a-language.md lists the keys. Tests that suit one language alone are beside that file.
"""

import functools
from pathlib import Path

import pytest

from codeferry.languages import language_names
from codeferry.records import read_yaml
from codeferry.values import Case

FOLDER = Path(__file__).parent / "languages/cases"


@functools.cache
def cases_of(name):
    return read_yaml(FOLDER / f"{name}.yaml")


def cases_under(key):
    """By the name of each language that has the key."""
    return {name: cases_of(name)[key] for name in language_names() if key in cases_of(name)}


def only_in(*names):
    """Narrows the fixture `language`."""
    chosen = [pytest.param(name, marks=pytest.mark.xdist_group(name)) for name in names]
    return pytest.mark.parametrize("language", chosen, indirect=True)


def only_with(key):
    return only_in(*cases_under(key))


def add_one(language):
    return language.express("add_one", ["x"], [Case((1,), 2)])
