"""The files and flags of the training mixes."""

from itertools import chain
from pathlib import Path
from typing import Any

from codeferry.config.corpus import CorpusSettings
from codeferry.config.model import ModelSettings
from codeferry.errors import declared
from codeferry.workflow.loading import RESULTS_MARK
from codeferry.workflow.stopping import stopping
from codeferry.workflow.wiring.common.arguments import flags, options
from codeferry.workflow.wiring.common.models import Models
from codeferry.workflow.wiring.common.sources import Sources, located, or_our_datasets

_POOLS = "pools"
# Without sizes in tokens, for a vocabulary that is to measure the other pools.
_UNMEASURED = "unmeasured"


class Mixes:
    def __init__(self, models: Models, languages: list[str]) -> None:
        self._config = config = models.config
        self._sources = Sources(config)
        self.corpora = or_our_datasets(config.mixing.corpora, languages, "mixing.corpora")
        self.downloads = self._sources.downloads(chain.from_iterable(self.corpora.values()))
        self._tokenizer: list[Path] = []
        self._for_vocabulary = _POOLS
        if (name := config.mixing.tokenizer) and RESULTS_MARK in name:
            self._tokenizer, self._for_vocabulary = [located(config, name)], _UNMEASURED
        elif name:
            self._tokenizer = models.inputs(model := ModelSettings(name=name))
            self.downloads += models.downloads(model)

    def pools(self, kind: str = _POOLS) -> list[Path]:
        return [self._config.results / f"mixes/{kind}/{name}.jsonl.gz" for name in self.corpora]

    def vocabulary_inputs(self) -> list[Path]:
        return self.pools(self._for_vocabulary)

    def pool_inputs(self, wildcards: Any) -> list[Path]:
        return self._sources.inputs(self._named(wildcards)) + self._measure(wildcards)

    def other_files(self, wildcards: Any) -> list[Any]:
        return self._sources.other_files(self._named(wildcards))

    def pool_arguments(self, wildcards: Any) -> list[str]:
        paths = self._sources.paths(self._named(wildcards))
        chosen = options(language=wildcards.language, tokenizer=self._measure(wildcards))
        return [*map(str, paths), *chosen]

    @stopping()
    def mix_flags(self, wildcards: Any) -> list[str]:
        mixing = self._config.mixing
        mix = declared(mixing.mixes, wildcards.mix, "mixing.mixes")
        return flags(mix) + options(budget=mixing.budget, seed=self._config.seed)

    def _measure(self, wildcards: Any) -> list[Path]:
        return self._tokenizer if wildcards.pools == _POOLS else []

    @stopping()
    def _named(self, wildcards: Any) -> list[CorpusSettings]:
        return declared(self.corpora, wildcards.language, "mixing.corpora")
