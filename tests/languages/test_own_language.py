"""Pebble is made up, has no grammar, and uses only what docs/adding-a-language.md describes."""

import json
import re
import shutil
from pathlib import Path

import pytest
from projects import Project
from support import ROOT, codeferry, refusal, require

from codeferry.checking.readiness import Arguments, echo_fault, reply_faults
from codeferry.config.section import Section
from codeferry.errors import Rejected, UserError
from codeferry.languages import get_language, spec
from codeferry.languages.guidance import guided
from codeferry.languages.prompts import Source, make_prompt
from codeferry.languages.replies.functions import from_chat
from codeferry.languages.syntax import free_line_starts, parses, strip_comments
from codeferry.records import read_table
from codeferry.stages.comments.drafts import Draft
from codeferry.stages.comments.styles import Style
from codeferry.values import Case

PEBBLE = Path(__file__).with_name("pebble")


def row(name, parameter, result, *tests):
    content = f'def {name}({parameter}):\n    """Compute {name}."""\n    return {result}\n'
    return {"entrypoint": name, "content": content, "tests": [f"assert {name}{t}" for t in tests]}


FUNCTIONS = [
    row("total", "xs", "sum(xs)", "([1, 2]) == 3", "([]) == 0"),
    row("is_big", "n", "n > 9", "(9) == False", "(10) == True"),
    row("shout", "text", "text.upper()", "('a') == 'A'"),
]
TOTAL = """\
  found <- 0
NOTE Add them up (one by one.
  each x in xs
    found <- plus(found, x)
  done
  give found
done

recipe plus(a, b) gives number
  give a + b
done

show total([1, 2])
"""
IS_BIG = "recipe is_big(n) gives truth\n  give n > 9\ndone\n"
REPLIES = [
    {"entrypoint": "total", "replies": ["  give 3\ndone", TOTAL]},
    {"entrypoint": "is_big", "chat": True, "replies": [f"So:\n```\n{IS_BIG}show is_big(1)\n```"]},
]


@pytest.fixture
def folder(tmp_path):
    return shutil.copytree(PEBBLE, tmp_path / "pebble")


def edit(file, old, new):
    assert old in file.read_text()
    file.write_text(file.read_text().replace(old, new))


def write_rows(file, rows):
    file.write_text("".join(json.dumps(each) + "\n" for each in rows))


@pytest.mark.slow
def test_it_makes_a_data_set_whose_items_then_serve_as_examples(folder, tmp_path):
    counts = json.loads(codeferry("conform", "--language", folder).stdout)
    assert counts == {"functions": 12, "expressible": 6, "correct": 6}

    write_rows(tmp_path / "functions.jsonl", FUNCTIONS)
    asked = {"task": "translate/pebble", "model": "model-written"}
    write_rows(tmp_path / "replies.jsonl", [asked | each for each in REPLIES])
    config = {"corpus": "functions.jsonl", "model": "replies.jsonl", "decontaminate": []}
    config |= {"languages": ["./pebble"], "translation": {"samples": 2, "rounds": []}}
    project = Project(tmp_path, config)
    project.run()
    items = {each["entrypoint"]: each["content"] for each in project.rows("datasets/*/*.parquet")}
    assert items.keys() == {"total", "is_big"}
    assert items["is_big"] == f"NOTE Compute `is_big`.\n{IS_BIG}"
    assert "recipe plus" in items["total"] and "show" not in items["total"]
    for flags in ([], ["--language", "pebble"]):
        story = codeferry("why", "is_big", *flags, cwd=tmp_path).stdout
        assert "\npebble\n" in story and "It is in the data set." in story
    advice = refusal("validate", "results/datasets/pebble", "-o", "verdicts.jsonl", cwd=tmp_path)
    assert "put it in CODEFERRY_LANGUAGES" in advice

    shutil.copy(tmp_path / "results/datasets/pebble/train-00000.parquet", folder / "items.parquet")
    edit(folder / "language.yaml", "title:", "examples: items.parquet\ntitle:")
    output = tmp_path / "prompts.jsonl"
    codeferry("prompts", tmp_path / "functions.jsonl", "--language", folder, "-o", output)
    total, is_big = read_table(output)
    for column in ("prompt", "instruction"):
        assert IS_BIG in total[column] and "found <- 0" not in total[column]
        assert "found <- 0" in is_big[column] and IS_BIG not in is_big[column]


def test_declarations_and_the_types_of_parameters_and_results_are_data():
    language = get_language(str(PEBBLE))
    assert language.signature(language.express("f", ["xs", "n"], [Case(([1], 2), [True])])) == (
        "recipe f(xs, n) gives fresh row of truth\n  xs is borrowed row of number\n  n is number\n"
    )


@pytest.mark.parametrize("value", [None, 0.5, "a", (1,), {1}, {1: 2}, [[None]]], ids=repr)
def test_a_value_without_a_literal_is_dropped_with_a_reason(value):
    with pytest.raises(Rejected, match="no literal for"):
        get_language(str(PEBBLE)).express("f", ["x"], [Case((value,), 1)])


def test_without_the_section_program_a_benchmark_says_so(checker):
    with pytest.raises(UserError, match=r"language\.yaml has no section `program`"):
        checker.execute(get_language(str(PEBBLE)), "show 1")


def test_the_declared_comments_serve_without_a_grammar(folder):
    block = 'grammar: null\ndoc_comment: {open: "NOTE[", close: "]"}\n# '
    edit(folder / "language.yaml", "grammar: ", block)
    grammar = get_language(str(folder)).spec.grammar
    code = 'NOTE[ a\nb ]\nshow "NOTE (" NOTE c\nNOTES <- f(\n1)\n'
    assert strip_comments(code, grammar) == 'show "NOTE ("\nNOTES <- f(\n1)\n'
    assert parses(code, grammar)
    assert not parses(code[:-2], grammar) and not parses('show "a\n', grammar)
    assert [code[at] for at in free_line_starts(code, grammar)] == list("NsN1")
    draft = Draft(code, Style(str(folder), grammar, "NOTE"))
    draft.add(4, "One.")
    assert draft.finish() == (code.replace("\n1)", "\nNOTE One.\n1)"), [5])


@pytest.mark.parametrize(
    "reply",
    [
        f"Here is what is_big does, as you asked.\n\n{IS_BIG}\nIt is true when n is over nine.",
        f"```\n{IS_BIG}```\nOr:\n```\nrecipe is_big(n) gives truth\n  when n > 9\n    give yes\n",
    ],
    ids=["without a fence", "a second version that is cut off"],
)
def test_replies_are_read_without_a_grammar(reply):
    task = get_language(str(PEBBLE)).express("is_big", ["n"], [Case((1,), False)])
    assert from_chat(task, "Big.", reply) == f"NOTE Big.\n{IS_BIG}"


def test_notes_come_first_in_both_prompts_and_only_if_they_are_set(folder):
    (folder / "manual.md").write_text("Blocks end in done.\n")
    edit(folder / "language.yaml", "title:", "notes: manual.md\ntitle:")
    plain, noted = get_language(str(PEBBLE)), get_language(str(folder))
    prompt = make_prompt(plain.express("f", ["x"], [Case((1,), 1)]), "", Source("Python", "f"))
    assert guided(plain, prompt) == prompt
    assert guided(noted, prompt).text == f"NOTE Blocks end in done.\n\n{prompt.text}"
    assert guided(noted, prompt).instruction.endswith(f"in done.\n\n{prompt.instruction}")


@pytest.mark.parametrize(
    ("file", "old", "new", "said"),
    [
        (
            "calls.j2",
            "arguments | join",
            "arguments | reverse | join",
            "back 1, but gave 3",
        ),
        ("language.yaml", "title:", 'stop: ["\\ndone"]\ntitle:', "a base model's reply, sample"),
        ("language.yaml", "'^recipe (?P", "'^task (?P", "`definition` does not find"),
        ("language.yaml", "grammar: {", "grammar: lua\n# {", "does not find this comment"),
        ("language.yaml", "title:", "documentation: {first_prefix: x}\ntitle:", "`documentation`"),
    ],
)
def test_conform_finds_what_would_spoil_a_run(checker, folder, file, old, new, said):
    edit(folder / file, old, new)
    language = get_language(str(folder))
    faults = [echo_fault(checker, task) for task in Arguments().echoes(language)]
    assert said in "".join(filter(None, [*faults, *reply_faults(checker, language)]))


def test_conform_says_when_a_comment_would_change_the_notes(checker, folder, capsys):
    (folder / "manual.md").write_text("Blocks end in done.\n")
    edit(folder / "language.yaml", '"NOTE "}', '"NOTE ", escapes: {end: e-nd}}\nnotes: manual.md')
    assert list(reply_faults(checker, get_language(str(folder)))) == []
    assert "gets manual.md as a comment" in capsys.readouterr().err


def test_a_grammar_that_does_not_exist_is_refused_at_once(folder):
    edit(folder / "language.yaml", "grammar: {", "grammar: pebbles\n# {")
    with pytest.raises(UserError, match="no grammar named 'pebbles'"):
        get_language(str(folder))


def test_a_new_language_conforms_from_the_start_and_overwrites_nothing(tmp_path):
    require(not get_language("lua").toolchain().missing, "Lua")
    advice = codeferry("new-language", "moon", "--like", "lua", cwd=tmp_path).stderr
    assert "codeferry conform --language ./moon" in advice
    done = codeferry("conform", "--language", "./moon", cwd=tmp_path)
    assert json.loads(done.stdout)["correct"] == 12 and "NOT checked" not in done.stderr
    assert done.stderr.endswith("Moon conforms.\n")
    assert (tmp_path / "moon/moon.def").exists()
    assert get_language(str(tmp_path / "moon")).spec.title == "Moon"
    assert "exists already" in refusal("new-language", "moon", cwd=tmp_path)


def test_the_guide_has_pebbles_facts_and_every_key():
    guide = (ROOT / "docs/adding-a-language.md").read_text()
    assert (PEBBLE / "language.yaml").read_text().partition("\n")[2] in guide
    quoted = set(re.findall(r"\w+", " ".join(re.findall(r"`[^`\n]+`|^\w+:", guide, re.M))))
    sections = (each for each in vars(spec).values() if isinstance(each, type))
    keys = {key for each in sections if issubclass(each, Section) for key in each.model_fields}
    assert keys - quoted == set()
