"""The setting `thinking`, in chat templates and in requests to a server."""

from types import SimpleNamespace

import pytest
from jinja2 import Template
from model_server import chat_response

from codeferry.config.model import ModelSettings
from codeferry.models import Request
from codeferry.models.engines.tokens import Encoder

REQUEST = Request("prompt", "Do it.")
# The ways in which chat templates deal with thinking, each after the user's words.
SWITCH = "{% if enable_thinking is false %}<think></think>{% endif %}"
OFF_BY_DEFAULT = "{{ '<think>' if thinking else '<think></think>' }}"
ALWAYS = "<think>\n\n"
CHANNELS = "{# <|channel|> #}{{ reasoning_effort | default('medium') }}<|start|>assistant"
NO_SWITCH = "{# [THINK] #}"


def encoded(ending, request=REQUEST, context=99_999, **settings):
    source = "{{ messages[0].content }}" + ending
    tokenizer = SimpleNamespace(
        chat_template=source,
        apply_chat_template=lambda messages, **more: Template(source).render(
            messages=messages, **more
        ),
        encode=lambda text, **_: list(text),
    )
    encoder = Encoder(tokenizer, ModelSettings(name="m", **settings), context)
    return encoder.encode(request.query(chat_model=True))


@pytest.mark.parametrize(
    ("template", "thinking", "prompt", "more_tokens", "reply_start"),
    [
        ("", None, "", 0, ""),
        ("", False, "", 0, ""),
        (SWITCH, None, "", 8192, ""),
        (SWITCH, False, "<think></think>", 0, ""),
        (SWITCH, "low", "", 4096, ""),
        (OFF_BY_DEFAULT, None, "<think></think>", 0, ""),
        (OFF_BY_DEFAULT, True, "<think>", 8192, "<think>\n"),
        (ALWAYS, None, "<think>\n", 8192, "<think>\n"),
        (ALWAYS, False, "<think>\n\n</think>\n\n", 0, ""),
        (CHANNELS, None, "medium<|start|>assistant", 8192, ""),
        (CHANNELS, "high", "high<|start|>assistant", 32_768, ""),
        (CHANNELS, False, "medium<|start|>assistant<|channel|>final<|message|>", 0, ""),
        (NO_SWITCH, False, "", 8192, ""),
    ],
)
def test_a_template_gets_the_setting_and_thoughts_get_room(
    template, thinking, prompt, more_tokens, reply_start
):
    got = encoded(template, thinking=thinking)
    assert "".join(got.tokens) == f"Do it.{prompt}"
    assert (got.room - 512, got.reply_start) == (more_tokens, reply_start)
    assert got.thinks == bool(more_tokens)


def test_the_users_budget_and_the_context_limit_a_thought():
    assert encoded(SWITCH, thinking_tokens=100).room == 612
    assert encoded(SWITCH, thinking_tokens=0).room == 512
    assert encoded(SWITCH, context=1000).room == 1000 - len("Do it.")


def test_words_that_are_put_into_the_models_mouth_are_no_thought():
    got = encoded(ALWAYS, Request("", "Do it.", opening="def"), thinking=True)
    assert "".join(got.tokens).endswith("</think>\n\ndef")
    assert (got.room, got.reply_start) == (512, "")


@pytest.mark.parametrize(
    ("template", "thinking", "warning"),
    [(SWITCH, "high", "takes no effort"), (NO_SWITCH, False, "no way to turn thinking off")],
)
def test_a_setting_that_a_template_ignores_is_pointed_out(template, thinking, warning, capsys):
    encoded(template, thinking=thinking)
    assert warning in capsys.readouterr().err


@pytest.mark.parametrize(
    ("thinking", "effort", "on", "limit"),
    [(True, "medium", True, 8704), ("low", "low", True, 4608), (False, "none", False, 512)],
)
def test_a_server_gets_the_setting_in_both_usual_forms(server, ask, thinking, effort, on, limit):
    ask(REQUEST, chat=True, thinking=thinking)
    (body,) = server.bodies
    assert (body["reasoning_effort"], body["max_tokens"]) == (effort, limit)
    assert body["chat_template_kwargs"]["enable_thinking"] is on


def test_a_server_may_refuse_one_form_in_silence_but_not_both(server, ask, capsys):
    unknown = ["chat_template_kwargs"]

    def strict(body):
        return next(((400, f"Unknown parameter: '{n}'") for n in unknown if n in body), None)

    server.fault = strict
    assert ask(REQUEST, thinking="low")[0].left_out == []
    assert "Warning" not in capsys.readouterr().err
    unknown.append("reasoning_effort")
    assert ask(REQUEST, thinking="high")[0].left_out == ["thinking"]
    assert "refuses `thinking`" in capsys.readouterr().err


def test_a_served_model_that_thinks_unasked_gets_room(server, ask, capsys):
    hidden = chat_response("5")
    hidden[1]["usage"]["completion_tokens_details"] = {"reasoning_tokens": 64}
    server.probed = lambda body: hidden
    ask(REQUEST, chat=True)
    assert server.bodies[0]["max_tokens"] == 512 + 8192
    assert "reasoning_effort" not in server.bodies[0]
    ask(REQUEST, chat=True, thinking=False)
    assert "still thinks" in capsys.readouterr().err


@pytest.mark.parametrize(
    "refusal", ["This model's maximum context length is 4096", "max_tokens is too large"]
)
def test_thoughts_get_what_room_a_server_has(server, ask, refusal):
    server.fault = lambda body: body["max_tokens"] > 4000 and (400, refusal)
    assert ask(REQUEST, thinking=True)[0].replies
    assert 3000 < server.bodies[-1]["max_tokens"] <= 4000


def test_a_prompt_that_leaves_no_room_at_all_is_still_rejected(server, ask):
    server.fault = lambda body: (400, "This model's maximum context length is 4096")
    assert ask(REQUEST, thinking=True)[0].rejected.reason == "prompt too long"


def test_a_thought_that_the_servers_template_opened_gets_its_tag(server, ask):
    server.probed = lambda body: chat_response("Easy.\n</think>\n5")
    server.reply = lambda body, number: ["Hm.</think>Done.", "Let me try...", "Done."][number]
    (answer,) = ask(Request("", "Do it.", samples=range(3)))
    texts = ["<think>\nHm.</think>Done.", "<think>\nLet me try...", "Done."]
    assert [reply.text for reply in answer.replies] == texts


def test_another_setting_draws_new_replies(server, ask):
    for settings in ({}, {"thinking": False}, {"thinking": "low"}, {"thinking_tokens": 9}, {}):
        ask(REQUEST, chat=True, **settings)
    assert server.samples == 4
