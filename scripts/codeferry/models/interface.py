"""What is asked of a model, and what comes back."""

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass, field, replace
from typing import Any, Literal, Protocol, Self

from codeferry.config.model import Sampling
from codeferry.errors import Rejected
from codeferry.records import Row, digest

# StarCoder2 and Qwen2.5-Coder end a file with one of these, and go on with another file.
FILE_SEPARATORS = ("<file_sep>", "<|file_sep|>")
# Servers and other tools sometimes leave these in the text.
_END_TOKENS = ("<|endoftext|>", "<|im_end|>", "<|eot_id|>", "<|end_of_text|>", *FILE_SEPARATORS)
THOUGHT_START = "<think>"
_USUAL_SAMPLING = Sampling()
_ONE_SAMPLE = range(1)


class Ending(Protocol):
    """A rule that tells from a reply's text so far that the rest would be thrown away."""

    def applies_to(self, chat: bool) -> bool: ...

    def is_finished(self, text: str, thinks: bool) -> bool:
        """With `thinks`, the text begins with a thought, although nothing may mark it as one."""
        ...


@dataclass(frozen=True)
class Query:
    """Exactly what a model gets: an instruction for its chat template, or text to go on with."""

    text: str
    chat: bool
    stop: tuple[str, ...]
    sampling: Sampling
    opening: str = ""
    heal: bool = False
    # These two only shorten a reply. They are not in the key, so a whole reply serves as well.
    ending: Ending | None = None
    cap: int | None = None

    @property
    def max_tokens(self) -> int:
        return min(self.sampling.max_tokens, self.cap or self.sampling.max_tokens)

    @property
    def may_think(self) -> bool:
        """Whether the model is left to begin its reply itself, as it does with a thought."""
        return self.chat and not self.opening

    @property
    def key(self) -> str:
        how = self.sampling
        numbers = (float(how.temperature), float(how.top_p), how.max_tokens)
        healed = ["heal"] if self.heal else []
        return digest(self.text, self.chat, self.opening, sorted(set(self.stop)), *numbers, *healed)


@dataclass(frozen=True)
class Request:
    prompt: str
    instruction: str | None = None
    stop: Sequence[str] = ()
    samples: range = _ONE_SAMPLE
    sampling: Sampling = _USUAL_SAMPLING
    # These name the task and the function. Only a table of stored replies is searched by them.
    task: str = ""
    id: str = ""
    entrypoint: str = ""
    # The start of the reply, which we write for the model. The reply's text is what follows it.
    opening: str = ""
    # An indented line follows the prompt, so its last newline may be part of the next token.
    heal: bool = False
    # The fields that an earlier release filled otherwise. Replies to that form stay in use.
    formerly: Mapping[str, Any] = field(default_factory=dict)
    ending: Ending | None = None
    # A limit on the reply's tokens that follows from the prompt. It may be below `max_tokens`.
    cap: int | None = None

    def query_in(self, chat_model: bool, has_replies: Callable[[str], bool]) -> Query:
        """Today's query, unless a journal has replies only under the key of the former one."""
        query = self.query(chat_model)
        if not self.formerly or has_replies(query.key):
            return query
        former = replace(self, **self.formerly).query(chat_model)
        return former if has_replies(former.key) else query

    def query(self, chat_model: bool) -> Query:
        query = self._whole_query(chat_model)
        ending = self.ending if self.ending and self.ending.applies_to(query.chat) else None
        return replace(query, ending=ending, cap=self.cap)

    def _whole_query(self, chat_model: bool) -> Query:
        stop = tuple(filter(None, self.stop))
        if not chat_model or self.instruction is None:
            return Query(self.prompt + self.opening, False, stop, self.sampling, heal=self.heal)
        # Stop strings are about code, and would cut short the prose of a reply left to itself.
        stop = stop if self.opening else ()
        return Query(self.instruction, True, stop, self.sampling, self.opening)


@dataclass(frozen=True)
class Reply:
    sample: int
    text: str
    finish: Literal["stop", "length"] = "stop"
    tokens: int = 0
    stopped_at: str | None = None
    # Thoughts that a server has sent apart from the answer. Others are part of `text`.
    reasoning: str = ""
    ended_early: bool = False

    def as_row(self) -> Row:
        rare = ("reasoning", "ended_early")
        return {key: value for key, value in asdict(self).items() if value or key not in rare}

    def ended(self) -> Self:
        """As an `Ending` leaves it: finished, and without the line that the model had begun."""
        lines = self.text[: self.text.rfind("\n") + 1]
        return replace(self, text=lines, finish="stop", ended_early=True)

    def cut(self, stop: Sequence[str]) -> Self:
        """Ends the text before the earliest stop string or end token in it."""
        found = [(at, end) for end in (*stop, *_END_TOKENS) if (at := self.text.find(end)) >= 0]
        if not found:
            return self
        at, end = min(found)
        stopped_at = end if end in stop else None
        return replace(self, text=self.text[:at], finish="stop", stopped_at=stopped_at)


@dataclass
class Answer:
    model: str
    chat: bool
    stored: bool
    replies: list[Reply] = field(default_factory=list)
    rejected: Rejected | None = None
    tallies: Counter[str] = field(default_factory=Counter)
    # The settings that a server refused, and that some of the replies were drawn without.
    left_out: list[str] = field(default_factory=list)


# Is given the task, whether it was put to a chat model, and the replies that were just drawn.
OnReplies = Callable[[str, bool, list[Reply]], None]


class Model(ABC):
    def generate(self, requests: Iterable[Request]) -> Iterator[Answer]:
        """The answers, in order. Where requests do not fit in memory, use the two steps below."""
        requests = list(requests)
        self.prepare(requests, len(requests))
        return iter([self.answer(request) for request in requests])

    @abstractmethod
    def prepare(
        self, requests: Iterable[Request], total: int, on_replies: OnReplies | None = None
    ) -> None:
        """Does whatever it takes to answer these."""

    @abstractmethod
    def answer(self, request: Request) -> Answer:
        """For a request that has been prepared."""

    @abstractmethod
    def close(self) -> None: ...

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()
