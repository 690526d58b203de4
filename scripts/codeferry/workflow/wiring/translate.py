"""The files and flags of translation's rounds.

The wildcard `variant` is empty for the main data sets, else `variants/NAME/`. A variant reads
the main run's files for as long as its settings are the same.
"""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from codeferry.config.translation import (
    ItemSettings,
    PromptSettings,
    RoundSettings,
    SpendingSettings,
    TranslationSettings,
)
from codeferry.records import steps
from codeferry.records.steps import Step
from codeferry.workflow.config import Config, Variant
from codeferry.workflow.stopping import stopping
from codeferry.workflow.wiring.common.arguments import flags, options
from codeferry.workflow.wiring.common.shards import Shards

ALLOTMENT = "{variant}translations/{language}/round-{round}/allotment"
_ALL = frozenset(TranslationSettings.model_fields)
# A variant that agrees with the main run on these settings reads the main run's tables of the step.
_DECISIVE = {
    steps.PROMPTS: frozenset(PromptSettings.model_fields),
    steps.GENERATE_TRANSLATIONS: _ALL,
    steps.CHECK_TRANSLATIONS: _ALL - set(ItemSettings.model_fields),
    steps.COLLECT_TRANSLATIONS: _ALL,
}


@dataclass(frozen=True)
class Translations:
    config: Config

    @stopping()
    def variant(self, wildcards: Any) -> Variant:
        return self.config.variant(wildcards["variant"].removeprefix("variants/").rstrip("/"))

    def dedup_flags(self, wildcards: Any) -> list[str]:
        return flags(self.variant(wildcards).dedup) + options(seed=self.config.seed)

    def prompt_flags(self, wildcards: Any) -> list[str]:
        return flags(self.variant(wildcards).translation, PromptSettings)

    def item_flags(self, wildcards: Any) -> list[str]:
        return flags(self.variant(wildcards).translation, ItemSettings)

    @property
    def renames(self) -> bool:
        """Whether any data set has idiomatic names, so that collecting its items runs code."""
        names = ["", *self.config.variants]
        return any(self.config.variant(name).translation.idiomatic_names for name in names)

    def request_flags(self, wildcards: Any) -> list[str]:
        settings = self.variant(wildcards).translation
        samples = settings.schedule()[wildcards.round]
        # The first round asks about every function, so the settings that decide which functions
        # get more samples must not rerun it.
        first_round = wildcards.round == "1"
        leaving = {"enough_passing", "hopeless"} if first_round else set()
        rules = settings.model_dump(include=set(RoundSettings.model_fields) - leaving)
        repair = wildcards.round == "repair"
        rules["allotment"] = next(map(str, self.allotment(wildcards)), None)
        return options(**rules, first_sample=samples.start, samples=len(samples), repair=repair)

    def allotment_flags(self, wildcards: Any) -> list[str]:
        settings = self.variant(wildcards).translation
        return flags(settings, SpendingSettings) + options(
            shards=self.config.shards,
            samples=len(settings.schedule()[wildcards.round]),
            repair=wildcards.round == "repair",
            previous=next(map(str, self.previous_allotment(wildcards)), None),
        )

    def allotment(self, wildcards: Any, **others: str) -> list[Path]:
        """Only a round that a limit applies to has one, since it must wait for all shards."""
        settings, names = self.variant(wildcards).translation, dict(wildcards.items()) | others
        has_prices = settings.price_limit and names["round"] not in ("1", "repair")
        if not (settings.budget or has_prices):
            return []
        return [self.config.results / f"{ALLOTMENT.format(**names)}.json"]

    def previous_allotment(self, wildcards: Any) -> list[Path]:
        earlier = self._rounds(wildcards)
        return self.allotment(wildcards, round=earlier[-1]) if earlier else []

    def prompts(self, wildcards: Any) -> Path:
        return self.table(steps.REQUEST_TRANSLATIONS.predecessor, wildcards)

    def replies(self, wildcards: Any) -> Path:
        step = steps.GENERATE_TRANSLATIONS
        return Shards(self.config).replies(step, **self._wildcards(step, wildcards))

    def shard_tables(self, wildcards: Any) -> list[Path]:
        """Each shard's prompts, and then each shard's candidates, round after round."""
        shards = Shards(self.config).names
        prompts = steps.REQUEST_TRANSLATIONS.predecessor
        candidates = steps.COLLECT_TRANSLATIONS.predecessor
        return [self.table(prompts, wildcards, shard=shard) for shard in shards] + [
            self.table(candidates, wildcards, round=name, shard=shard)
            for name in self._rounds(wildcards)
            for shard in shards
        ]

    def candidates(self, wildcards: Any) -> list[Path]:
        step = steps.COLLECT_TRANSLATIONS.predecessor
        return [self.table(step, wildcards, round=name) for name in self._rounds(wildcards)]

    def input_of(self, step: Step) -> Callable[[Any], Path]:
        return lambda wildcards: self.table(step.predecessor, wildcards)

    def table(self, step: Step, wildcards: Any, **others: str) -> Path:
        return self.config.results / step.table.format(**self._wildcards(step, wildcards) | others)

    def _rounds(self, wildcards: Any) -> list[str]:
        """All rounds, or those before the wildcard `round`."""
        rounds = list(self.variant(wildcards).translation.schedule())
        return rounds[: rounds.index(current)] if (current := wildcards.get("round")) else rounds

    def _wildcards(self, step: Step, wildcards: Any) -> dict[str, str]:
        own, main = self.variant(wildcards).translation, self.config.variant().translation
        decisive = _DECISIVE.get(step)
        same = decisive and all(getattr(own, key) == getattr(main, key) for key in decisive)
        return dict(wildcards.items()) | ({"variant": ""} if same else {})
