"""Ending a server's replies early, by reading them as a stream and hanging up."""

import json

import pytest
from model_server import chat_response, tokens_in

from codeferry.config.model import Sampling
from codeferry.models import Request
from codeferry.stages.generate.endings import RepeatedAssertions

LINE = "assert f('\u2028') == 0\n"
LOOP, KEPT = LINE * 40, LINE * 5
TESTS = Request("p", "Do it.", ending=RepeatedAssertions(rule="assertions"))
EVENTS = {"Content-Type": "text/event-stream"}


@pytest.fixture(autouse=True)
def looping(server):
    server.reply = lambda body, number: LOOP


def events(*deltas, end="data: [DONE]\n\n"):
    chunks = (json.dumps({"choices": [{"index": 0, "delta": delta}]}) for delta in deltas)
    return (
        200,
        ": a comment\n\n" + "".join(f"data: {each}\r\n\r\n" for each in chunks) + end,
        EVENTS,
    )


@pytest.mark.parametrize("counting", ["usage", "timings", "total"])
@pytest.mark.parametrize("chat", [False, True])
def test_we_hang_up_and_count_what_was_sent(server, ask, chat, counting):
    server.counting, server.pause_at = counting, len(tokens_in(LINE * 7))
    (answer,) = ask(TESTS, chat=chat)
    (reply,) = answer.replies
    assert server.hung_up.wait(60)
    assert (reply.text, reply.finish, reply.ended_early) == (KEPT, "stop", True)
    assert len(tokens_in(KEPT)) <= reply.tokens < len(tokens_in(KEPT + LINE))
    assert answer.tallies["samples ended early"] == 1 and "samples cut off" not in answer.tallies
    assert answer.tallies["prompt tokens"] == 7 or counting == "total"


def test_an_ended_sample_is_paid_for_until_the_others_of_its_request_end(server, ask):
    varied = "".join(f"assert f({number}) == 0\n" for number in range(12))
    server.reply = lambda body, number: [LOOP, varied][number]
    (answer,) = ask(Request("p", samples=range(2), ending=TESTS.ending), chat=False)
    assert [reply.text for reply in answer.replies] == [KEPT, varied]
    assert answer.tallies["generated tokens"] == 2 * len(tokens_in(varied)) + 1


@pytest.mark.parametrize("counting", ["usage", "timings", "total"])
def test_a_reply_that_ends_by_itself_is_as_without_a_stream(server, ask, counting):
    server.reply, server.counting = lambda body, number: "and so...", counting
    (answer,) = ask(TESTS, chat=True)
    (reply,) = answer.replies
    assert (reply.text, reply.finish, reply.tokens) == ("and so...", "length", 6)
    assert answer.tallies["prompt tokens"] == 7


def test_a_whole_reply_in_the_journal_serves_a_request_that_would_end_early(server, ask):
    ask(Request("p", "Do it."), chat=True)
    (answer,) = ask(Request("p", "Do it.", ending=TESTS.ending, cap=9), chat=True)
    assert (answer.replies[0].text, len(server.bodies)) == (LOOP, 1)


def test_the_cap_lowers_the_limit_of_the_answer_alone(server, ask):
    requests = [
        Request("p", text, sampling=Sampling(max_tokens=50), cap=cap)
        for text, cap in (("a", 20), ("b", 80))
    ]
    ask(*requests, thinking_tokens=1000, concurrency=1)
    assert [body["max_tokens"] for body in server.bodies] == [1020, 1050]


def test_it_can_be_turned_off(server, ask):
    (answer,) = ask(Request("p", ending=TESTS.ending, cap=9), chat=False, end_early=False)
    (body,) = server.bodies
    assert (answer.replies[0].text, body["max_tokens"], "stream" in body) == (LOOP, 512, False)


@pytest.mark.parametrize("message", ["Unknown: {field}, beside temperature", "Bad request"])
@pytest.mark.parametrize(("field", "text"), [("timings_per_token", KEPT), ("stream", LOOP)])
def test_what_a_server_refuses_of_streaming_is_left_out(server, ask, message, field, text):
    server.fault = lambda body: (400, message.format(field=field)) if field in body else None
    (answer,) = ask(TESTS, chat=True)
    assert (answer.replies[0].text, answer.left_out) == (text, [])


def test_a_server_may_ignore_the_wish_for_a_stream(server, ask):
    server.fault = lambda body: chat_response(LOOP)
    assert ask(TESTS, chat=True)[0].replies[0].text == LOOP


@pytest.mark.parametrize("end", ["", 'data: {"error": "busy"}\n\n', 'data: {"choi'])
def test_a_stream_that_breaks_off_is_asked_for_again(server, ask, end):
    server.fault = lambda body: len(server.bodies) == 1 and events({"content": "half"}, end=end)
    assert ask(TESTS, chat=True)[0].replies[0].text == KEPT


@pytest.mark.parametrize(
    ("thought", "reasoning"), [({"reasoning_content": LOOP}, LOOP), ({"content": ""}, None)]
)
def test_a_thinking_model_is_ended_only_after_a_thought_that_we_saw(
    server, ask, thought, reasoning
):
    """Only the server's total tells what a hidden thought has cost."""
    server.fault = lambda body: events(thought, *[{"content": LINE}] * 40)
    (reply,) = ask(TESTS, thinking=True)[0].replies
    assert (reply.text, reply.reasoning) == ((KEPT, LOOP) if reasoning else (LOOP, ""))
    assert reply.tokens > len(reply.text + reply.reasoning) / 4
