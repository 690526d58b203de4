"""The body of a request to a server, without the parts that this server has refused."""

import re

from codeferry.config.model import ModelSettings
from codeferry.models.engines import Order
from codeferry.models.engines.thinking import USUAL_EFFORT, template_arguments
from codeferry.models.interface import Query
from codeferry.records import Row

# What OpenAI, vLLM and TGI take. All stop strings are applied to the text afterwards anyway.
_FEW_STOP_STRINGS = 4
# OpenAI's field, and that of vLLM, SGLang and llama.cpp. A server needs to take only one.
_THINKING_FIELDS = ("reasoning_effort", "chat_template_kwargs")
# A value that is out of range is the user's to correct, and no reason to do without the field.
_OUT_OF_RANGE = re.compile(r"range|between|less than|greater than|at most|positive|must be [<>i]")
_ABOUT_STREAMS = re.compile(r"\bstream|usage_stats|timings_per_token", re.IGNORECASE)
# The ways to ask for a stream, best first. The total count of tokens comes after we have hung up,
# but vLLM and SGLang can count in every chunk, and llama.cpp does so in its timings.
_STREAMS: dict[str, Row] = {
    "a stream with running counts": {
        "stream": True,
        "stream_options": {"include_usage": True, "continuous_usage_stats": True},
        "timings_per_token": True,
    },
    "a stream with a total": {"stream": True, "stream_options": {"include_usage": True}},
}


class RequestBodies:
    def __init__(self, settings: ModelSettings) -> None:
        self._settings = settings
        self._refused: set[str] = set()

    def body(self, order: Order, thinking_tokens: int) -> Row:
        query, refused, top_p = order.query, self._refused, order.query.sampling.top_p
        limit = "max_completion_tokens" if "max_tokens" in refused else "max_tokens"
        stop = query.stop[:_FEW_STOP_STRINGS] if "many stop strings" in refused else query.stop
        optional = {
            "temperature": query.sampling.temperature,
            "top_p": None if "top_p of 1" in refused and top_p == 1 else top_p,
            "stop": list(stop) or None,
            **self._thinking_fields(query),
            **self._stream_fields(query),
        }
        body = {
            "model": self._settings.name,
            **_prompt_fields(query),
            "n": 1 if "n" in refused else order.draws,
            limit: query.max_tokens + thinking_tokens,
            **{name: value for name, value in optional.items() if name not in refused},
        } | self._settings.options
        return {name: value for name, value in body.items() if value is not None}

    def learn(self, body: Row, refusal: str) -> None:
        if body.get("stream") and _ABOUT_STREAMS.search(refusal):
            self.stream_more_simply(body)
        elif part := _refused_part(body, refusal):
            self._refused.add(part)

    def stream_more_simply(self, body: Row) -> None:
        for name, form in _STREAMS.items():
            if form.items() <= body.items():
                self._refused.add(name)

    def left_out(self, query: Query, body: Row) -> list[str]:
        """The user's settings that the server has refused, and that could have changed a reply."""
        wanted = ["temperature"] if query.sampling.top_p == 1 else ["temperature", "top_p"]
        left_out = [name for name in wanted if name in self._refused and name not in body]
        if self._thinking_fields(query) and body.keys().isdisjoint(_THINKING_FIELDS):
            left_out.append("thinking")
        return left_out

    def _stream_fields(self, query: Query) -> Row:
        if not query.ending or not self._settings.options.get("stream", True):
            return {}
        return next((form for name, form in _STREAMS.items() if name not in self._refused), {})

    def _thinking_fields(self, query: Query) -> Row:
        if (thinking := self._settings.thinking) is None or not query.chat:
            return {}
        # An opening begins the answer itself, so no thought can come before it.
        thinking = False if query.opening else thinking
        effort = thinking if isinstance(thinking, str) else USUAL_EFFORT if thinking else "none"
        return {"reasoning_effort": effort, "chat_template_kwargs": template_arguments(thinking)}


def _prompt_fields(query: Query) -> Row:
    if not query.chat:
        return {"prompt": query.text}
    messages = [{"role": "user", "content": query.text}]
    if not query.opening:
        return {"messages": messages}
    messages.append({"role": "assistant", "content": query.opening})
    return {"messages": messages, "continue_final_message": True, "add_generation_prompt": False}


def _refused_part(body: Row, message: str) -> str | None:
    words = message.lower()
    if "max_tokens" in body and "max_completion_tokens" in message:
        return "max_tokens"
    if len(body.get("stop", ())) > _FEW_STOP_STRINGS and "stop" in words:
        return "many stop strings"
    if "stop" in body and re.search(r"\bstop\b", words):
        return "stop"
    if body.get("n", 1) > 1 and re.search(r"(?<![\w\\])n\b|n_cmpl|choice|best_of", message):
        return "n"
    # TGI wants it below 1, and takes its absence for 1.
    if body.get("top_p") == 1 and "top_p" in message:
        return "top_p of 1"
    # `top_p` goes first, so that a model that takes only one of the two keeps the temperature.
    for name in ("top_p", "temperature"):
        if name in body and name in words and not _OUT_OF_RANGE.search(words):
            return name
    if "chat_template_kwargs" in body and re.search("chat_template_kwargs|enable_thinking", words):
        return "chat_template_kwargs"
    if "reasoning_effort" in body and re.search("reasoning.?effort|thinking", words):
        return "reasoning_effort"
    return None
