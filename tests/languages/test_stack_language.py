"""Skiff is a made-up stack language, written from the docs alone: its calls are postfix, its
comments are blocks, and its text stands between backquotes."""

import json
from pathlib import Path

import pytest
from projects import Project
from support import codeferry

SKIFF = Path(__file__).with_name("skiff")

# From a base model, without the example that followed it.
COUNT_ABOVE = """\
{~
  Count the numbers that are greater than limit.

  ( 1 5 9 ) 4 count-above gives 2
~}
:: count-above ( numbers limit )
  0 ->count
  numbers [ limit > [ count 1 + ->count ] [ ] choose ] walk
  count
;;
"""
# From a base model, with the one of its two helpers that it needs.
SQUARES = """\
{~
  Return the square of each number.
~}
:: squares ( numbers )
  ( numbers [ square ] walk )
;;

:: square ( n )
  n n *
;;
"""
# From a chat model, without its prose, its own comment and its example.
MIRRORED = """\
{~
  Return the text backwards.
~}
:: mirrored ( text )
  `` ->result
  text [ result + ->result ] walk
  result
;;
"""


def test_it_conforms_without_a_warning():
    done = codeferry("conform", "--language", SKIFF)
    assert json.loads(done.stdout) == {"functions": 12, "expressible": 8, "correct": 8}
    assert "NOT checked" not in done.stderr


@pytest.mark.slow
def test_only_its_right_replies_become_items(tmp_path):
    config = {
        "corpus": str(SKIFF / "inputs/corpus.py"),
        "model": str(SKIFF / "inputs/replies.jsonl"),
        "languages": [str(SKIFF)],
        "decontaminate": [],
        "tests": {"rounds": []},
        "translation": {"samples": 2, "rounds": []},
    }
    project = Project(tmp_path, config)
    project.run()

    # Both replies for is_multiple are wrong, and halved needs a float, which Skiff lacks.
    tested = {each["entrypoint"] for each in project.rows("functions/*.parquet")}
    assert tested == {"count_above", "squares", "mirrored", "is_multiple", "halved"}
    items = project.rows("datasets/skiff/*.parquet")
    assert sorted((each["entrypoint"], each["content"]) for each in items) == [
        ("count_above", COUNT_ABOVE),
        ("mirrored", MIRRORED),
        ("squares", SQUARES),
    ]
    failures = {each["failure"] for each in project.rows("datasets/skiff/preferences/*.parquet")}
    assert failures == {
        "( 5 1 ) 1 count-above must return 1, but it returns 2",
        "`abc` mirrored must return `cba`, but it fails: reverse is not defined",
        "( 1 3 ) squares must return ( 1 9 ), but it returns ( 2 6 )",
    }
