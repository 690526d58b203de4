"""The search for inputs that reach a new branch or kill a mutant."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from random import Random

from codeferry.errors import Rejected
from codeferry.records import digest
from codeferry.stages.testgen.body import Goal
from codeferry.stages.testgen.habits import Habits
from codeferry.stages.testgen.inputs import Arguments, Mutator
from codeferry.stages.testgen.mutants import mutants_of
from codeferry.stages.testgen.oracle import Trace
from codeferry.stages.testgen.ordinary import is_ordinary, whole_numbers
from codeferry.stages.testgen.set_order import order_dependent
from codeferry.stages.testgen.suite import DERIVED, UNSTEADY, Suite, Test, differ
from codeferry.values import Case
from codeferry.values.inference import fits

_ROUNDS = 3
_INPUTS_PER_ROUND = 150
_MOST_MUTANTS = 200
_MOST_NEW_TESTS = 20
_LONGEST_CALL = 1000
# Of the function, over all the calls that one mutant is tried on.
_MOST_LINES = 30_000


@dataclass
class _Candidate:
    case: Case
    call: str
    run: Trace
    is_strange: bool
    # The lines and branches that it reaches, and the mutants that it kills.
    gains: set[Goal | str]


def strengthen_suite(suite: Suite, seed: int) -> None:
    """Adds tests, and sets the mutation score."""
    search = _Search(suite, Random(digest(seed, suite.function.source)))
    written = [test for test in suite.tests if test.origin not in DERIVED]
    try:
        search.run()
    except Rejected:
        # Some result depends on the hash seed, so values taken from a run are not to be trusted.
        if not written:
            raise
        suite.tests = written
        search = _Search(suite, Random(digest(seed, suite.function.source)))
    suite.mutation_score = search.score()


def affordable_tests(suite: Suite) -> Iterator[Test]:
    """The tests that mutants are tried on: the quickest, as many as the limit on lines allows."""
    lines = 0
    for test in sorted(suite.tests, key=lambda test: test.lines):
        if (lines := lines + test.lines) <= _MOST_LINES:
            yield test


class _Search:
    def __init__(self, suite: Suite, random: Random) -> None:
        self._suite, self._random = suite, random
        cases = [test.case for test in suite.tests]
        self._signature = suite.signature()
        self._mutator = Mutator(suite.function, cases, random)
        inputs = {suite.call(case.arguments): case.arguments for case in cases}
        self._habits = Habits(suite.function, list(inputs.values()))
        self._tried = set(inputs)
        self._longest = min(60 + 2 * max(map(len, inputs)), _LONGEST_CALL)
        self._parents = [each for call, each in inputs.items() if len(call) <= self._longest]
        self._room = _MOST_NEW_TESTS - sum(test.origin == "mutated" for test in suite.tests)
        self._mutants, self._survivors = self._first_trial()

    def score(self) -> float | None:
        return 1 - len(self._survivors) / self._mutants if self._mutants else None

    def run(self) -> None:
        body = self._suite.body
        for _ in range(_ROUNDS):
            wanted = {*(body.lines | body.branches) - self._suite.reached(), *self._survivors}
            if not (wanted and self._parents and self._room > 0):
                return
            candidates = self._usable(list(self._candidates()))
            self._note_kills(candidates)
            self._adopt(list(self._choose(candidates, wanted)))

    def _first_trial(self) -> tuple[int, list[str]]:
        """How many mutants can be run, and those that the tests let through."""
        suite = self._suite
        calls = [suite.call(test.case.arguments) for test in affordable_tests(suite)]
        mutants = mutants_of(suite.function, self._random) if calls else ()
        suite.mutants = list(islice(mutants, _MOST_MUTANTS))
        return self._surviving(suite.mutants, calls)

    def _surviving(self, mutants: list[str], calls: list[str]) -> tuple[int, list[str]]:
        killers = self._suite.oracle.killers(self._suite.function, mutants, calls, first_only=True)
        survivors = [mutant for mutant, found in zip(mutants, killers, strict=True) if found == []]
        return len(mutants) - killers.count(None), survivors

    def _new_inputs(self) -> dict[str, Arguments]:
        inputs: dict[str, Arguments] = {}
        for _ in range(2 * _INPUTS_PER_ROUND):
            arguments = self._mutator.changed(self._random.choice(self._parents))
            call = self._suite.call(arguments)
            if call not in self._tried and len(call) <= self._longest:
                self._tried.add(call)
                if is_ordinary(arguments) and all(map(fits, arguments, self._signature.types)):
                    inputs[call] = arguments
            if len(inputs) == _INPUTS_PER_ROUND:
                break
        return inputs

    def _candidates(self) -> Iterator[_Candidate]:
        suite, inputs = self._suite, self._new_inputs()
        runs = zip(inputs, suite.oracle.try_out(suite.function, [*inputs]), strict=True)
        returned = {call: run for call, run in runs if isinstance(run, Trace)}
        repeats = suite.oracle.try_again(suite.function, [*returned])
        paths = set()
        for (call, run), again in zip(returned.items(), repeats, strict=True):
            if isinstance(again, Rejected):
                continue
            arguments = inputs[call]
            if differ(run.value, again.value):
                raise Rejected(UNSTEADY, suite.function.name + call)
            if run.arcs not in paths:
                paths.add(run.arcs)
                self._parents.append(arguments)
            result = self._signature.result
            value = run.value if fits(run.value, result) else whole_numbers(run.value)
            if fits(value, result) and is_ordinary(value):
                is_strange = self._habits.is_strange(arguments)
                gains: set[Goal | str] = set(suite.body.reached(run.arcs))
                yield _Candidate(Case(arguments, value), call, run, is_strange, gains)

    def _usable(self, candidates: list[_Candidate]) -> list[_Candidate]:
        """The familiar ones come first, since a mutant that loops is tried no further."""
        kept, lines = [], 0
        for candidate in sorted(candidates, key=lambda each: each.run.lines):
            if (lines := lines + candidate.run.lines) <= _MOST_LINES:
                kept.append(candidate)
        suite = self._suite
        accidental = order_dependent(suite.oracle, suite.function, [each.call for each in kept])
        accidental |= suite.showing_key_order(each.case for each in kept)
        kept = [each for each in kept if each.call not in accidental]
        return sorted(kept, key=lambda each: each.is_strange)

    def _note_kills(self, candidates: list[_Candidate]) -> None:
        """An unfair input is kept only for a branch, which shows that its author thought of it."""
        candidates = [c for c in candidates if not self._habits.is_unfair(c.case.arguments)]
        suite, mutants = self._suite, self._survivors if candidates else []
        calls = [candidate.call for candidate in candidates]
        killers = suite.oracle.killers(suite.function, mutants, calls, first_only=False)
        for mutant, found in zip(mutants, killers, strict=True):
            for index in found or ():
                candidates[index].gains.add(mutant)

    def _choose(self, candidates: list[_Candidate], wanted: set) -> Iterator[_Candidate]:
        """Greedily, so that few are needed. A strange input only does what no familiar one can."""
        for allowed in ([each for each in candidates if not each.is_strange], candidates):
            while useful := [each for each in allowed if each.gains & wanted]:
                yield (best := max(useful, key=lambda each: len(each.gains & wanted)))
                wanted = wanted - best.gains

    def _adopt(self, chosen: list[_Candidate]) -> None:
        """A new test is held to the same rules as any other."""
        suite, chosen, known = self._suite, chosen[: self._room], len(self._suite.tests)
        runs = suite.run_twice(candidate.call for candidate in chosen)
        for candidate in chosen:
            run = runs[candidate.call]
            if isinstance(run, Trace) and run.value == candidate.case.expected:
                self._add(suite.test(candidate.case, run, "mutated"))
        if calls := [suite.call(test.case.arguments) for test in suite.tests[known:]]:
            self._survivors = self._surviving(self._survivors, calls)[1]

    def _add(self, test: Test) -> None:
        if self._suite.signature(test) == self._signature:
            self._suite.tests.append(test)
            self._parents.append(test.case.arguments)
            self._room -= 1
