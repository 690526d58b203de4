"""Reads a server's stream for as long as any of its replies is still needed."""

import json
from collections import defaultdict
from collections.abc import Iterable, Iterator

from codeferry.models.engines.responses import ENDED_EARLY, said_in
from codeferry.models.engines.watch import Watch
from codeferry.models.interface import Query
from codeferry.records import Row

_DONE = "[DONE]"
# For a server that has not counted. Most send one token in each chunk, but some send many.
_CHARACTERS_PER_TOKEN, _MOST_CHARACTERS_PER_TOKEN = 3, 8


def gather(query: Query, thinks: bool, lines: Iterable[str]) -> Row:
    """The response as it would be without streaming, or an `error` in its place."""
    stream = _Stream(query, thinks)
    for data in _events(lines):
        if data == _DONE:
            return stream.response(is_whole=True)
        try:
            if (chunk := json.loads(data)).get("error"):
                return {"error": chunk["error"]}
            stream.add(chunk)
        except (ValueError, KeyError, TypeError, AttributeError):
            return {"error": f"the stream holds something that is no completion: {data[:300]}"}
        if stream.is_needless:
            break
    return stream.response(is_whole=False)


def _events(lines: Iterable[str]) -> Iterator[str]:
    for line in lines:
        if line.startswith("data:") and (data := line.removeprefix("data:").strip()):
            yield data


class _Choice:
    def __init__(self, query: Query, thinks: bool) -> None:
        self._query, self._thinks, self._watch = query, thinks, Watch(query.ending)
        self._text = self._reasoning = ""
        self._pieces = self._characters = 0
        self.ending: Row = {}
        self.is_running = True
        # The server's own count of this choice's tokens so far.
        self.counted = 0

    def add(self, piece: Row) -> None:
        text, reasoning = said_in(
            {"text": None, "message": piece.get("delta")} | piece, self._query
        )
        text = text or ""
        self._pieces += bool(text or reasoning)
        self._characters += len(text) + len(reasoning)
        self.is_running &= not piece.get("finish_reason")
        if self.ending:  # It goes on, and is paid for, until the other choices have ended too.
            return
        self._text += text
        self._reasoning += reasoning
        if not self.is_running:
            self.ending = {key: piece.get(key) for key in ("finish_reason", "stop_reason", "error")}
        elif self._watch.is_finished(self._text, self._thinks and not self._reasoning):
            self.ending = {"finish_reason": ENDED_EARLY}

    @property
    def tokens(self) -> int:
        is_one_by_one = self._characters <= self._pieces * _MOST_CHARACTERS_PER_TOKEN
        estimate = self._pieces if is_one_by_one else self._characters // _CHARACTERS_PER_TOKEN
        return self.counted or estimate

    def as_row(self, is_whole: bool) -> Row:
        message = {"content": self._text, "reasoning": self._reasoning}
        broken_off = {} if is_whole else {"error": "the stream broke off"}
        return {"text": self._text, "message": message} | (self.ending or broken_off)


class _Stream:
    def __init__(self, query: Query, thinks: bool) -> None:
        self._query = query
        self._choices: dict[int, _Choice] = defaultdict(lambda: _Choice(query, thinks))
        self._total: Row = {}
        self._prompt_tokens = 0

    def add(self, chunk: Row) -> None:
        usage = chunk.get("usage") or _usage_in(chunk.get("timings") or {})
        self._prompt_tokens = usage.get("prompt_tokens") or self._prompt_tokens
        for piece in (pieces := chunk.get("choices") or []):
            choice = self._choices[piece.get("index") or 0]
            choice.add(piece)
            # A count that first comes with a choice's last chunk is that of all choices.
            if len(pieces) == 1 and usage and (choice.is_running or choice.counted):
                choice.counted = usage.get("completion_tokens") or 0
                return
        self._total = usage or self._total

    @property
    def is_needless(self) -> bool:
        """Whether the server is writing only for replies that we have ended."""
        choices = self._choices.values()
        return all(each.ending for each in choices) and any(each.is_running for each in choices)

    def response(self, is_whole: bool) -> Row:
        choices = [self._choices[index] for index in sorted(self._choices)]
        total = self._total.get("completion_tokens") or 0
        if not total or self.is_needless or any(each.counted for each in choices):
            total = max(total, sum(each.tokens for each in choices))
        prompt_tokens = self._prompt_tokens or len(self._query.text) // _CHARACTERS_PER_TOKEN
        usage = self._total | {"completion_tokens": total, "prompt_tokens": prompt_tokens}
        return {"choices": [each.as_row(is_whole) for each in choices], "usage": usage}


def _usage_in(timings: Row) -> Row:
    """llama.cpp counts the prompt's tokens that it had in its cache apart from the others."""
    if "predicted_n" not in timings:
        return {}
    prompt_tokens = timings.get("prompt_n", 0) + timings.get("cache_n", 0)
    return {"completion_tokens": timings["predicted_n"], "prompt_tokens": prompt_tokens}
