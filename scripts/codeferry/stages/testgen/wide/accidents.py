"""Finds the calls whose result rests on an accident of Python, which no translation need share.

The function is rewritten so that its operators, indices and calls go through `spy.py`.
"""

import ast
import inspect
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import count

from codeferry.stages.testgen.oracle import Oracle, Trace
from codeferry.stages.testgen.wide import spy
from codeferry.values import Function, Value
from codeferry.values.literals import parse_python

# These look at the frame that calls them.
_CALLED_DIRECTLY = ("eval", "exec", "globals", "locals", "super", "vars")
# The spy is compiled apart, so that its lines do not count as the function's.
_PROGRAM = """\
{function}
exec(compile({spy!r}, "<spy>", "exec"), _spy_module := {{}})
_spy = _spy_module["Spy"]()
def _examined(*arguments, **named):
    return _spy.examine({name}, arguments, named)
"""
_AS_A_LIST = "lambda *_given, **_named: [*{}(*_given, **_named)]"


@dataclass(frozen=True)
class Finding:
    value: Value
    # Each is a kind, and the place in the function where it happened.
    accidents: frozenset[tuple[str, int]]
    # The positions of the arguments that the call changed.
    changed: frozenset[int]


class Examiner:
    def __init__(self, oracle: Oracle, function: Function) -> None:
        tree = _Rewriter().visit(parse_python(function.without_docstring()))
        program = _PROGRAM.format(
            function=ast.unparse(ast.fix_missing_locations(tree)),
            spy=inspect.getsource(spy),
            name=_AS_A_LIST.format(function.name) if function.is_lazy else function.name,
        )
        self._oracle, self._function = oracle, Function.parse(program, "_examined")

    def examine(self, calls: Sequence[str]) -> list[Finding | None]:
        """None for a call that does not return. They run backwards, under the second hash seed."""
        runs = self._oracle.try_again(self._function, calls[::-1], times=spy.MOST_RUNS)
        return [_finding(run.value) if isinstance(run, Trace) else None for run in runs[::-1]]


def _finding(reported: Value) -> Finding | None:
    match reported:
        case (value, set(accidents), set(changed)):
            return Finding(value, frozenset(accidents), frozenset(changed))
    return None


class _Rewriter(ast.NodeTransformer):
    def __init__(self) -> None:
        self._places = count(1)

    def _spied(self, method: str, *arguments: ast.expr | str | tuple) -> ast.Call:
        nodes = [each if isinstance(each, ast.expr) else ast.Constant(each) for each in arguments]  # pyright: ignore[reportArgumentType]
        spied = ast.Attribute(ast.Name("_spy"), method)
        return ast.Call(spied, [ast.Constant(next(self._places)), *nodes], [])

    def visit_Module(self, node: ast.Module) -> ast.AST:
        """What runs while the module loads comes before the spy, and stays as it is."""
        for definition in node.body:
            if isinstance(definition, ast.FunctionDef):
                definition.body = list(map(self.visit, definition.body))
        return node

    def visit_match_case(self, node: ast.match_case) -> ast.AST:
        node.body = list(map(self.visit, node.body))
        return node

    def visit_BinOp(self, node: ast.BinOp) -> ast.AST:
        self.generic_visit(node)
        return self._spied("operate", type(node.op).__name__, node.left, node.right)

    def visit_AugAssign(self, node: ast.AugAssign) -> ast.AST:
        self.generic_visit(node)
        if not isinstance(node.target, ast.Name):
            return node
        name = f"{type(node.op).__name__}="
        return ast.Assign([node.target], self._spied("operate", name, node.target, node.value))

    def visit_Subscript(self, node: ast.Subscript) -> ast.AST:
        index = node.slice
        bounds = (index.lower, index.upper) if isinstance(index, ast.Slice) else (index,)
        from_the_end = tuple(map(_counts_from_the_end, bounds))
        self.generic_visit(node)
        node.value = self._spied("indexed", node.value, from_the_end)
        return node

    def visit_Call(self, node: ast.Call) -> ast.AST:
        from_the_end = tuple(map(_counts_from_the_end, node.args))
        self.generic_visit(node)
        if isinstance(node.func, ast.Name) and node.func.id in _CALLED_DIRECTLY:
            return node
        call = self._spied("call", from_the_end, node.func, *node.args)
        call.keywords = node.keywords
        return call

    def visit_JoinedStr(self, node: ast.JoinedStr) -> ast.AST:
        """As a join, since before Python 3.12 not every expression can stand in an f-string."""
        parts: list[ast.expr] = []
        for part in node.values:
            if isinstance(part, ast.FormattedValue):
                conversion = "" if part.conversion < 0 else chr(part.conversion)
                form = self.visit(part.format_spec) if part.format_spec else ""
                part = self._spied("formatted", self.visit(part.value), conversion, form)
            parts.append(part)
        return ast.Call(ast.Attribute(ast.Constant(""), "join"), [ast.List(parts)], [])

    def visit_For(self, node: ast.For | ast.comprehension) -> ast.AST:
        self.generic_visit(node)
        node.iter = self._spied("ordered", node.iter)
        return node

    visit_comprehension = visit_For

    def visit_Starred(self, node: ast.Starred) -> ast.AST:
        self.generic_visit(node)
        if isinstance(node.ctx, ast.Load):
            node.value = self._spied("ordered", node.value)
        return node


def _counts_from_the_end(index: ast.expr | None) -> bool:
    """Whether it is written with a minus in front, as `-1` and `-i - 1` are, or as `i * -1`."""
    if isinstance(index, ast.BinOp):
        is_product = isinstance(index.op, ast.Mult)
        return _counts_from_the_end(index.left) != (
            is_product and _counts_from_the_end(index.right)
        )
    return isinstance(index, ast.UnaryOp) and isinstance(index.op, ast.USub)
