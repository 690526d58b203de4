"""How translations are asked for, and which are kept."""

from typing import Literal, Self

from pydantic import NonNegativeInt, PositiveFloat, PositiveInt

from codeferry.config.model import ModelSettings, Sampling
from codeferry.config.rounds import schedule
from codeferry.config.section import Listed, Section, Share

# What `rounds` and `price_limit` are if they are unset. docs/rounds.md has the evidence.
_LEARNING_ROUNDS, _USUAL_PRICE_LIMIT = [1, 5], 40
_FIRST_RELEASES_ROUNDS = [3, 10]


class PromptSettings(Section):
    show_source: bool = True
    """Put the Python function in the prompt, as a comment."""

    share: Share = 1
    """Translate only this share of the functions, chosen by their ids: for a pilot run."""


class RoundSettings(Sampling):
    enough_passing: PositiveInt = 1
    """A function gets no more samples once this many of its translations pass, and differ in more
    than comments and layout."""

    hopeless: Share = 0.05
    """An unsolved function gets no more samples once its failures show less promise than this. 0
    keeps it to the end. See docs/rounds.md."""


class SpendingSettings(RoundSettings):
    budget: PositiveInt | None = None
    """About how many tokens the model may generate for each language's translations. They go
    where the run has found items cheapest, and a higher budget only adds samples. Unset: no
    limit."""

    price_limit: PositiveFloat | None = None
    """No sample is drawn whose item, by the run's own results, costs more than this many times the
    tokens of an item from a first sample. Unset: 40 where the run chooses the rounds, else no
    limit."""

    @property
    def is_limited(self) -> bool:
        return self.budget is not None or self.price_limit is not None


class ItemSettings(Section):
    """What becomes of the checked samples. None of these changes a prompt."""

    keep: Literal["passing", "all"] = "passing"
    """`passing` keeps the translations that pass their tests. `all` keeps those that fail too, for
    the experiment without validation."""

    own_documentation: bool = True
    """Write an item's documentation in its language's convention, such as LDoc or Javadoc. Without
    it, the item has the docstring as the prompt showed it. See docs/items.md."""

    idiomatic_names: bool = False
    """Rename what Lua, Julia and Racket items kept of Python's names: in Racket, `is_leap_year`
    becomes `leap-year?`. Each renamed item is run again, and keeps its old names if it fails."""


class TranslationSettings(PromptSettings, SpendingSettings, ItemSettings):
    model: ModelSettings | None = None
    """The model that translates. Unset: the top-level `model`."""

    samples: PositiveInt = 50
    """The most samples that one function gets."""

    rounds: Listed[PositiveInt] | None = None
    """The sample counts at which sampling may stop for a function. With `[3, 10]` it gets 3, then
    7 more, then the rest. `[]` gives every function all samples at once, as the paper does.
    Unset, the run chooses: a function gets one sample, and then as many as are worth their price.
    See docs/rounds.md."""

    repairs: NonNegativeInt = 0
    """Samples in a last round that shows the model an unsolved function's failing test."""

    repair_model: ModelSettings | None = None
    """The model for that last round, such as a stronger one. Unset: the one that translates."""

    def planned(self, *, stored: bool = False, begun_by_first_release: bool = False) -> Self:
        """With `rounds` chosen, if they are unset."""
        if self.rounds is not None:
            return self
        usual = RoundSettings()
        has_rules = (self.enough_passing, self.hopeless) != (usual.enough_passing, usual.hopeless)
        if stored and not (has_rules or self.is_limited):
            # These replies are paid for, so rounds would only add jobs.
            return self.model_copy(update={"rounds": []})
        if has_rules or begun_by_first_release:
            return self.model_copy(update={"rounds": _FIRST_RELEASES_ROUNDS})
        limit = self.price_limit or _USUAL_PRICE_LIMIT
        return self.model_copy(update={"rounds": _LEARNING_ROUNDS, "price_limit": limit})

    def schedule(self) -> dict[str, range]:
        rounds = schedule(self.samples, self.planned().rounds or [])
        repair = range(self.samples, self.samples + self.repairs)
        return rounds | {"repair": repair} if repair else rounds
