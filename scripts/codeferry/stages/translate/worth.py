"""What one more sample of a function is worth, by its own samples and by those of the whole run."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import count
from statistics import fmean

from codeferry.config.translation import RoundSettings
from codeferry.records.row_types import CandidateRow, PromptRow

# Learning from each function's first samples alone keeps the work linear in their number.
_LESSONS = 12
# Sums of whole numbers do not depend on their order, and so not on the shards.
_UNIT = 1_000_000
# A kind of function counts as much as the whole run once this many passes were expected of it.
_TRUST = 3

# The function's length in binary digits, and the way in which it fails most often.
Kind = tuple[int, str]


def reason_to_leave(candidates: Sequence[CandidateRow], settings: RoundSettings) -> str | None:
    if not candidates:
        return "got no reply"
    passing = {candidate["shape"] for candidate in candidates if candidate["passed"]}
    if len(passing) >= settings.enough_passing:
        return "already solved"
    return "hopeless" if not passing and promise(candidates) < settings.hopeless else None


def promise(failures: Sequence[CandidateRow]) -> float:
    """How likely the next sample is to behave in a new way, times how close the others came.

    The first is Good and Turing's estimate: the share of samples whose failure was seen only once.
    The two constants keep either factor from deciding alone.
    """
    kinds = Counter((each["status"], each["failed_test"], each["detail"]) for each in failures)
    novelty = (list(kinds.values()).count(1) + 0.5) / len(failures)
    return novelty * (fmean(each["share_passed"] for each in failures) + 0.1)


class Experience:
    """Corrects a guess from `promise` by how often it has come true for functions of each kind."""

    def __init__(self) -> None:
        self._passes: Counter[Kind] = Counter()
        self._guessed: Counter[Kind] = Counter()
        self._first_tokens = self._first_passes = 0

    def learn(self, row: PromptRow, candidates: Sequence[CandidateRow]) -> None:
        """Each sample that follows only failures shows what a further sample was worth."""
        if candidates:
            self._first_tokens += tokens_of(candidates[:1])
            self._first_passes += candidates[0]["passed"]
        for at in range(1, min(len(candidates), _LESSONS)):
            failures = candidates[:at]
            if failures[-1]["passed"]:
                break
            kind = _kind(row, failures)
            self._guessed[kind] += round(_guess(failures) * _UNIT)
            self._passes[kind] += candidates[at]["passed"]

    @property
    def first_price(self) -> float:
        """The tokens that the functions' first samples have cost for each one that passed."""
        return max(self._first_tokens, 1) / max(self._first_passes, 1)

    def chance(self, row: PromptRow, candidates: Sequence[CandidateRow]) -> float:
        """That the next sample is a passing translation that the function does not have yet."""
        if shapes := Counter(each["shape"] for each in candidates if each["passed"]):
            return (list(shapes.values()).count(1) + 0.5) / (len(candidates) + 1)
        kind = _kind(row, candidates)
        overall = (self._passes.total() + 1) / (self._guessed.total() / _UNIT + 1)
        factor = (self._passes[kind] + _TRUST * overall) / (self._guessed[kind] / _UNIT + _TRUST)
        return min(1, factor * _guess(candidates))

    def chances(self, row: PromptRow, candidates: Sequence[CandidateRow]) -> Iterator[float]:
        """For each further sample, that it gives such a translation and none before it does.

        The pass rate has a beta distribution, which is as certain as the samples so far make it.
        """
        certainty = len(candidates) + 1
        passes, all_failed = self.chance(row, candidates) * certainty, 1.0
        for seen in count(certainty):
            yield all_failed * passes / seen
            all_failed *= 1 - passes / seen


def tokens_of(candidates: Sequence[CandidateRow]) -> int:
    return sum(each.get("tokens", 0) for each in candidates)


def _guess(failures: Sequence[CandidateRow]) -> float:
    # A weak model fails in a new way each time, so the number of failures must count by itself.
    return promise(failures) / (len(failures) + 1)


def _kind(row: PromptRow, failures: Sequence[CandidateRow]) -> Kind:
    ((status, _),) = Counter(each["status"] for each in failures).most_common(1)
    return len(row["content"]).bit_length(), status
