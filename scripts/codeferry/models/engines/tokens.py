"""Prompts as tokens, for the engines that run in this process."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from codeferry.config.model import ModelSettings
from codeferry.errors import Rejected
from codeferry.models.engines import Generation, Order
from codeferry.models.engines.chat_template import ChatTemplate
from codeferry.models.interface import FILE_SEPARATORS, Query, Reply


@dataclass(frozen=True)
class Encoded:
    tokens: list[int]
    # How many tokens may follow.
    room: int
    # The end of the prompt that is left for the model to write.
    withheld: str = ""
    # The end of the prompt that belongs to the reply.
    reply_start: str = ""
    # Some models mark their thoughts with special tokens, which decoding must then keep.
    thinks: bool = False


@dataclass
class Job:
    """An order under way."""

    order: Order
    encoded: Encoded
    replies: list[Reply] = field(default_factory=list)

    @property
    def prompt(self) -> list[int]:
        return self.encoded.tokens

    def generation(self) -> Generation:
        ends = self.encoded.withheld, self.encoded.reply_start
        return Generation(self.order, self.replies, len(self.prompt), None, *ends)


class Encoder:
    def __init__(self, tokenizer: Any, settings: ModelSettings, context: int) -> None:
        self._tokenizer, self._settings, self._context = tokenizer, settings, context

    def encode(self, query: Query) -> Encoded:
        if not query.chat:
            heals = query.heal and _ends_within_a_token(self._tokenizer, query.text)
            withheld = "\n" if heals else ""
            tokens = self._tokenizer.encode(query.text.removesuffix(withheld))
            return Encoded(tokens, self._room(tokens, query.max_tokens), withheld)
        template = self._template
        text = template.prompt(query.text, query.opening)
        tokens = self._tokenizer.encode(text, add_special_tokens=False)
        if not query.may_think:
            return Encoded(tokens, self._room(tokens, query.max_tokens))
        room = self._room(tokens, query.max_tokens + template.thinking_tokens)
        return Encoded(tokens, room, "", template.reply_start, template.thinks)

    @cached_property
    def _template(self) -> ChatTemplate:
        return ChatTemplate(self._tokenizer, self._settings)

    def _room(self, prompt: list[int], wanted: int) -> int:
        if not prompt:
            raise Rejected("empty prompt")
        if len(prompt) >= self._context:
            detail = f"{len(prompt):,} tokens, and the context holds {self._context:,}"
            raise Rejected("prompt too long", detail)
        return min(wanted, self._context - len(prompt))


def file_separators(tokenizer: Any) -> list[int]:
    """They end a reply as the end token does. No stop string can: decoding may drop them."""
    vocabulary = tokenizer.get_vocab()
    return [vocabulary[name] for name in FILE_SEPARATORS if name in vocabulary]


def _ends_within_a_token(tokenizer: Any, text: str) -> bool:
    """StarCoder's tokens, among others, join a newline with the indentation after it.

    To such a model a newline alone says that the next line is not indented, so is no body.
    """
    if not text.endswith("\n"):
        return False
    tokens = tokenizer.encode(text)
    return tokenizer.encode(f"{text}    x")[: len(tokens)] != tokens
