"""Explores a function's inputs, and keeps the most varied of the fair calls."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator
from itertools import chain, islice
from random import Random

from codeferry.errors import Rejected
from codeferry.records import Row, digest
from codeferry.stages.testgen.habits import Habits
from codeferry.stages.testgen.inputs import Arguments
from codeferry.stages.testgen.oracle import Trace
from codeferry.stages.testgen.ordinary import (
    constants_of,
    is_number,
    is_ordinary,
    leaves,
    whole_numbers,
)
from codeferry.stages.testgen.suite import Suite, differ
from codeferry.stages.testgen.wide import spy
from codeferry.stages.testgen.wide.accidents import Examiner, Finding
from codeferry.stages.testgen.wide.choice import behaviour, most_varied_first
from codeferry.stages.testgen.wide.domain import Domain
from codeferry.stages.testgen.wide.preconditions import Preconditions
from codeferry.stages.testgen.wide.variety import Variety, without_a_mark
from codeferry.values import Case, Value
from codeferry.values.inference import fits
from codeferry.values.literals import children, write_literal

_NO_SUITE = {"wide_tests": [], "changed_arguments": None}

# Each round tries as many inputs as the suite is to have calls.
_ROUNDS = 3
# More are tried while the function has given only one result, or too few calls are usable.
_EXTRA_ROUNDS = 3
_MOST_AIMED = 12
_LONGEST_CALL = 1000
_LONGEST_RESULT = 1000


def wide_columns(suite: Suite, size: int, seed: int) -> Row:
    """`wide_tests` and `changed_arguments`. Raises `Rejected` if the result never varies."""
    if not size:
        return _NO_SUITE
    explorer = _Explorer(suite, Random(digest("wide", seed, suite.function.source)))
    for number in range(_ROUNDS + _EXTRA_ROUNDS):
        if number < _ROUNDS or not explorer.varies or len(explorer.cases) < size:
            explorer.explore(max(size, 100))
    aimed = explorer.explore_constants()
    if not explorer.varies:
        result = write_literal(suite.tests[0].case.expected)[:100]
        raise Rejected("result never varies", f"it returns {result} for every input that was tried")
    judge = _Judge(suite)
    order = most_varied_first(explorer.cases, explorer.behaviours, constants_of(suite.function))
    ordered = (explorer.cases[at] for at in chain(aimed, (at for at in order if at not in aimed)))
    candidates = (case for case in ordered if explorer.domain.holds(case.arguments))
    fair: list[Case] = []
    while len(fair) < size and (batch := list(islice(candidates, size - len(fair) + size // 8))):
        fair += judge.fair(batch)
    if not judge.is_steady:
        return _NO_SUITE
    # The shortest come first, so that a translation's first failure is easy to read.
    tests = sorted((case.assertion(suite.function) for case in fair[:size]), key=len)
    changed = [suite.function.parameters[at] for at in sorted(judge.changed)]
    return {"wide_tests": tests, "changed_arguments": changed}


def _written(suite: Suite) -> list[Case]:
    """The tests whose inputs somebody chose, and which thus show what the function is meant for."""
    cases = [test.case for test in suite.tests if test.origin != "mutated"]
    return cases or [test.case for test in suite.tests]


class _Explorer:
    def __init__(self, suite: Suite, random: Random) -> None:
        self._suite, self._random, self._signature = suite, random, suite.signature()
        self._written = written = [case.arguments for case in _written(suite)]
        self._variety = Variety(suite.function, [test.case for test in suite.tests], random)
        self._preconditions = Preconditions(suite.function, written)
        self._habits = Habits(suite.function, written)
        self.domain = Domain(written)
        self._tried = {suite.call(test.case.arguments) for test in suite.tests}
        self._longest = min(150 + 2 * max(map(len, self._tried)), _LONGEST_CALL)
        # New inputs start from each behaviour equally often, however rare it is.
        self._parents: dict[Hashable, list[Arguments]] = defaultdict(list)
        for test in suite.tests:
            self._parents[behaviour(test.case, test.reached)].append(test.case.arguments)
        self._first_result = suite.tests[0].case.expected
        self.varies = any(differ(test.case.expected, self._first_result) for test in suite.tests)
        self.cases: list[Case] = []
        self.behaviours: list[Hashable] = []

    def explore(self, count: int) -> None:
        groups = [*self._parents.values(), *[self._written] * (1 + len(self._parents) // 3)]
        parents = (self._random.choice(self._random.choice(groups)) for _ in range(3 * count))
        self._run(map(self._variety.varied, parents), count)

    def explore_constants(self) -> range:
        """The positions of the new cases, which chance would seldom have come upon."""
        first, known = len(self.cases), [test.case.arguments for test in self._suite.tests]
        self._run(without_a_mark(self._suite.function, known), _MOST_AIMED)
        return range(first, len(self.cases))

    def _run(self, proposed: Iterable[Arguments], most: int) -> None:
        suite, inputs = self._suite, dict(islice(self._new_inputs(proposed), most))
        runs = suite.oracle.try_out(suite.function, list(inputs))
        result = self._signature.result
        for arguments, run in zip(inputs.values(), runs, strict=True):
            self.domain.note(arguments, not (isinstance(run, Trace) and is_ordinary(run.value)))
            if not isinstance(run, Trace):
                continue
            self.varies = self.varies or differ(run.value, self._first_result)
            value = run.value if fits(run.value, result) else whole_numbers(run.value)
            if fits(value, result) and is_ordinary(value) and len(repr(value)) <= _LONGEST_RESULT:
                self.cases.append(case := Case(arguments, value))
                self.behaviours.append(behaviour(case, suite.body.reached(run.arcs)))
                self._parents[self.behaviours[-1]].append(arguments)

    def _new_inputs(self, proposed: Iterable[Arguments]) -> Iterator[tuple[str, Arguments]]:
        for arguments in map(self._preconditions.mended, proposed):
            if arguments is None or (call := self._suite.call(arguments)) in self._tried:
                continue
            self._tried.add(call)
            if (
                len(call) <= self._longest
                and is_ordinary(arguments)
                and all(map(fits, arguments, self._signature.types))
                and not self._habits.leaves_alphabet(arguments)
            ):
                yield call, arguments


class _Judge:
    """An accident that a written test rests on too is part of what the function is meant to do."""

    def __init__(self, suite: Suite) -> None:
        self._suite, self._examiner = suite, Examiner(suite.oracle, suite.function)
        self.changed: set[int] = set()
        # False once the same call has given two results, say because the function keeps state.
        self.is_steady = True
        written = _written(suite)
        self._signed = {at for case in written for at in _with_negatives(case)}
        self._meant_empty_key = any(map(_has_empty_key, written))
        findings = self._examine([test.case for test in suite.tests])
        pairs = zip(suite.tests, findings, strict=True)
        self._meant = {
            accident
            for test, finding in pairs
            if finding and test.case in written
            for accident in finding.accidents
            if accident[0] not in (spy.SET_ORDER, spy.ROUNDING, spy.NEGATIVE_COUNT)
        }
        if any(_dicts(case.arguments) for case in written):
            # Few languages even hand a map to the translation in its order.
            self._meant.discard((spy.DICT_ORDER, 0))

    def fair(self, cases: list[Case]) -> Iterator[Case]:
        for case, finding in zip(cases, self._examine(cases), strict=True):
            if finding is None:
                continue
            kinds = {kind for kind, _ in finding.accidents - self._meant}
            if _with_negatives(case) <= self._signed:
                kinds.discard(spy.NEGATIVE_COUNT)
            if kinds or (_has_empty_key(case) and not self._meant_empty_key):
                continue
            if differ(finding.value, case.expected):
                self.is_steady = False
            yield case

    def _examine(self, cases: list[Case]) -> list[Finding | None]:
        findings = self._examiner.examine([self._suite.call(case.arguments) for case in cases])
        self.changed.update(at for finding in findings if finding for at in finding.changed)
        return findings


def _with_negatives(case: Case) -> set[int]:
    """The positions of the arguments that are, or hold, a negative number."""
    arguments = enumerate(map(leaves, case.arguments))
    return {at for at, found in arguments if any(is_number(leaf) and leaf < 0 for leaf in found)}


def _has_empty_key(case: Case) -> bool:
    """In some languages, an item whose name is empty has no name."""
    return any("" in each for each in _dicts((case.arguments, case.expected)))


def _dicts(value: Value) -> list[dict[Value, Value]]:
    inner = [each for child in children(value) for each in _dicts(child)]
    return [value, *inner] if isinstance(value, dict) else inner
