"""Runs in the sandbox, inside a function that `accidents.py` has rewritten.

Some accidents are noted as they happen. For others, the call runs again as it would in another
language, say with its sets in another order, and they count only if the result then changes.
"""

import copy
import math
import operator
import re
import sys
from collections.abc import Callable
from typing import Any

SET_ORDER = "the order of a set"
DICT_ORDER = "the order of a dictionary"
ROUNDING = "the rounding of a float"
OVERFLOW = "overflow"
PRINTED_FORM = "a value's printed form"
WRAPPED_INDEX = "an index that wraps"
PAST_THE_END = "an insertion past the end of a list"
NUMBER_TYPE = "that 4.0 is no integer, or that True is one"
EMPTY_PATTERN = "an empty pattern"
LENIENT_NUMBER = "a number that only Python reads"
OTHER_SPACE = "words that are parted by tabs or line ends"
NEGATIVE_COUNT = "a negative number that is divided or used as a count"

# The ways in which another language may behave.
_WAYS = {SET_ORDER: (1, -1), DICT_ORDER: (1, -1), ROUNDING: (1, -1)}
MOST_RUNS = 1 + sum(map(len, _WAYS.values()))

_OPERATORS = {"Add": "add", "Sub": "sub", "Mult": "mul", "Div": "truediv", "FloorDiv": "floordiv"}
_OPERATORS |= {"Mod": "mod", "Pow": "pow", "LShift": "lshift", "RShift": "rshift"}
_OPERATORS |= {"BitOr": "or", "BitXor": "xor", "BitAnd": "and", "MatMult": "matmul"}
_APPLY = {name: getattr(operator, f"__{word}__") for name, word in _OPERATORS.items()}
_APPLY |= {f"{name}=": getattr(operator, f"__i{word}__") for name, word in _OPERATORS.items()}

_SETS = (set, frozenset)
_DICTS = (dict, type({}.keys()), type({}.values()), type({}.items()))
_READERS = {"list", "tuple", "iter", "enumerate", "zip", "map", "filter", "join", "extend"}
_READERS |= {"sorted", "min", "max", "reversed", "chain", "combinations", "permutations"}
_READERS |= {"product", "deque", "fromkeys", "reduce", "nlargest", "nsmallest"}
_TAKE_POSITIONS = {"insert", "pop", "find", "rfind", "index", "rindex", "startswith", "endswith"}
_TAKE_COUNTS = {"range", "ljust", "rjust", "center", "zfill", "expandtabs", "split", "rsplit"}
_TAKE_COUNTS |= {"replace", "bin", "hex", "oct", "bit_length", "gcd", "divmod"}
_EXACT = {"sqrt", "fabs", "float", "abs", "min", "max", "sum", "round", "pop", "get"}
_PLAIN_NUMBER = re.compile(r"-?[0-9]+(\.[0-9]+)?")
_HAS_PRECISION = re.compile(r"\.\d+[feE%]|%f|f$")
_NUDGE = 1e-13


class Spy:
    def __init__(self) -> None:
        self._accidents: set[tuple[str, int]] = set()
        self._suspects: set[str] = set()
        self._kind, self._way = "", 0

    def examine(self, function: Callable[..., Any], arguments: tuple, named: dict) -> tuple:
        """The result, the accidents that it rests on, and the positions of changed arguments."""
        self._accidents, self._suspects, self._kind = set(), set(), ""
        own, own_named = _copied_unwatched((arguments, named))
        value = copy.deepcopy(function(*own, **own_named))
        pairs = zip([*arguments, *named.values()], [*own, *own_named.values()], strict=True)
        changed = {at for at, (was, now) in enumerate(pairs) if not _alike(was, now)}
        accidents = set(self._accidents)
        for kind in sorted(self._suspects):
            for way in _WAYS[kind]:
                self._kind, self._way = kind, way
                own, own_named = _copied_unwatched((arguments, named))
                try:
                    same = _alike(function(*own, **own_named), value)
                except Exception:
                    same = False
                if not same:
                    accidents.add((kind, 0))
                    break
        return value, accidents, changed

    def _otherwise(self, kind: str) -> bool:
        """Whether this run is the one that treats `kind` as another language might."""
        self._suspects.add(kind)
        return kind == self._kind

    def ordered(self, _place: int, items: Any) -> Any:
        if not isinstance(items, _SETS + _DICTS) or len(items) < 2:
            return items
        if not self._otherwise(SET_ORDER if isinstance(items, _SETS) else DICT_ORDER):
            return items
        items = list(items)
        return items[::-1] if self._way < 0 else items[1:] + items[:1]

    def operate(self, place: int, name: str, left: Any, right: Any) -> Any:
        if isinstance(left, str) and name.startswith("Mod"):
            if isinstance(right, tuple):
                return left % tuple(self._printed(place, each, left) for each in right)
            return left % (right if isinstance(right, dict) else self._printed(place, right, left))
        result = _APPLY[name](left, right)
        if _is_negative(left) or _is_negative(right):
            is_plain = name.startswith(("Add", "Sub", "Mult", "Div")) and _is_number(result)
            if not (is_plain or (name.startswith("Pow") and type(right) is int and right >= 0)):
                self._accidents.add((NEGATIVE_COUNT, place))
        return self._number(result)

    def _number(self, value: Any, exact: bool = True) -> Any:
        """A short binary fraction, such as 2.5, comes out of `exact` arithmetic everywhere."""
        if type(value) is int:
            self._accidents.update((OVERFLOW, n) for n in (31, 53) if value.bit_length() > n)
        elif type(value) is float and not (exact and (value * 4096).is_integer()):
            return value * (1 + self._way * _NUDGE) if self._otherwise(ROUNDING) else value
        return value

    def indexed(self, place: int, container: Any, from_the_end: tuple[bool, ...]) -> Any:
        if not isinstance(container, (str, list, tuple)):
            return container
        return _Indexed(container, lambda bounds: self._note_wraps(place, bounds, from_the_end))

    def _note_wraps(self, place: int, indices: tuple, from_the_end: tuple[bool, ...]) -> None:
        """`xs[i - 1]` wraps if `i` is 0, and so does `xs[-i]`."""
        for index, meant in zip(indices, from_the_end, strict=False):
            if type(index) is int and (index < 0) != meant:
                self._accidents.add((WRAPPED_INDEX, place))

    def formatted(self, place: int, value: Any, conversion: str, form: str) -> str:
        value = self._printed(place, value, form)
        return format(
            {"r": repr, "s": str, "a": ascii}[conversion](value) if conversion else value, form
        )

    def _printed(self, place: int, value: Any, form: str = "") -> Any:
        if type(value) is float and _HAS_PRECISION.search(form):
            if -1 < value < 0:  # It may come out as -0.0.
                self._accidents.add((NEGATIVE_COUNT, place))
            return self._number(value, exact=False)
        if type(value) is float:
            if not re.fullmatch(r"-?[0-9]{1,4}\.[0-9]{0,2}[1-9]", repr(value)):
                # A test that prints 2.0 says nothing of 0.30000000000000004.
                self._accidents.add((PRINTED_FORM, place) if value % 1 == 0 else (ROUNDING, 0))
        elif type(value) not in (str, int):
            self._accidents.add((PRINTED_FORM, place))
        elif _is_negative(value) and re.search(r"[xXob]\b|0\d", form):
            self._accidents.add((NEGATIVE_COUNT, place))
        return value

    def call(
        self, place: int, from_the_end: tuple, function: Any, /, *given: Any, **named: Any
    ) -> Any:
        name, owner = getattr(function, "__name__", ""), getattr(function, "__self__", None)
        if getattr(function, "__module__", None) == "corpus":
            return function(*given, **named)
        self._note_arguments(place, name, owner, given)
        if name in _TAKE_POSITIONS and isinstance(owner, (str, list)):
            first = 0 if name in ("insert", "pop") else 1
            last = 1 if name == "insert" else None
            self._note_wraps(place, given[first:last], from_the_end[first:last])
        if name in _READERS:
            given = tuple(self.ordered(place, each) for each in given)
            if name == "map" and given[0] is str:
                given = (lambda each: str(self._printed(place, each)), *given[1:])
        elif name == "most_common" and isinstance(owner, dict):
            function = type(owner)(
                {key: owner[key] for key in self.ordered(place, owner)}
            ).most_common  # pyright: ignore[reportAttributeAccessIssue]
        elif name in ("str", "repr", "format"):
            form = owner if isinstance(owner, str) else str(given[1]) if given[1:] else ""
            given = tuple(self._printed(place, each, form) for each in given)
            named = {key: self._printed(place, each, form) for key, each in named.items()}
        elif name == "round" and given:
            given = (self._number(given[0], exact=False), *given[1:])
        result = function(*given, **named)
        if name in ("int", "float") and given and isinstance(given[0], str):
            plain = given[0].isalnum() if given[1:] else _PLAIN_NUMBER.fullmatch(given[0])
            if not plain:
                self._accidents.add((LENIENT_NUMBER, place))
        if type(result) is float and name in _EXACT:
            return self._number(result) if name in ("sqrt", "sum") else result
        return self._number(result, exact=False)

    def _note_arguments(self, place: int, name: str, owner: Any, given: tuple) -> None:
        # `range(n - 1, -1, -1)` counts down whatever the arguments are.
        counts_down = name == "range" and given[1:] in ((-1, -1), (0, -1)) and given[0] > 0
        if name in _TAKE_COUNTS and any(map(_is_negative, given)) and not counts_down:
            self._accidents.add((NEGATIVE_COUNT, place))
        if name == "split" and isinstance(owner, str) and not given and re.search("[\t\n]", owner):
            self._accidents.add((OTHER_SPACE, 0))
        if name in ("replace", "count") and isinstance(owner, str) and given[:1] == ("",):
            self._accidents.add((EMPTY_PATTERN, place))
        if name == "insert" and isinstance(owner, list) and given[0] > len(owner):
            self._accidents.add((PAST_THE_END, place))
        if name == "isinstance" and _has_unclear_type(*given):
            self._accidents.add((NUMBER_TYPE, place))
        if name == "pop" and isinstance(owner, set) and len(owner) > 1:
            self._accidents.add((SET_ORDER, 0))
        if name == "popitem" and isinstance(owner, dict) and len(owner) > 1:
            self._accidents.add((DICT_ORDER, 0))


class _Indexed:
    """Stands for a sequence while it is indexed."""

    def __init__(self, sequence: Any, note: Callable[[tuple], None]) -> None:
        self._sequence, self._note = sequence, note

    def _noted(self, index: Any) -> Any:
        self._note((index.start, index.stop) if isinstance(index, slice) else (index,))
        return index

    def __getitem__(self, index: Any) -> Any:
        return self._sequence[self._noted(index)]

    def __setitem__(self, index: Any, item: Any) -> None:
        self._sequence[self._noted(index)] = item

    def __delitem__(self, index: Any) -> None:
        del self._sequence[self._noted(index)]


def _copied_unwatched(literals: Any) -> Any:
    """Copying literals runs none of the function's code, and is several times slower if traced."""
    tracer = sys.gettrace()
    sys.settrace(None)
    try:
        return copy.deepcopy(literals)
    finally:
        sys.settrace(tracer)


def _is_number(value: Any) -> bool:
    return type(value) in (int, float)


def _is_negative(value: Any) -> bool:
    return _is_number(value) and value < 0


def _has_unclear_type(value: Any, kinds: Any) -> bool:
    if type(value) is bool:
        return isinstance(1, kinds)
    is_whole = type(value) is float and value.is_integer()
    return is_whole and isinstance(1, kinds) != isinstance(value, kinds)


def _alike(first: Any, second: Any) -> bool:
    """Stricter than the comparison of a translation's result, which thus has room to spare."""
    if isinstance(first, (list, tuple)) and isinstance(second, (list, tuple)):
        return len(first) == len(second) and all(map(_alike, first, second))
    if isinstance(first, dict) and isinstance(second, dict):
        return first.keys() == second.keys() and all(_alike(first[k], second[k]) for k in first)
    if type(first) is float and type(second) is float:
        return math.isclose(first, second, rel_tol=1e-10) or repr(first) == repr(second)
    return first == second
