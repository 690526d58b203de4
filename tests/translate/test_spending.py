import random
import shutil

import pytest
from model_server import serve
from projects import Project, demo_reply
from support import ROOT, codeferry

from codeferry.config.rounds import schedule
from codeferry.config.translation import SpendingSettings
from codeferry.records import read_json
from codeferry.stages.translate.spending import allot, read_allotment
from codeferry.stages.translate.worth import Experience, reason_to_leave, tokens_of
from codeferry.workflow.loading import load_config

ERROR, WRONG, PASSED = "Had Error", "Failed Tests", "Passed"
NOTHING = read_allotment(None)


def function(name, *statuses, size=200, tokens=100):
    samples = [
        {"passed": status == PASSED, "status": status, "detail": str(number), "failed_test": None}
        | {"share_passed": float(status == PASSED), "shape": "", "tokens": tokens}
        for number, status in enumerate(statuses)
    ]
    return {"id": name, "content": "x" * size}, samples


def recording(seed):
    chance = random.Random(seed)
    return [
        function(
            f"f{number}",
            *chance.choices([ERROR, WRONG, PASSED], [5, 5, chance.choice([0, 1, 8])], k=12),
            size=(size := chance.randrange(50, 900)),
            tokens=round(size / chance.uniform(1.5, 4)),
        )
        for number in range(30)
    ]


def bought(functions, **settings):
    """The samples of each function after three rounds."""
    settings, allotment = SpendingSettings(**settings), None
    had = [(row, []) for row, _ in functions]
    for span in schedule(12, [1, 4]).values():
        allotment = allot(had.__iter__, len(span), settings, allotment)
        for (row, got), (_, samples) in zip(had, functions, strict=True):
            leaves = span.start and reason_to_leave(got, settings)
            if not leaves and row["id"] not in allotment["left_out"]:
                got.extend(samples[span.start :][: allotment["fewer"].get(row["id"], len(span))])
    return {row["id"]: got for row, got in had}


@pytest.mark.parametrize("price_limit", [None, 5])
@pytest.mark.parametrize("seed", range(3))
def test_a_higher_budget_only_adds(seed, price_limit):
    functions, before = recording(seed), {}
    for budget in range(500, 70_000, 1_500):
        now = bought(functions, budget=budget, price_limit=price_limit)
        assert all(len(now[name]) >= len(got) for name, got in before.items())
        before = now
    assert before == bought(functions, price_limit=price_limit)


def test_later_rounds_keep_to_the_budget_and_use_it():
    spent = sum(map(tokens_of, bought(recording(0), budget=12_000).values()))
    assert 10_500 < spent <= 12_000


def test_the_first_round_begins_with_the_shortest_functions():
    functions = [function("long", size=800), function("short", size=100), function("usual")]
    allotment = allot(functions.__iter__, 2, SpendingSettings(budget=400), None)
    assert allotment == NOTHING | {"expected": 300, "left_out": {"long": "over budget"}}


def test_the_order_of_the_functions_changes_nothing():
    settings = {"budget": 15_000, "price_limit": 8}
    assert bought(recording(1), **settings) == bought(recording(1)[::-1], **settings)


@pytest.mark.parametrize(("mended", "lasting"), [(ERROR, WRONG), (WRONG, ERROR)])
def test_samples_go_to_the_kind_of_failure_that_this_run_has_mended(mended, lasting):
    functions = [function(f"solved{n}", mended, mended, PASSED) for n in range(20)]
    functions += [function(f"lasting{n}", lasting, lasting, lasting) for n in range(20)]
    functions.append(function("open", mended, mended, mended))
    before = {"left_out": {}}
    allotment = allot(functions.__iter__, 1, SpendingSettings(budget=12_400), before)
    assert allotment["left_out"] == {f"lasting{n}": "over budget" for n in range(20)}


def test_functions_of_one_size_say_more_about_each_other():
    experience = Experience()
    for _ in range(20):
        experience.learn(*function("short", ERROR, PASSED, size=100))
        experience.learn(*function("long", ERROR, ERROR, size=2_000))
    short, long = (experience.chance(*function("", ERROR, size=size)) for size in (100, 2_000))
    assert short > 1.5 * long


def test_a_function_that_is_too_costly_stays_out_but_may_be_repaired():
    functions = [function("easy", PASSED), function("hard", ERROR, WRONG, ERROR)]
    settings = SpendingSettings(price_limit=5)
    second = allot(functions.__iter__, 7, settings, {"left_out": {}})
    assert second["left_out"] == {"hard": "too costly"}
    lenient = SpendingSettings(price_limit=1_000)
    assert allot(functions.__iter__, 7, lenient, second)["left_out"] == second["left_out"]
    repair = allot(functions.__iter__, 2, settings, second, repair=True)
    assert (repair["left_out"], repair["expected"]) == ({}, 200)


def test_a_function_gets_fewer_samples_the_cheaper_the_other_items_are():
    def samples(easy):
        functions = [function(f"easy{n}", PASSED if n < easy else WRONG) for n in range(10)]
        functions.append(function("hard", ERROR, WRONG))
        allotment = allot(functions.__iter__, 45, SpendingSettings(price_limit=40), NOTHING)
        return allotment["fewer"]["hard"]

    assert 0 < samples(easy=10) < samples(easy=4) < samples(easy=2)


@pytest.mark.parametrize(
    ("config", "rounds", "price_limit"),
    [
        ({"model": "a/b"}, [1, 5], 40),
        ({"translation": {"model": "a/b", "price_limit": 7}}, [1, 5], 7),
        ({"model": "a/b", "translation": {"rounds": [2]}}, [2], None),
        ({"model": "a/b", "translation": {"hopeless": 0}}, [3, 10], None),
        ({"translation": {"enough_passing": 2}}, [3, 10], None),
        ({}, [], None),
        ({"translation": {"budget": 900}}, [1, 5], 40),
    ],
)
def test_what_unset_rounds_mean(tmp_path, config, rounds, price_limit):
    settings = load_config(config | {"results": tmp_path}).variant().translation
    assert (settings.rounds, settings.price_limit) == (rounds, price_limit)


def test_a_variant_inherits_no_choice_that_was_made_for_the_main_run(tmp_path):
    variants = {"all": {"translation": {"rounds": []}}}
    config = load_config({"model": "a/b", "results": tmp_path, "variants": variants})
    assert config.variant("all").translation.price_limit is None


def test_a_folder_of_the_first_release_keeps_its_rounds(tmp_path):
    shutil.unpack_archive(ROOT / "tests/upgrade/ba41078.tar.gz", tmp_path)
    settings = load_config({"model": "a/b", "results": tmp_path / "results"}).variant().translation
    assert (settings.rounds, settings.price_limit) == ([3, 10], None)


@pytest.mark.slow
def test_without_a_setting_one_right_sample_is_all_that_is_bought(tmp_path):
    project = Project.small(tmp_path, translation={"rounds": None}, tests={"wide_tests": 0})

    def reply(body, number):
        is_hard = "local function clamp" in body["prompt"]
        return "  return low\nend" if is_hard else demo_reply(body, number)

    with serve(reply) as server:
        project.config["model"] = server.settings()
        assert len(project.planned()["allot_samples"]) == 2
        project.run("archive")
        asked = [body for body in server.bodies if not body["prompt"].endswith("(")]
        assert [body["n"] for body in asked[:3]] == [1, 1, 1]
        assert asked[3:] and all("function clamp" in body["prompt"] for body in asked[3:])
        assert sum(body["n"] for body in asked[3:]) <= 4
        assert len(project.rows("datasets/lua/train-*.parquet")) == 2

        more = project.planned(translation={"samples": 80})
        assert all("round-3" in output for output in more["generate"])
        project.run("results/datasets/lua", shards=2)
        assert server.bodies[-1] is asked[-1]
    assert (
        "datasets/lua: the same"
        in codeferry("replay", "results/archive.tar.gz", cwd=tmp_path).stdout
    )


@pytest.mark.slow
def test_a_run_with_a_raised_budget_asks_only_for_what_it_adds(tmp_path):
    translation = {"samples": 2, "rounds": [1], "budget": 200}
    project = Project.small(tmp_path, translation=translation, shards=2, tests={"wide_tests": 0})
    rounds = tmp_path / "results/translations/lua"

    def asked(server):
        prompts = [body["prompt"] for body in server.bodies]
        return [prompt for prompt in prompts if not prompt.endswith("(")]

    with serve(demo_reply) as server:
        project.config["model"] = server.settings()
        assert len(project.planned()["allot_samples"]) == 2
        assert "allot_samples" not in project.planned(translation={"budget": None})
        project.run()
        first, few = asked(server), project.rows("datasets/lua/train-*.parquet")
        left_out = read_json(rounds / "round-1/allotment.json")["left_out"]
        assert 0 < len(few) == len(first) == 3 - len(left_out) < 3
        assert "over budget" in codeferry("why", min(left_out), cwd=tmp_path).stdout

        project.run("results/datasets/lua", translation={"budget": 10_000})
        assert len(asked(server)) == len(set(asked(server))) == 3
    more = project.rows("datasets/lua/train-*.parquet")
    assert len(more) == 3 and all(item in more for item in few)
    assert read_json(rounds / "round-2/allotment.json")["spent"] > 0
