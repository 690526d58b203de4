"""`codeferry generate` and its journal."""

import json
import resource
import subprocess
import sys
import threading

import pytest
from model_server import DROP, chat_response
from support import codeferry, refusal

from codeferry.config.model import ModelSettings
from codeferry.errors import UserError
from codeferry.records import read_json, read_table, write_table
from codeferry.stages.generate.command import generate


def requests(count, **columns):
    return [{"id": str(n), "task": "t", "prompt": f"p{n}"} | columns for n in range(count)]


@pytest.fixture
def run(server, tmp_path):
    def replies(*shards, model=None, **settings):
        tables = [tmp_path / f"{number}.jsonl" for number in range(len(shards))]
        for table, rows in zip(tables, shards, strict=True):
            write_table(table, rows)
        model = ModelSettings.model_validate(model or server.settings(**settings))
        generate(*tables, output=tmp_path / "out", model=model, journal=tmp_path / "journal")
        return [row for table in tables for row in read_table(tmp_path / "out" / table.name)]

    return replies


def arguments(folder, server, rows, name="0", **settings):
    write_table(table := folder / f"{name}.jsonl", rows)
    model = json.dumps(server.settings(**settings))
    return [
        "generate",
        table,
        "-o",
        folder / "out",
        "--model",
        model,
        "--journal",
        folder / "journal",
    ]


def start(*arguments):
    return subprocess.Popen([sys.executable, "-m", "codeferry", *arguments])


def journal_lines(folder):
    return sum(path.read_bytes().count(b"\n") for path in folder.glob("journal/*/*.jsonl"))


def test_replies_to_a_requests_former_wording_stay_in_use(run, server, tmp_path):
    (old,) = run([{"prompt": "old"}])
    reworded = [{"prompt": f"new {then}", "formerly": {"prompt": then}} for then in ("old", "none")]
    kept, _ = run(reworded)
    assert kept["replies"] == old["replies"]
    assert [body["prompt"] for body in server.bodies] == ["old", "new none"]
    assert run(reworded, model=tmp_path / "journal")[0]["replies"] == old["replies"]


def test_rows_keep_their_columns_and_gain_replies(run, tmp_path):
    (row,) = run(requests(1, first_sample=3, samples=2, mine=[1], instruction=None), [])
    replies = [
        {"sample": 3 + n, "text": f"reply 000{n}", "finish": "stop", "tokens": 3} for n in (0, 1)
    ]
    added = {"model": "mock", "chat": False, "stored": False, "replies": replies}
    assert row == requests(1, first_sample=3, samples=2, mine=[1], instruction=None)[0] | added
    assert (tmp_path / "out/1.jsonl").read_text() == ""


def test_a_rerun_asks_for_nothing_and_reports_the_same_cost(run, server, tmp_path):
    first = run(requests(3, samples=2))
    cost = read_json(tmp_path / "out/0.counts.json")["tallies"]
    assert cost.pop("model seconds") == cost.pop("model seconds at a server") > 0
    paid = {"samples": 6, "prompt tokens": 21, "generated tokens": 18}
    assert cost == paid | {"samples from the journal": 0}
    assert (run(requests(3, samples=2)), server.samples) == (first, 6)
    again = read_json(tmp_path / "out/0.counts.json")["tallies"]
    assert again.items() > (paid | {"samples from the journal": 6}).items()
    assert len(list(tmp_path.glob("journal/*/*.jsonl"))) == 1


def test_raising_the_samples_from_20_to_50_generates_30(run, server):
    (few,), (many,) = run(requests(1, samples=20)), run(requests(1, samples=50))
    assert [body["n"] for body in server.bodies] == [20, 30]
    assert many["replies"][:20] == few["replies"]
    assert run(requests(1, first_sample=15, samples=10))[0]["replies"] == many["replies"][15:25]


def test_shards_ids_and_the_way_to_the_model_do_not_matter(run, server):
    rows = requests(6)
    first = run(rows)
    url = server.settings()["url"] + "/"
    assert run(rows[:2], rows[2:], concurrency=2, url=url, context_length=99) == first
    assert run(requests(1, id="renamed", top_p=0.95))[0]["replies"] == first[0]["replies"]
    assert server.samples == 6


@pytest.mark.parametrize(
    ("columns", "settings"),
    [
        ({"prompt": "p0\n"}, {}),
        ({"stop": ["x"]}, {}),
        ({"temperature": 0.2}, {}),
        ({"top_p": 1}, {}),
        ({"max_tokens": 9}, {}),
        ({"instruction": "p0"}, {"chat": True}),
        ({}, {"name": "other"}),
        ({}, {"revision": "v2"}),
        ({}, {"options": {"top_k": 5}}),
    ],
)
def test_what_decides_a_reply_gets_a_new_one(run, server, columns, settings):
    run(requests(1))
    run(requests(1, **columns), **settings)
    assert server.samples == 2


def test_a_prompt_that_comes_twice_is_paid_for_once(run, server):
    few, many = run(requests(1, samples=2), requests(1, samples=3))
    assert (many["replies"][:2], server.samples) == (few["replies"], 3)


def test_a_rejected_prompt_goes_to_the_reject_file(run, server, tmp_path):
    server.fault = lambda body: body["prompt"] == "p1" and (400, "context_length_exceeded")
    assert [row["id"] for row in run(requests(3))] == ["0", "2"]
    (rejected,) = read_table(tmp_path / "out/0.rejects.jsonl")
    assert (rejected["id"], rejected["reason"]) == ("1", "prompt too long")


def test_no_requests_load_no_model(run, tmp_path):
    assert run([], requests(1, samples=0), model="nobody/absent")[0]["replies"] == []
    assert not (tmp_path / "journal").exists()


def test_a_killed_job_is_asked_only_for_the_rest(run, server, tmp_path):
    reached, killed = threading.Event(), threading.Event()

    def hold(body):
        if body["prompt"] == "p6" and not killed.is_set():
            reached.set()
            return killed.wait(120) and DROP
        return None

    server.fault = hold
    with start(*arguments(tmp_path, server, requests(10), concurrency=1)) as process:
        reached.wait(120)
        process.kill()
    killed.set()
    assert (journal_lines(tmp_path), len(run(requests(10))), server.samples) == (6, 10, 10)


@pytest.mark.parametrize(
    "damage", [lambda data: data[:-2], lambda data: data[:-40], lambda data: data[:-40] + b"\0\0\n"]
)
def test_a_torn_last_line_costs_only_that_line(run, server, tmp_path, damage):
    run(requests(3))
    (path,) = tmp_path.glob("journal/*/*.jsonl")
    path.write_bytes(damage(path.read_bytes()))
    assert run(requests(3)) == run(requests(3))
    assert server.samples == 4


def test_a_full_disk_is_explained_and_loses_no_finished_line(run, server, tmp_path):
    def small_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (1500, 1500))

    command = arguments(tmp_path, server, requests(20), concurrency=1)
    assert "the journal cannot be written" in refusal(*command, preexec_fn=small_disk)
    assert 0 < journal_lines(tmp_path) < 20
    assert (len(run(requests(20))), server.samples) == (20, 21)


def test_a_journal_of_a_later_format_is_refused(run, tmp_path):
    run(requests(1))
    next(tmp_path.glob("journal/*/journal.json")).write_text('{"format": 2}')
    with pytest.raises(UserError, match="not in format 1"):
        run(requests(1))


def test_a_journal_serves_as_stored_replies(run, tmp_path):
    live = run(requests(2, samples=2, instruction="Go."), chat=True)
    replayed = run(requests(2, samples=5, instruction="Go."), model=tmp_path / "journal")
    assert replayed == [row | {"stored": True, "samples": 5} for row in live]
    with pytest.raises(UserError, match="Choose a model"):
        run(requests(1, instruction="Other."), model=tmp_path / "journal")
    run(requests(1), name="second")
    with pytest.raises(UserError, match="journals of 2 models"):
        run(requests(1), model=tmp_path / "journal")
    assert run(requests(1), model=next(tmp_path.glob("journal/second-*")))[0]["model"] == "second"


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ({"id": "x"}, "line 3: no column 'prompt'"),
        ({"prompt": "p", "samples": -1}, "row 3: samples is -1"),
        ({"prompt": "p", "stop": "\n"}, "row 3: stop is"),
        ({"prompt": "p", "top_p": 0}, "row 3: top_p is 0"),
    ],
)
def test_a_bad_row_is_found_before_anything_is_paid_for(run, server, row, message):
    with pytest.raises(UserError, match=message):
        run([*requests(2), row])
    assert server.bodies == []


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        (["a/0.jsonl", "b/0.jsonl.gz"], "several tables"),
        (["0.jsonl"], "another folder"),
        ([], "one"),
    ],
)
def test_outputs_must_not_overwrite_anything(tmp_path, tables, message):
    paths = [tmp_path / table for table in tables]
    with pytest.raises(UserError, match=message):
        generate(*paths, output=tmp_path, model=ModelSettings(name="a/b"), journal=tmp_path)


def test_the_command_line_takes_a_name_and_explains_bad_settings(tmp_path):
    write_table(tmp_path / "0.jsonl", requests(1))
    write_table(tmp_path / "my replies.jsonl", requests(1, model="m", replies=["a"]))
    command = ["generate", "0.jsonl", "-o", "out", "--journal", "journal", "--model"]
    assert "stored ones" in codeferry(*command, "my replies.jsonl", cwd=tmp_path).stderr
    assert "Did you mean 'name'?" in refusal(*command, '{"nme": "x"}', cwd=tmp_path)


def test_thoughts_are_written_beside_the_reply_and_survive_as_stored_replies(run, server, tmp_path):
    server.fault = lambda body: chat_response("answer", reasoning_content="thought")
    rows = requests(1, instruction="Go.")
    (row,) = run(rows, chat=True)
    assert (row["replies"][0]["text"], row["replies"][0]["reasoning"]) == ("answer", "thought")
    write_table(tmp_path / "stored.jsonl", [row])
    assert run(rows, model=tmp_path / "stored.jsonl")[0]["replies"] == row["replies"]


def test_many_cut_off_replies_are_pointed_out_before_the_job_ends(run, server, tmp_path, capsys):
    server.reply = lambda body, number: "and so..." if number % 2 else "done"
    server.fault = lambda body: body["prompt"] == "p25" and (401, "")
    with pytest.raises(UserError):
        run(requests(30), concurrency=1)
    assert "10 of 20 replies for t so far are cut off" in capsys.readouterr().err
    run(requests(4))
    assert capsys.readouterr().err.count("Warning: Many of mock's replies for t are cut off") == 1
    assert read_json(tmp_path / "out/0.counts.json")["tallies"]["samples cut off"] == 2


@pytest.mark.parametrize(("task", "every"), [("t", 10), ("tests", 1)])
def test_a_few_cut_off_replies_or_a_base_models_tests_are_no_alarm(
    run, server, capsys, task, every
):
    server.reply = lambda body, number: "done" if number % every else "and so..."
    run(requests(1, task=task, samples=30))
    assert "cut off" not in capsys.readouterr().err


@pytest.mark.parametrize("ending", [{"rule": "prose"}, {"rule": "function"}, "assertions"])
def test_a_bad_ending_is_named_with_its_row(server, tmp_path, ending):
    write_table(table := tmp_path / "0.jsonl", [{"prompt": "p", "ending": ending}])
    model = ModelSettings(**server.settings())
    with pytest.raises(UserError, match=r"0\.jsonl, row 1: .*ending"):
        generate(table, output=tmp_path / "out", model=model, journal=tmp_path / "journal")
