import ast
import inspect
import textwrap

import pytest
from language_cases import cases_under

from codeferry.languages.syntax import free_line_starts

# A comment can go above the lines that start with +, and no others.
MARKED = [(name, code) for name, each in cases_under("free lines").items() for code in each]


@pytest.mark.parametrize(("grammar", "marked"), MARKED)
def test_lines_that_can_take_a_comment(grammar, marked):
    code = marked.replace("+", "")
    assert with_inserted("+", code, grammar) == marked


def test_an_unfinished_string_takes_no_comment():
    assert with_inserted("+", 'x = 1\ns = """\na b\nc d\n', "python").endswith('"""\na b\nc d\n')


@pytest.mark.parametrize("module", [ast, textwrap])
def test_real_python_is_unchanged_by_a_comment_at_every_free_line(module):
    code = inspect.getsource(module)
    commented = with_inserted("# added\n", code, "python")
    assert commented.count("# added\n") > code.count("\n") / 2
    assert ast.dump(ast.parse(commented)) == ast.dump(ast.parse(code))


def with_inserted(text, code, grammar):
    for offset in reversed(free_line_starts(code, grammar)):
        code = code[:offset] + text + code[offset:]
    return code
