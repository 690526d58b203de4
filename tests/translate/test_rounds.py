import pytest

from codeferry.config.translation import RoundSettings, TranslationSettings
from codeferry.records import read_table, rejects_path, write_table
from codeferry.stages.generate.endings import WholeFunction
from codeferry.stages.translate import candidates as checking
from codeferry.stages.translate.items import collect_translations
from codeferry.stages.translate.prompts import prompts
from codeferry.stages.translate.requests import request_translations

RIGHT, HALF, WRONG = "  return 2 * n\nend", "  return n\nend", "  return 'no'\nend"
LOOP = "  while true do end\nend"


@pytest.fixture
def first_round(tmp_path, double):
    """Checks each named function's replies, and gives the prompts and the candidates."""

    def run(**replies):
        write_table(tmp_path / "tested.jsonl", [double | {"id": name} for name in sorted(replies)])
        prompts(tmp_path / "tested.jsonl", language="lua", output=tmp_path / "prompts.jsonl")
        answered = [
            row
            | {"model": "m", "chat": False, "stored": False}
            | {
                "replies": [
                    {"sample": number, "text": text, "finish": "stop"}
                    for number, text in enumerate(replies[row["id"]])
                ]
            }
            for row in read_table(tmp_path / "prompts.jsonl")
        ]
        write_table(tmp_path / "replies.jsonl", answered)
        checked = tmp_path / "candidates.jsonl"
        checking.check_translations(
            tmp_path / "replies.jsonl", language="lua", output=checked, jobs=1
        )
        return tmp_path / "prompts.jsonl", checked

    return run


def next_round(tables, **options):
    output = tables[0].with_name("requests.jsonl")
    request_translations(*tables, output=output, first_sample=2, samples=3, **options)
    left = {row["id"]: row["reason"] for row in read_table(rejects_path(output))}
    return list(read_table(output)), left


@pytest.mark.parametrize(
    ("settings", "spans"),
    [
        ({"samples": 50, "rounds": [20, 5]}, [(0, 5), (5, 20), (20, 50)]),
        ({"samples": 5, "rounds": [5, 20]}, [(0, 5)]),
        ({"samples": 9, "rounds": [], "repairs": 2}, [(0, 9), (9, 11)]),
    ],
)
def test_rounds_cover_each_sample_once(settings, spans):
    schedule = TranslationSettings(**settings).schedule()
    assert [(span.start, span.stop) for span in schedule.values()] == spans


def test_solved_and_hopeless_functions_leave(first_round):
    tables = first_round(close=[HALF, WRONG], far=[WRONG, WRONG], solved=[WRONG, RIGHT], unheard=[])
    asked, left = next_round(tables)
    assert [(row["id"], row["first_sample"], row["samples"]) for row in asked] == [("close", 2, 3)]
    assert left == {"far": "hopeless", "solved": "already solved", "unheard": "got no reply"}


def test_a_chat_model_is_asked_for_code_alone_and_its_earlier_replies_stay(first_round):
    tables = first_round(close=[HALF, WRONG])
    (prompt,), ((request,), _) = read_table(tables[0]), next_round(tables)
    assert request["instruction"].endswith("documentation, and write no explanation.")
    assert request["formerly"] == {"instruction": prompt["instruction"]}
    assert request["prompt"] == prompt["prompt"]


def test_a_request_says_when_its_replies_may_end(first_round):
    tables = first_round(close=[HALF, WRONG])
    ((request,), _), ((repair,), _) = next_round(tables), next_round(tables, repair=True)
    rule, prose = WholeFunction(**request["ending"]), "It doubles its argument. " * 3
    assert rule.is_finished(f"```lua\nfunction double(n)\n{RIGHT}\n```\n{prose}", False)
    assert 256 < request["cap"] < request["max_tokens"]
    assert (repair["ending"], repair["cap"]) == (request["ending"], None)


def test_samples_that_all_fail_differently_earn_another_round(first_round):
    asked, _ = next_round(first_round(varied=[WRONG, LOOP]))
    assert [row["id"] for row in asked] == ["varied"]


def test_comments_and_layout_make_no_translation_different(first_round):
    tables = first_round(
        same=[RIGHT, "  return 2*n -- twice\nend"], two=[RIGHT, "return n + n end"]
    )
    asked, left = next_round(tables, settings=RoundSettings(enough_passing=2))
    assert ([row["id"] for row in asked], left) == (["same"], {"two": "already solved"})


def test_a_repair_shows_the_best_attempt_and_its_failing_test(first_round):
    (row,), left = next_round(first_round(close=[WRONG, HALF], solved=[RIGHT]), repair=True)
    assert left == {"solved": "already solved"}
    for text in (row["prompt"], row["instruction"]):
        assert "return n\n" in text and "double(3) must return 6, but it returns 3" in text
    assert row["prompt"].endswith("local function double(n)\n")
    assert row["instruction"].endswith("reply with the complete Lua code in one code block.")


def test_a_repair_speaks_the_target_language_and_knows_its_former_wording(first_round):
    tables = first_round(broken=["  return n + nothing.here\nend"], table=["  return {n}\nend"])
    (broken, table), _ = next_round(tables, repair=True)
    assert "but it returns {0}\n" in table["instruction"]
    assert table["formerly"]["instruction"].endswith("but it returns {1: 0}")
    assert "but it fails: attempt to index" in broken["instruction"]
    assert "in the line: return n + nothing.here" in broken["prompt"]


def test_items_have_only_the_tests_that_were_run(first_round, tmp_path):
    collect_translations(*first_round(a=[LOOP, RIGHT]), output=(items := tmp_path / "items.jsonl"))
    ((item,), (rejected,)) = read_table(items), read_table(rejects_path(items))
    assert item["content"] == f"--- Twice n.\nlocal function double(n)\n{RIGHT}\n"
    assert item["tests"] == ["assert double(0) == 0", "assert double(3) == 6"]
    assert item["test_origins"] == ["model", "mutated"]
    assert rejected.keys() == {"id", "entrypoint", "sample", "reason", "detail"}
    assert (rejected["sample"], rejected["reason"]) == (0, "Timed Out")


def test_an_interrupted_shard_goes_on_where_it_was(first_round, monkeypatch):
    seen, check = [], checking.candidates_of

    def interrupted_once(checker, row):
        seen.append(row["id"])
        if seen == ["a", "b"]:
            raise KeyboardInterrupt
        return check(checker, row)

    monkeypatch.setattr(checking, "candidates_of", interrupted_once)
    with pytest.raises(KeyboardInterrupt):
        first_round(a=[RIGHT], b=[WRONG])
    _, candidates = first_round(a=[RIGHT], b=[WRONG])
    assert seen == ["a", "b", "b"]
    assert [row["passed"] for row in read_table(candidates)] == [True, False]
