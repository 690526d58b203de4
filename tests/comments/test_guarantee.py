"""Whatever the model replies, the file gains comments and nothing else."""

import ast
import glob
import itertools
import shutil
import sysconfig
from functools import cache
from pathlib import Path

import numpy
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from language_cases import cases_of
from support import require, run

from codeferry.errors import Rejected
from codeferry.languages import get_language, language_names
from codeferry.languages.syntax import parses, source_language, strip_comments
from codeferry.stages.comments.drafts import Draft, without_added
from codeferry.stages.comments.styles import Style, style_of

# For each language: real files from installed packages, and a program full of places that can take
# no comment. Run by `command`, it prints the lines a and b.
LANGUAGES = {name: cases_of(name)["commented"] for name in language_names()}

# Each would break a program if it got out of its comment, or if a compiler obeyed it.
HOSTILE = [
    *(f"x{end}) (" for end in ["\n", "\r", "\0", "\f", "\x1a", "\x85", "\u2028", "\u2029"]),
    *(f"x {mark} ) (" for mark in ["*/", "*)", "?>", "]]", "=#", "|#", "-}", "\\u000a", "\\uu0d"]),
    *(f"x {mark}" for mark in ["\\", "\\ ", "\\\\", "??/", "\\ ??/ \\", "/*", "(*", "{-", "#|"]),
    *(f"x {mark} y" for mark in ['"', "'", '"""', "{|", "{a|", "`", "\ufeff", "\u202e", "\ud800"]),
    *["/ doc", "! doc", "* doc", "| doc", "^ doc", "[[ x", "= x", "; x", "[Attribute]", "é"],
    *["coding: nothing", "-*- coding: nothing -*-", "frozen_string_literal: true", "type: ) ("],
    *["+build ignore", "go:build ignore", "@ts-expect-error", "@dart=1.0", "#cgo nothing"],
]
FRAGMENTS = st.one_of(
    st.sampled_from(HOSTILE), st.text("\\\"'`*/()[]{}|#?>-=@:u x", max_size=6), st.text(max_size=4)
)


def installed_files(language, patterns):
    program = language.find_program(language.spec.programs[0]) or "/usr/bin/missing"
    places = {
        "stdlib": sysconfig.get_path("stdlib"),
        "packages": Path(numpy.__file__).parents[1],
        "toolchain": Path(program).resolve().parents[1],
    }
    patterns = [pattern.format(**places) for pattern in patterns]
    found = (Path(name) for each in patterns for name in glob.glob(each, recursive=True))  # noqa: PTH207
    small = (path for path in sorted(found) if 300 < path.stat().st_size < 6000)
    return (path.read_bytes().decode(errors="replace") for path in small)


@cache
def real_files(language):
    facts = LANGUAGES[language]
    if "files" in facts:
        texts = installed_files(get_language(language), facts["files"])
    else:
        texts = itertools.chain([facts["program"]], *cases_of(language)["passing"].values())
    if facts.get("expand tabs"):
        texts = (text.expandtabs() for text in texts)
    grammar = source_language(language).grammar
    files = list(itertools.islice((text for text in texts if parses(text, grammar)), 60))
    require(len(files) >= 5, f"the {language} files that its cases name under `commented`")
    return files


def assert_only_comments_were_added(row, original):
    lines = row["content"].split("\n")
    kept = [line for number, line in enumerate(lines, 1) if number not in row["added_lines"]]
    assert "\n".join(kept).encode() == original.encode()
    grammar = source_language(row["language"]).grammar
    assert strip_comments(row["content"], grammar).split() == (
        strip_comments(original, grammar).split()
    )
    if row["language"] == "python":
        trees = (ast.parse(text.encode()) for text in (row["content"], original))
        assert len(set(map(ast.dump, trees))) == 1


@pytest.mark.parametrize("language", LANGUAGES)
@settings(max_examples=15)
@given(
    number=st.integers(0, 999),
    saved=st.sampled_from([str, str.rstrip, lambda code: code.replace("\n", "\r\n")]),
    words=st.lists(st.lists(FRAGMENTS, max_size=3).map("".join), min_size=1, max_size=8),
    starts=st.lists(
        st.sampled_from(["{}", " {}", "{}*", "{}\n", "", "\t", "x", "```"]), max_size=4
    ),
)
def test_real_files_with_hostile_replies(write, language, number, saved, words, starts):
    files = real_files(language)
    code = saved(files[number % len(files)].replace("\r\n", "\n"))
    words, starts = itertools.cycle(["plain", *words]), itertools.cycle(["{}", *starts])

    def respond(request):
        return next(words) if request.stop else next(starts).format(style_of(language).opening)

    [row] = write([{"language": language, "content": code}], respond, max_lines=2)
    if parses(code, source_language(language).grammar):
        # The last check, which takes a whole file's comments away, must not have been needed.
        assert row["outcome"] == "commented", row["outcome_detail"]
        assert row["added_lines"] or not Draft(code, style_of(language)).places
    assert_only_comments_were_added(row, code)


@pytest.mark.parametrize("language", LANGUAGES)
def test_the_real_toolchain_sees_only_comments(language, tmp_path):
    facts = LANGUAGES[language]
    draft = Draft(facts["program"], style_of(language))
    for place, words in itertools.product(draft.places, HOSTILE):
        draft.add(place, words)
        draft.add(place, f"{words}{place}{words}")
    content, added = draft.finish()
    assert len(added) > len(HOSTILE)
    row = {"language": language, "content": content, "added_lines": set(added)}
    assert_only_comments_were_added(row, facts["program"])
    if command := facts.get("command"):
        require(shutil.which(command.split()[0]), command.split()[0])
        name = next(word for word in command.split() if word.startswith("main."))
        (tmp_path / name).write_text(content)
        assert run("sh", "-c", command, cwd=tmp_path).stdout.split() == ["a", "b"]


@pytest.mark.parametrize(
    ("language", "marked"),
    [
        ("python", '#!/bin/py\n# coding: utf-8\n\n»x = 1 - \\\n  2\n»y = """\n"""\n»f(\n»1\n)'),
        ("python", '»def f():\n    """Doc."""\n»    a()\n    # Said.\n    b()  # Too.\n»    c()\n'),
        ("python", "\ufeffx = 1\n»y = 2\n"),
        ("go", "»package a\n//go:embed x\nvar s string\n»func f() {\n}\n"),
        ("go", 'package a\nimport "C"\n»var x = 1\n'),
        ("lua", "»if x then\n»  f()\nend\n"),
        ("racket", "»#lang at-exp racket\n@f{a\nb}\n"),
    ],
)
def test_the_lines_that_the_model_is_asked_about(language, marked):
    places = [at for at, line in enumerate(marked.split("\n")) if line.startswith("»")]
    assert Draft(marked.replace("»", ""), style_of(language)).places == places


@pytest.mark.parametrize(
    ("words", "comment"),
    [
        (' Add 1 to `x` (see a/b): it\'s "fine".', 'Add 1 to `x` (see a/b): it\'s "fine".'),
        ("Note: the encoding: UTF-8", "Note: the encoding - UTF-8"),
        ("type: int", "type - int"),
        ("Output: 3", "Output - 3"),
        ("Use @jsx h", "Use jsx h"),
        ("See <auto-generated>", "See auto-generated>"),
        ("déjà vu", "deja vu"),
        ("noqa", None),
        ("prettier-ignore", None),
        ("-----", None),
    ],
)
def test_words_are_kept_and_directives_are_not(words, comment):
    line = Draft("  x = 1\r\n", style_of("lua")).add(0, words)
    assert line == (f"  -- {comment}\r\n" if comment else "")


def test_a_file_that_is_not_ascii_takes_any_letter():
    assert Draft("x = 'é'\n", style_of("python")).add(0, "déjà") == "# déjà\n"


@pytest.mark.parametrize(("opening", "place"), [("", 0), ("#", 1), ("pass #", 0)])
def test_the_parser_has_the_last_word(opening, place):
    draft = Draft('x = """\n"""\n', Style("python", "python", opening))
    draft.add(place, "word")
    with pytest.raises(Rejected, match="code changed"):
        draft.finish()


@pytest.mark.parametrize(
    ("language", "code"),
    [("go", "// \ud800\npackage a\n\nvar x = 1\n"), ("python", "'\ud800'\nx = 1\n")],
)
def test_half_a_surrogate_pair_is_kept(write, language, code):
    def respond(request):
        assert (request.prompt + request.opening).encode()
        return "word" if request.stop else style_of(language).opening

    [row] = write([{"language": language, "content": code}], respond)
    assert len(row["added_lines"]) == 1
    assert without_added(row["content"], row["added_lines"]) == code
