"""One function's verified tests."""

from collections import Counter
from collections.abc import Callable, Container, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from codeferry.config.testgen import SuiteSettings
from codeferry.errors import Rejected
from codeferry.records import AnyRow
from codeferry.records.row_types import PACKAGE, RepliesRow
from codeferry.stages.testgen.body import Body, Goal
from codeferry.stages.testgen.claims import (
    GIVEN,
    Claim,
    doctest_claims,
    given_claims,
    model_claims,
    read_claim,
)
from codeferry.stages.testgen.oracle import HASH_SEEDS, Oracle, Trace
from codeferry.stages.testgen.ordinary import is_ordinary, leaves
from codeferry.stages.testgen.set_order import order_dependent
from codeferry.values import Case, Function, Kind, Signature, Value, infer_signature
from codeferry.values.literals import children
from codeferry.values.written.expectations import Expectation
from codeferry.values.written.reader import LONGEST_TEST

# A function, with the model's replies to it from each round.
Answered = tuple[AnyRow, Sequence[RepliesRow]]

UNSTEADY = "result varies between runs"
_SET_ORDER = "shows the order of a set"
DERIVED = ("repaired", "mutated")


@dataclass(frozen=True)
class Test:
    __test__ = False

    text: str
    origin: str
    case: Case
    lines: int
    reached: frozenset[Goal]


class Suite:
    def __init__(self, oracle: Oracle, function: Function) -> None:
        self.oracle, self.function, self.body = oracle, function, Body(function)
        self.tests: list[Test] = []
        self.dropped: Counter[str] = Counter()
        self.mutants: list[str] = []
        self.mutation_score: float | None = None

    def call(self, arguments: tuple[Value, ...]) -> str:
        return Case(arguments, None).call(self.function).removeprefix(self.function.name)

    def signature(self, *more: Test) -> Signature:
        return infer_signature(self.function.parameters, [t.case for t in (*self.tests, *more)])

    def reached(self) -> set[Goal]:
        return {goal for test in self.tests for goal in test.reached}

    def coverage(self) -> tuple[float, float]:
        return self.body.coverage(self.reached())

    def test(self, case: Case, run: Trace, origin: str, text: str | None = None) -> Test:
        text = text or case.assertion(self.function)
        return Test(text, origin, case, run.lines, self.body.reached(run.arcs))

    def run_twice(
        self, calls: Iterable[str], may_vary: Container[str] = ()
    ) -> dict[str, Trace | Rejected]:
        """Each call alone, under two hash seeds. Raises `Rejected` if a result differs."""
        calls = list(dict.fromkeys(calls))
        first, second = HASH_SEEDS
        runs = dict(zip(calls, self.oracle.run_alone(self.function, calls, first), strict=True))
        returned = {call: run for call, run in runs.items() if isinstance(run, Trace)}
        repeats = self.oracle.run_alone(self.function, list(returned), second)
        for (call, run), again in zip(returned.items(), repeats, strict=True):
            if isinstance(again, Rejected):
                runs[call] = again
            elif differ(run.value, again.value):
                if call not in may_vary:  # Its other tests may have passed twice by luck.
                    raise Rejected(UNSTEADY, self.function.name + call)
                runs[call] = Rejected(_SET_ORDER)
        return runs

    def showing_key_order(self, cases: Iterable[Case]) -> set[str]:
        """The calls whose result changes when a dictionary's keys come in the opposite order.

        Lua and Go order keys anew in each process, so such a test would pass or fail by chance.
        """
        turned = {self.call(_keys_reversed(case.arguments)): case for case in cases}
        turned = {call: case for call, case in turned.items() if call != self.call(case.arguments)}
        runs = self.oracle.try_out(self.function, [*turned])
        return {
            self.call(case.arguments)
            for case, run in zip(turned.values(), runs, strict=True)
            if isinstance(run, Trace) and differ(run.value, case.expected)
        }

    def verify(self, claims: Sequence[Claim], repair: bool) -> None:
        """Keeps the claims that are true and, to `repair` the others, their inputs."""
        right, wrong = self._tried([claim for claim in claims if not claim.is_extra])
        # Given tests settle the types. A doctest that would change them is left out.
        has_given = any(test.origin == GIVEN for test in right)
        self._add(
            right, lambda test: not has_given or test.origin != "doctest" or self._keeps_types(test)
        )
        self._add_repaired(wrong, repair, self._stays_typed)
        fits = self._keeps_types if right else self._stays_typed
        known = {
            self.call(test.case.arguments) for test in self.tests if test.origin not in DERIVED
        }
        right, wrong = self._tried([claim for claim in claims if claim.is_extra], known)
        confirmed = [test.case.arguments for test in right]
        self.tests = [
            test
            for test in self.tests
            if test.origin not in DERIVED or test.case.arguments not in confirmed
        ]
        self._add(right, fits)
        self._add_repaired(wrong, repair, fits)

    def _tried(
        self, claims: Sequence[Claim], known: Container[str] = ()
    ) -> tuple[list[Test], list[Test]]:
        """The tests that are right as written, and those that got the function's own result."""
        cases = []
        for claim in dict.fromkeys(claims):
            try:
                case = read_claim(claim, self.function)
                if (call := self.call(case.arguments)) not in known:
                    cases.append((claim, case, call))
            except Rejected as why:
                self.dropped[why.reason] += 1
        # A package may try a set where any collection will do. That says nothing of other calls.
        on_sets = {
            call
            for claim, case, call in cases
            if claim.origin == PACKAGE and _has_set(case.arguments)
        }
        runs = self.run_twice((call for _, _, call in cases), may_vary=on_sets)
        right: dict[str, Test] = {}
        wrapped: dict[str, Test] = {}
        wrong: dict[str, Test] = {}
        for claim, case, call in cases:
            if isinstance(run := runs[call], Rejected):
                self.dropped[run.reason] += 1
            elif isinstance(case, Case) and run.value == case.expected:
                right.setdefault(call, self._confirmed(claim, case, run))
            elif isinstance(case, Expectation) and len(repr(run.value)) > LONGEST_TEST:
                self.dropped["unsupported value"] += 1
            elif isinstance(case, Expectation) and case.holds_for(run.value):
                wrapped.setdefault(
                    call, self.test(Case(case.arguments, run.value), run, claim.origin)
                )
            else:
                wrong[call] = self.test(Case(case.arguments, run.value), run, "repaired")
        # `sorted(f(x))` may hide that the result has the order of a set, which no test may show.
        for call in order_dependent(self.oracle, self.function, [*wrapped]):
            del wrapped[call]
            self.dropped[_SET_ORDER] += 1
        right |= {call: test for call, test in wrapped.items() if call not in right}
        return list(right.values()), list(wrong.values())

    def _confirmed(self, claim: Claim, case: Case, run: Trace) -> Test:
        """A given test keeps its text, unless it only passes because `True == 1`."""
        exact = _booleans(case.expected) == _booleans(run.value)
        if exact and claim.origin not in ("model", "doctest", PACKAGE):
            return self.test(case, run, claim.origin, claim.text)
        return self.test(Case(case.arguments, run.value), run, claim.origin)

    def _add(self, tests: list[Test], fits: Callable[[Test], bool]) -> None:
        for test in tests:
            if fits(test):
                self.tests.append(test)
            else:
                self.dropped["of another type"] += 1

    def _add_repaired(self, tests: list[Test], repair: bool, fits: Callable[[Test], bool]) -> None:
        calls = [self.call(test.case.arguments) for test in tests]
        hopeless = order_dependent(self.oracle, self.function, calls) if repair else set(calls)
        hopeless |= {self.call(test.case.arguments) for test in self.tests}
        by_chance = self.showing_key_order(test.case for test in tests if repair)
        for call, test in zip(calls, tests, strict=True):
            # One that widens a type stays, since the types are part of the prompt.
            if call in by_chance and self.tests and self._keeps_types(test):
                hopeless.add(call)
            is_usable = call not in hopeless and is_ordinary(
                [test.case.arguments, test.case.expected]
            )
            if is_usable and fits(test):
                self.tests.append(test)
            else:
                self.dropped["wrong value"] += 1

    def _keeps_types(self, test: Test) -> bool:
        return self.signature(test) == self.signature()

    def _stays_typed(self, test: Test) -> bool:
        """The test may widen a type, but not to `any`, which many languages lack."""
        return not self.tests or _untyped(self.signature(test)) <= _untyped(self.signature())


def differ(first: Value, second: Value) -> bool:
    return first != second and repr(first) != repr(second)  # NaN is not even equal to itself.


def _keys_reversed(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _keys_reversed(item) for key, item in reversed(value.items())}
    return type(value)(map(_keys_reversed, value)) if isinstance(value, list | tuple) else value


def _has_set(value: Value) -> bool:
    return isinstance(value, set) or any(map(_has_set, children(value)))


def _booleans(value: Value) -> int:
    return sum(isinstance(leaf, bool) for leaf in leaves(value))


def _untyped(signature: Signature) -> int:
    whole = (*signature.types, signature.result)
    return sum(part.kind is Kind.ANY for each in whole for part in each.walk())


def verified_suite(
    oracle: Oracle, row: AnyRow, answers: Sequence[RepliesRow], settings: SuiteSettings
) -> Suite:
    function = Function.parse(row["content"], row["entrypoint"])
    suite = Suite(oracle, function)
    doctests = doctest_claims(function) if settings.doctests else ()
    claims = [*given_claims(row, function), *doctests, *model_claims(function, answers)]
    suite.verify(claims, repair=settings.strengthen)
    return suite


def lack_of_evidence(suite: Suite, settings: SuiteSettings) -> Rejected | None:
    right = sum(test.origin not in DERIVED for test in suite.tests)
    if suite.tests and right >= settings.right_assertions:
        return None
    counts = suite.dropped + Counter({"right": right, "wrong value": len(suite.tests) - right})
    detail = ", ".join(f"{reason} {count}" for reason, count in counts.most_common())
    return Rejected("too few right assertions" if right else "no right assertion", detail)
