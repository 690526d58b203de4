"""One real run, against a server with known replies, and its report."""

import csv
import re
import shutil
from dataclasses import dataclass
from html.parser import HTMLParser
from pathlib import Path

import pytest
from model_server import serve
from projects import Project

from codeferry.stages.report.command import report

MARKUP = "</pre></details><script>alert(1)</script><img src=x onerror='1'>&amp; {{ 7 * 7 }} -->"

# Each function leaves at another step, or has another kind of sample.
CORPUS = {
    "shapes.py": f'''
def double(n):
    """Twice the number. {MARKUP}"""
    return 2 * n

def larger(first, second):
    """The larger of two numbers."""
    if first > second:
        return first
    return second

def greet(name):
    """A greeting for this name."""
    return "Hello, " + name

def undocumented(n):
    return n

def ill_typed(n: int) -> str:
    """Says that it gives text, and does not."""
    return n
''',
    "copied/again.py": '''
def greet(name):
    """A greeting for this name."""
    return "Hello, " + name
''',
    "words.py": '''
def misjudged(words):
    """How many words there are."""
    return len(words)

def half_tested(text):
    """The text in capitals, but for a secret one."""
    if hash(len(text) * 7919) % 100003 == 77777:
        text = text[::-1]
        text = text.strip()
    return text.upper()
''',
    "old.py": "print 'Python 2'\n",
}
TESTS = {
    "double": "2) == 4\nassert double(5) == 10",
    "larger": "1, 2) == 2\nassert larger(4, 3) == 4",
    "greet": "'Ada') == 'Hello, Ada'",
    "misjudged": "['a']) == 7",
    "half_tested": "'a') == 'A'",
}
# In order of their sample numbers. The first round has two.
LUA = {
    "double": ["  return 2 * n\nend", "  return 2 * n\nend"],
    "larger": ["  return first\nend", "  return (\nend", "  return math.max(first, second)\nend"],
    "greet": ["  return name:nothing()\nend", f"  return [[{MARKUP}\x1b[2J]]\nend", "  return ..."],
}
CONFIG = {
    "corpus": "corpus",
    "languages": ["lua"],
    "decontaminate": ["demo/benchmark.jsonl"],
    "shards": 2,
    "tests": {"samples": 1, "rounds": []},
    "translation": {"samples": 3, "rounds": [2], "hopeless": 0},
}


@pytest.hookimpl(tryfirst=True)  # Before xdist reads the groups.
def pytest_collection_modifyitems(items):
    for item in items:
        if "real_run" in item.fixturenames:
            item.add_marker(pytest.mark.slow)
            item.add_marker(pytest.mark.xdist_group("report"))


def replier():
    left = {name: list(replies) for name, replies in LUA.items()}

    def reply(body, _number):
        name = re.findall(r"def (\w+)\(", body["prompt"])[0]
        return TESTS[name] if body["prompt"].endswith(f"assert {name}(") else left[name].pop(0)

    return reply


@pytest.fixture(scope="session")
def real_run(tmp_path_factory):
    """`said` is all that `codeferry run` printed."""
    project = Project(tmp_path_factory.mktemp("report"), dict(CONFIG), console=())
    for name, source in CORPUS.items():
        (file := project.folder / "corpus" / name).parent.mkdir(parents=True, exist_ok=True)
        file.write_text(source)
    with serve(replier()) as server:
        # Unless it streams, the server counts three tokens for every reply.
        project.config["model"] = server.settings(chat=False, concurrency=1, end_early=False)
        done = project.run()
    project.said = done.stdout + done.stderr
    return project


class Page(HTMLParser):
    def __init__(self, folder):
        super().__init__()
        self.folder, self.tags, self.text = folder, [], ""
        self.feed((folder / "report.html").read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attrs):
        self.tags.append((tag, dict(attrs)))

    def handle_data(self, data):
        self.text += data

    def columns(self, name, *columns):
        with (self.folder / f"report/{name}.csv").open(encoding="utf-8") as file:
            return [tuple(row[column] for column in columns) for row in csv.DictReader(file)]


@dataclass
class Folder:
    folder: Path
    markup = MARKUP

    def page(self):
        return Page(self.folder)

    def report(self):
        """Draws the page again, as an optional target does."""
        report(self.folder)
        return self.page()


@pytest.fixture
def empty(tmp_path):
    return Folder(tmp_path)


@pytest.fixture
def results(real_run, tmp_path):
    """A copy of the run's results folder, whose files have lost their dates."""
    ignore = shutil.ignore_patterns(".cache")
    source, copy = real_run.folder / "results", tmp_path / "results"
    return Folder(shutil.copytree(source, copy, ignore=ignore, copy_function=shutil.copy))
