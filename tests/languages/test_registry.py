"""Finding a language, and adding one outside the package."""

import json
import os
import shutil
import sys

import pytest
from support import codeferry, refusal, require, run

from codeferry.errors import UserError
from codeferry.languages import get_language
from codeferry.runtime.parallel import map_in_threads
from codeferry.values import Case

FUNCTION = {"entrypoint": "f", "content": "def f(x): return [x]", "tests": ["assert f(1) == [1]"]}


@pytest.fixture
def moon(tmp_path):
    """A user's language, which starts as a copy of Lua."""
    lua = get_language("lua")
    require(not lua.toolchain().missing, "Lua")
    folder = shutil.copytree(lua.folder, tmp_path / "languages" / "moon")
    edit(folder / "language.yaml", "title: Lua", "title: Moon\ngrammar: lua")
    (tmp_path / "functions.jsonl").write_text(json.dumps(FUNCTION))
    return folder


def edit(file, old, new):
    assert old in file.read_text()
    file.write_text(file.read_text().replace(old, new))


@pytest.mark.parametrize(
    ("spelling", "name"), [("rkt", "racket"), ("ML", "ocaml"), ("jl", "julia"), ("R", "r")]
)
def test_other_spellings(spelling, name):
    assert get_language(spelling) is get_language(name)


def test_a_misspelt_language_gets_a_suggestion():
    with pytest.raises(UserError, match="racket"):
        get_language("rackt")


def test_a_folder_is_found_by_its_path_or_on_the_search_path(moon, tmp_path):
    searching = os.environ | {"CODEFERRY_LANGUAGES": str(moon.parent)}
    for name, environment in ((moon, None), ("Moon", searching)):
        done = codeferry(
            "conform", tmp_path / "functions.jsonl", "--language", name, env=environment
        )
        assert json.loads(done.stdout) == {"functions": 1, "expressible": 1, "correct": 1}


def test_verdicts_are_not_resumed_after_a_change_to_the_language_that_is_extended(moon):
    (dialect := moon.with_name("dialect")).mkdir()
    (dialect / "language.yaml").write_text(f"extends: {moon}\n")
    shutil.copy(moon / "driver.lua", dialect)
    script = (
        "from codeferry.checking import Checker\n"
        "from codeferry.config.sandbox import SandboxSettings\n"
        "from codeferry.languages import get_language\n"
        "with Checker(SandboxSettings()) as checker:\n"
        f"    print(checker.conditions(get_language({str(dialect)!r})))"
    )
    before = run(sys.executable, "-c", script).stdout
    assert run(sys.executable, "-c", script).stdout == before
    with (moon / "calls.j2").open("a") as template:
        template.write("-- edited\n")
    assert run(sys.executable, "-c", script).stdout != before


def test_conform_names_the_function_that_a_faulty_language_gets_wrong(moon, tmp_path):
    edit(moon / "language.yaml", 'list: "{$items}"', 'list: "{0, $items}"')
    assert "f: INCORRECT" in refusal("conform", tmp_path / "functions.jsonl", "--language", moon)


@pytest.mark.parametrize(
    ("file", "old", "new", "said"),
    [
        ("language.yaml", "extension:", "extention:", "extention"),
        ("language.yaml", "(?P<name>", "(?P<nam", "definition"),
        ("mock.j2", "{% endfor %}", "", "mock.j2"),
        ("calls.j2", "{{ name }}", "{{ nmae }}", "calls.j2"),
        ("hooks.py", "class Hooks", "class Other", "hooks.py"),
    ],
)
def test_a_mistake_in_the_folder_is_explained(moon, tmp_path, file, old, new, said):
    edit(moon / file, old, new)
    assert said in refusal("conform", tmp_path / "functions.jsonl", "--language", moon)


def test_a_warm_runtime_that_does_not_work_is_done_without(moon, tmp_path):
    (moon / "server.lua").write_text("error('not this version')")
    done = codeferry("conform", tmp_path / "functions.jsonl", "--language", moon)
    assert "runs cold" in done.stderr and "not this version" in done.stderr
    assert json.loads(done.stdout)["correct"] == 1


def test_julia_is_found_behind_the_launcher_of_juliaup(tmp_path, monkeypatch):
    launcher = tmp_path / "julialauncher"
    launcher.write_text("#!/bin/sh\nprintf /depot/julia-1.11/bin")
    launcher.chmod(0o755)
    (tmp_path / "julia").symlink_to(launcher)
    monkeypatch.setenv("PATH", str(tmp_path))
    assert str(get_language("julia").find_program("julia")) == "/depot/julia-1.11/bin/julia"


def test_threads_that_ask_at_once_get_the_same_language(tmp_path):
    folder = shutil.copytree(get_language("lua").folder, tmp_path / "slow")
    with (folder / "hooks.py").open("a") as hooks:
        hooks.write("import time; time.sleep(0.05)\n")
    assert len(set(map_in_threads(get_language, [str(folder)] * 4, jobs=4))) == 1


def test_a_dialect_keeps_the_file_names_that_its_driver_knows(tmp_path):
    for name, base in (("first", "lua"), ("second", tmp_path / "first")):
        (folder := tmp_path / name).mkdir()
        (folder / "language.yaml").write_text(f"extends: {base}\nextension: .{name}\n")
        dialect = get_language(str(folder))
        files = dialect.driver_files(dialect.express("f", ["x"], [Case((1,), 1)]), "")
        assert [*files, dialect.program.file] == ["translation.lua", "calls.lua", "program.lua"]


def test_a_prefix_that_a_hook_adds_too_is_written_once(tmp_path):
    (tmp_path / "language.yaml").write_text("extends: php\n")
    (tmp_path / "hooks.py").write_text(
        "from codeferry.languages import Language\n"
        "class Hooks(Language):\n"
        "    def parameter_name(self, name, taken):\n"
        "        return '$' + super().parameter_name(name, taken)\n"
    )
    task = get_language(str(tmp_path)).express("f", ["a_b", "aB"], [Case((1, 2), 1)])
    assert task.parameters == ["$aB", "$aBArg"]


def test_a_copy_of_a_language_does_not_take_its_source_files(moon, tmp_path):
    (tmp_path / "a.lua").write_text("x = 1")
    searching = os.environ | {"CODEFERRY_LANGUAGES": str(moon)}
    done = codeferry("density", tmp_path / "a.lua", env=searching)
    assert list(json.loads(done.stdout)) == ["lua"]
