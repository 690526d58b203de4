"""Programs that a warm runtime could get wrong. A plain process gives these statuses too."""

from language_cases import cases_of, only_with


@only_with("warm")
def test_warm_and_cold_give_the_same_status(checkers, language):
    """They run in order, so some also show that the one before has left nothing behind."""
    for status, program in cases_of(language.name)["warm"]:
        runs = [checker.execute(language, program) for checker in checkers.values()]
        assert [run.status for run in runs] == [status, status], (program, runs)
