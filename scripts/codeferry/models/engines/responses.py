"""The replies in a server's response."""

import json
from dataclasses import dataclass, replace
from typing import Any

from codeferry.errors import UserError
from codeferry.models.interface import Query, Reply
from codeferry.records import Row

# The last is DeepSeek's. vLLM and OpenRouter use the others.
_FAILURES = ("error", "abort", "insufficient_system_resource")
_THOUGHT_PARTS = ("thinking", "reasoning")
# The `finish_reason` that we give a streamed choice which its query's `ending` has ended.
ENDED_EARLY = "ended early"


@dataclass(frozen=True)
class Response:
    replies: list[Reply]
    prompt_tokens: int
    # Hosted models may keep their thoughts to themselves, and only count them.
    reasoning_tokens: int
    # Why a choice is not among the replies, although the status was 200.
    failure: str


def read_response(response: Any, query: Query, address: str) -> Response:
    try:
        return _read(response, query)
    except (KeyError, TypeError, AttributeError):
        raise UserError(
            f"{address} sent something that is not a completion: {str(response)[:300]}"
        ) from None


def _read(response: Row, query: Query) -> Response:
    if response.get("error") and not response.get("choices"):
        return Response([], 0, 0, json.dumps(response["error"]))
    choices = [(_reply(choice, query), _failure(choice, query)) for choice in response["choices"]]
    usage = response.get("usage") or {}
    # The API counts the tokens of all choices together, so each gets its share by length.
    characters = sum(_size(reply) for reply, _ in choices) or 1
    per_character = (usage.get("completion_tokens") or 0) / characters
    replies = [
        replace(reply, tokens=round(per_character * _size(reply)))
        for reply, failure in choices
        if not failure
    ]
    hidden = (usage.get("completion_tokens_details") or {}).get("reasoning_tokens") or 0
    failure = next((failure for _, failure in choices if failure), "" if choices else "no choices")
    return Response(replies, usage.get("prompt_tokens") or 0, hidden, failure)


def _reply(choice: Row, query: Query) -> Reply:
    text, reasoning = said_in(choice, query)
    finish = "length" if choice.get("finish_reason") in ("length", "content_filter") else "stop"
    reason = choice.get("stop_reason")  # vLLM's addition to the API.
    reply = Reply(0, text or "", finish, 0, reason if reason in query.stop else None, reasoning)
    return reply.ended() if choice.get("finish_reason") == ENDED_EARLY else reply


def _failure(choice: Row, query: Query) -> str:
    finish = choice.get("finish_reason")
    if choice.get("error"):
        return json.dumps(choice["error"])
    if finish in _FAILURES:
        return f"its finish_reason is '{finish}'"
    text, reasoning = said_in(choice, query)
    # A model that has only thought, has run out of tokens or has declined did give its answer.
    declined = query.chat and (choice["message"] or {}).get("refusal")
    explained = reasoning or declined or finish in ("length", "content_filter")
    # vLLM sends null where a stop string came before any text.
    stopped = choice.get("stop_reason") in query.stop
    return "its content is null" if text is None and not (explained or stopped) else ""


def said_in(choice: Row, query: Query) -> tuple[str | None, str]:
    """The answer, and the thoughts that the server has set apart from it."""
    if not query.chat:
        return None if choice["text"] is None else _text(choice["text"]), ""
    message = choice["message"] or {}
    content = message.get("content")
    reasoning = _text(message.get("reasoning_content") or message.get("reasoning"))
    if isinstance(content, list):
        parts = [{"text": part} if isinstance(part, str) else part for part in content]
        reasoning += _text([part for part in parts if part.get("type") in _THOUGHT_PARTS])
        content = [part for part in parts if part.get("type") not in _THOUGHT_PARTS]
    return None if content is None else _text(content), reasoning


def _text(content: Any) -> str:
    """Of a string, or of parts, which Mistral nests."""
    if isinstance(content, list):
        return "".join(map(_text, content))
    if isinstance(content, dict):
        return _text([content.get(key) for key in ("text", "summary", *_THOUGHT_PARTS)])
    if isinstance(content, str | None):
        return content or ""
    raise TypeError(content)


def _size(reply: Reply) -> int:
    return len(reply.text) + len(reply.reasoning) + 1
