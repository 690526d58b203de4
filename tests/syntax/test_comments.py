import ast
import inspect
import io
import re
import textwrap
import tokenize

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from language_cases import cases_under

from codeferry.errors import UserError
from codeferry.languages.syntax import comment_spans, parses, strip_comments

# Every comment is between « and ».
MARKED = cases_under("marked comments") | {
    # A grammar that has no syntax.yaml.
    "kotlin": 'val s = "// x" «// a»\n',
}


@pytest.mark.parametrize("grammar", MARKED)
def test_comments_are_found_and_nothing_else(grammar):
    code = re.sub("[«»]", "", MARKED[grammar])
    found = [code[start:end] for start, end in comment_spans(code, grammar)]
    assert found == re.findall("«(.*?)»", MARKED[grammar], re.DOTALL)


@pytest.mark.parametrize("grammar", MARKED)
def test_stripping_leaves_all_the_code(grammar):
    stripped = strip_comments(re.sub("[«»]", "", MARKED[grammar]), grammar)
    assert stripped.split() == re.sub("(?s)«.*?»", " ", MARKED[grammar]).split()
    assert parses(stripped, grammar)


@pytest.mark.parametrize(
    ("grammar", "code", "stripped"),
    [
        ("lua", "-- a\nx = 1 -- b\r\n  -- c\n\ny = 2\n-- d", "x = 1\r\n\ny = 2\n"),
        ("cpp", "/* a */ /* b */\nint/**/x;", "int    x;"),
        ("javascript", "return /*\n*/ 1", "return   \n   1"),
        ("python", 'def f():\n    "a"\n    "b"\n', "def f():\n    pass\n"),
        ("python", 'def f():\n    "a"; return 1\n', "def f():\n    pass; return 1\n"),
        ("python", 'class A: "a" # b\n', "class A: pass\n"),
        ("python", '"""a"""\n', ""),
        ("python", '"a", "b"\n"c".strip()\n', '"a", "b"\n"c".strip()\n'),
        ("python", "x = '\ud800' # a", "x = '\ud800'"),
        ("go", 'package a\n// int x;\nimport "C"\n', 'package a\n// int x;\nimport "C"\n'),
        ("go", 'package a\n// b\nimport "c"\n', 'package a\nimport "c"\n'),
    ],
)
def test_what_stripping_leaves(grammar, code, stripped):
    assert strip_comments(code, grammar) == stripped


@pytest.mark.parametrize("module", [ast, inspect, textwrap, tokenize])
def test_real_python_agrees_with_pythons_own_parser(module):
    code = inspect.getsource(module)
    tokens = tokenize.generate_tokens(io.StringIO(code).readline)
    found = [code[start:end] for start, end in comment_spans(code, "python")]
    hashes = [token.string for token in tokens if token.type == tokenize.COMMENT]
    assert [comment for comment in found if comment.startswith("#")] == hashes

    class WithoutDocstrings(ast.NodeTransformer):
        def visit_Expr(self, node):
            is_text = isinstance(node.value, ast.Constant) and isinstance(node.value.value, str)
            return None if is_text else node

        def visit_Pass(self, node):
            return None

    expected = WithoutDocstrings().visit(ast.parse(code))
    stripped = ast.parse(strip_comments(code, "python"))
    assert not any(ast.get_docstring(n) for n in ast.walk(stripped) if type(n) is ast.FunctionDef)
    assert ast.dump(WithoutDocstrings().visit(stripped)) == ast.dump(expected)


@settings(max_examples=300, derandomize=True, deadline=None)
@given(st.sampled_from(sorted(MARKED)), st.text("#/*(-;\"'é\\ \r\n\0x:[]", max_size=30))
def test_any_text_gives_ordered_spans(grammar, code):
    offsets = [offset for span in comment_spans(code, grammar) for offset in span]
    assert [0, *offsets, len(code)] == sorted([0, *offsets, len(code)])
    assert strip_comments(code, grammar).count("\n") <= code.count("\n")


def test_an_unknown_grammar_is_named():
    with pytest.raises(UserError, match="no grammar named 'klingon'"):
        comment_spans("", "klingon")
