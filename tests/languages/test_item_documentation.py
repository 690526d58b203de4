"""An item's documentation follows its language's convention, and the item still passes."""

import re
import shutil
import textwrap

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from language_cases import cases_of

from codeferry.languages import get_language, language_names
from codeferry.languages.documentation import documented_signature
from codeferry.languages.documentation.comments import with_own_documentation
from codeferry.languages.prompts import translate_documentation
from codeferry.languages.replies.functions import from_chat
from codeferry.values import Function

DOCSTRING = """Check whether ``some_word`` is a str of more than `N` letters.

:param str some_word: The word.
:param N: The limit, or None. Defaults to 3.
:type N: int
:returns: True if it is long.
:raises ValueError: If it is empty.

>>> is_long("abcd", 3)
True
>>> is_long("untested", 1)
False
"""
# What would end a comment, or mean something in one, in any of the languages.
HOSTILE = [
    *(
        "*)",
        "(*",
        'one "',
        "]]",
        "a --[[",
        "|#",
        "#|",
        "#;",
        "$x $(y) $name",
        "*/ /*",
        "/**",
        '"""',
    ),
    *("{| {x|", "-} {-", "?> <?php", "C:\\users\\x \\u000a", "=# #=", "'\"' '", "a\rb\u2028c\x00"),
    *(
        "@deprecated {@code",
        "</summary> &",
        "]} {[",
        "```",
        "`*`/ `(`* `*/`",
        "é漢😀",
        "??/",
        "last\\",
    ),
]


def documented(language, docstring, header="is_long(some_word, N)", tests=("('abcd', 3) == True",)):
    """A mock translation as the model's reply leaves it, and then as an item."""
    name = header.partition("(")[0]
    function = Function.parse(f"def {header}:\n    {docstring!r}\n    return 1", name)
    task = language.task(function, [f"assert {name}{test}" for test in tests])
    prompted = translate_documentation(task, function.docstring, function)
    results = [language.literal(case.expected, task.signature.result) for case in task.cases]
    opening = language.documented(task, prompted)
    code = language.mock(task, results).replace(language.signature(task), opening, 1)
    return task, code, with_own_documentation(task, function, code, prompted)


@pytest.mark.parametrize("name", [name for name in language_names() if name != "python"])
def test_each_language_has_its_own_convention(name):
    language = get_language(name)
    *_, item = documented(language, DOCSTRING)
    wanted = cases_of(name)["documented"]
    assert textwrap.indent(wanted, language.spec.indent) in item


@pytest.mark.parametrize("name", language_names())
def test_a_function_without_a_translation_has_the_same_opening(name):
    language = get_language(name)
    task, _, item = documented(language, DOCSTRING)
    function = Function.parse(f"def is_long(some_word, N):\n    {DOCSTRING!r}", "is_long")
    opening = documented_signature(task, function)
    assert opening.startswith(language.spec.header)
    assert "The word." in opening
    assert all(line in opening for line in language.signature(task).splitlines())
    assert opening.removeprefix(language.spec.header) in item


def test_an_item_with_hostile_documentation_still_passes(checker, language):
    text = " ".join(HOSTILE)
    call = f"({text.replace(chr(0), '')!r}, 3)"
    lines = "\n".join(HOSTILE)
    docstring = (
        f"{text}\n\n{lines}\n\n:param some_word: {text}\n:param N: */\n:return: {text}\n\n"
        f">>> is_long('*/ *) \"\"\" $x', 3)\nTrue\n>>> is_long('a', 3)\nTrue\n"
        f">>> is_long{call}\nTrue"
    )
    tests = [f"{each} == True" for each in (call, '(\'*/ *) """ $x\', 3)', "('a', 3)")]
    task, code, item = documented(language, docstring, tests=tests)
    assert item and "é漢😀" in item
    assert item == code if language.name == "python" else ":param" not in item
    assert checker.check(task, item).passed, item


def test_a_chat_models_own_code_still_passes(checker, language):
    python = 'def is_even(x):\n    "Is it even?\\n\\n:param x: An int.\\n:param y: No."'
    function = Function.parse(python, "is_even")
    task = language.task(function, ["assert is_even(2) == True"])
    reply = cases_of(language.name)["passing"]["is_even"][0]
    code = from_chat(task, function.docstring, reply)
    item = with_own_documentation(task, function, code, function.docstring)
    if language.name == "python":
        assert item == code
    else:
        assert item and "Is it even?" in item and ":param" not in item
        assert checker.check(task, item).passed, item


PIECES = [
    *HOSTILE,
    *("\n", "\n\n", "\n    ", " ", ":", "::", "`", "``", "(", ")", "[", "N", "some_word", "list"),
    *(
        ":param ",
        "@param ",
        ":return",
        "Args:",
        "Returns",
        "\n-----\n",
        ">>> ",
        "is_long(",
        ".. a::",
    ),
    *("Parameters", "Example:", " -- ", "- ", "int", "text.", "'", "*"),
]


@settings(max_examples=300, derandomize=True, deadline=None)
@given(st.sampled_from(language_names()), st.lists(st.sampled_from(PIECES), max_size=25))
def test_any_docstring_can_be_rewritten_and_changes_only_comments(name, pieces):
    _, code, item = documented(get_language(name), "Text. " + "".join(pieces))
    assert item is not None, code


def test_code_stays_as_it_is_where_the_new_comment_would_be_none(tmp_path):
    folder = shutil.copytree(get_language("lua").folder, tmp_path / "lua")
    facts = folder / "language.yaml"
    facts.write_text(facts.read_text().replace('first_prefix: "--- "', 'first_prefix: "print"'))
    assert documented(get_language(str(folder)), DOCSTRING)[2] is None


@pytest.mark.parametrize("extends", [False, True])
def test_a_folder_without_a_convention_gets_plain_sentences(tmp_path, extends):
    folder = shutil.copytree(get_language("lua").folder, tmp_path / "lua")
    facts = folder / "language.yaml"
    own = re.sub(r"(?m)^documentation:\n(  .*\n)+", "", facts.read_text())
    facts.write_text('extends: lua\ncomment: {prefix: "-- "}\n' if extends else own)
    assert (
        "-- Check whether `some_word` is a string of more than `N` letters.\n"
        "--\n-- - some_word: The word.\n-- - N: The limit, or nil.\n"
        "--\n-- Returns true if it is long.\n"
        '--\n-- is_long("abcd", 3) gives true\n'
    ) in documented(get_language(str(folder)), DOCSTRING)[2]


def test_only_the_names_that_the_code_has_are_documented():
    language, function = (
        get_language("java"),
        Function.parse(
            'def add_up(first_x, second_x):\n    """:param first_x: One. :param second_x: Two."""',
            "add_up",
        ),
    )
    task = language.task(function, ["assert add_up(1, 2) == 3"])
    reply = "static int add_up(int first_x, int b) {\n    return first_x + b;\n}"
    item = with_own_documentation(task, function, from_chat(task, "Old.", reply), "Old.")
    assert re.findall("@param .*", item) == ["@param first_x One."]
