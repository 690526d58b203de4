from itertools import combinations
from random import Random
from statistics import fmean, pvariance

import pytest
from hypothesis import given
from hypothesis import strategies as st

from codeferry.intervals import wilson_interval
from codeferry.stages.evaluate.babelcode.metrics import subsampled
from codeferry.stages.evaluate.scores import Scores, pass_at_k, publish


@given(st.lists(st.booleans(), min_size=1, max_size=9), st.data())
def test_pass_at_k_is_the_share_of_all_draws_that_hold_a_pass(passes, data):
    k = data.draw(st.integers(1, len(passes)))
    expected = fmean(map(any, combinations(passes, k)))
    assert pass_at_k(len(passes), sum(passes), k) == pytest.approx(expected)


def test_many_samples_do_not_overflow():
    assert pass_at_k(10_000, 1, 5_000) == 0.5


@pytest.mark.parametrize(("passed", "expected"), [(False, (0, 0.5615)), (True, (0.4385, 1))])
def test_three_problems_prove_little_even_if_all_agree(passed, expected):
    scores = Scores("lua")
    for problem in "abc" * 20:
        scores.add(problem, "OK", passed)
    [score] = scores.summary([1])["pass_at_k"]
    assert (score["low"], score["high"]) == pytest.approx(expected, abs=1e-4)
    assert score["low"] <= score["estimate"] <= score["high"]


@pytest.mark.parametrize("problems", [3, 11, 161])
@pytest.mark.parametrize("truth", [0.02, 0.2, 0.98])
def test_the_interval_holds_the_true_score(problems, truth):
    """As in real benchmarks, most problems are nearly always solved or nearly never."""
    chance = Random(0)

    def holds():
        total = sum(chance.betavariate(truth / 2, (1 - truth) / 2) for _ in range(problems))
        low, high = wilson_interval(total, problems)
        return low <= truth <= high

    assert fmean(holds() for _ in range(300)) > 0.93


def test_subsampling_scatters_around_the_estimate_in_any_order():
    questions = [[sample < passed for sample in range(20)] for passed in [0, 1, 3, 20] * 25]
    chances = [pass_at_k(20, sum(each), 5) for each in questions]
    drawn = subsampled(questions, 5)
    assert fmean(drawn) == pytest.approx(100 * fmean(chances), abs=1.5)
    assert pvariance(drawn) == pytest.approx(sum(p * (1 - p) for p in chances), rel=0.5)
    assert subsampled([each[::-1] for each in questions[::-1]], 5) == drawn


def test_problems_weigh_the_same_and_none_is_padded():
    scores = Scores("lua")
    for problem, passes in {"few": [True, True], "many": [False] * 8}.items():
        for passed in passes:
            scores.add(problem, "OK" if passed else "Exception", passed)
    summary = scores.summary([3, 1, 2, 1])
    assert [(each["k"], each["estimate"]) for each in summary["pass_at_k"]] == [(1, 0.5), (2, 0.5)]
    assert (summary["refused_k"], summary["min_samples"], summary["max_samples"]) == ([3], 2, 8)


@pytest.mark.parametrize(
    ("language", "remark", "is_said"),
    [("csharp", None, True), ("csharp", "", False), ("lua", None, False)],
)
def test_a_score_comes_with_its_own_remark_or_else_its_languages(
    language, remark, is_said, tmp_path, capsys
):
    scores = Scores(language, remark=remark)
    scores.add("a", "OK", True)
    publish({"problems": scores.summary([1])}, tmp_path)
    assert ("mcs refuses" in capsys.readouterr().out) is is_said
