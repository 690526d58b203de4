"""The rules that tell from a reply's text so far that the rest would be thrown away.

A request names its rule in the column `ending`. Applying one takes the reader of replies, which is
slow to import, and which a job that finds all of its replies in the journal never needs.
"""

from typing import Annotated, Literal

from pydantic import BaseModel, Field


class RepeatedAssertions(BaseModel, frozen=True, extra="forbid"):
    """The last few assertions have all been written before."""

    rule: Literal["assertions"]

    def applies_to(self, chat: bool) -> bool:
        return True

    def is_finished(self, text: str, thinks: bool) -> bool:
        from codeferry.stages.generate.endings.assertions import repeats_itself

        return repeats_itself(text, thinks)


class WholeFunction(BaseModel, frozen=True, extra="forbid"):
    """A chat model has written the function and its helpers, and now explains it or calls it."""

    rule: Literal["function"]
    language: str
    names: frozenset[str]
    signature: str
    helpers: frozenset[str] = frozenset()

    def applies_to(self, chat: bool) -> bool:
        """Stop strings end a base model's function."""
        return chat

    def is_finished(self, text: str, thinks: bool) -> bool:
        from codeferry.stages.generate.endings.functions import is_past_the_code

        return is_past_the_code(self, text, thinks)


Rule = Annotated[RepeatedAssertions | WholeFunction, Field(discriminator="rule")]
