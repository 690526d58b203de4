import re

import pytest
from language_cases import only_in

from codeferry.languages import get_language
from codeferry.values import Case


@only_in("dart")
def test_a_private_function_is_called(checker, language):
    task = language.express("_max", ["a", "b"], [Case((1, 2), 2)])
    assert checker.check(task, "int _max(int a, int b) => max(a, b);").passed


@pytest.mark.parametrize(
    ("line", "defines"),
    [
        ("(String, int) f(int x) {", True),
        ("Map<(int, int), List<int>>? f (", True),
        ("int Function(int) f<T extends Comparable<T>>(T x) {", True),
        ("f(x) => 1;", True),
        ("late final (int, int) f;", True),
        ("abstract class f<T> extends B {", True),
        ("extension on int {\n  bool get f => true;", True),
        ("Future<void> main() async {", False),
        ("print(f(1));", False),
        ("return f(1);", False),
        ("import 'dart:math' as f;", False),
    ],
)
def test_what_starts_a_definition_in_dart(line, defines):
    found = re.match(get_language("dart").spec.definition, line)
    assert (found and found["name"]) == ("f" if defines else None)
