"""Corpora as a rule's inputs: a user's files, the run's own outputs, or hub data sets."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from itertools import chain
from pathlib import Path
from typing import Any, TypeVar

from codeferry.config.corpus import Corpora, CorpusSettings
from codeferry.config.experiments import ALL
from codeferry.errors import declared
from codeferry.languages.syntax import source_language
from codeferry.records import digest
from codeferry.workflow.config import Config
from codeferry.workflow.loading import RESULTS_MARK
from codeferry.workflow.stopping import stopping
from codeferry.workflow.wiring.common.arguments import options
from codeferry.workflow.wiring.common.inputs import as_inputs, as_param

T = TypeVar("T")


def located(config: Config, path: str) -> Path:
    return Path(path.replace(RESULTS_MARK, str(config.results))).expanduser()


def by_language(entries: Mapping[str, T]) -> dict[str, T]:
    """The keys may be any spelling of a language."""
    return {name if name == ALL else source_language(name).name: entries[name] for name in entries}


def for_language(entries: Mapping[str, T], language: str, key: str) -> T:
    named = by_language(entries)
    return named.get(language, named[ALL]) if ALL in named else declared(named, language, key)


def or_our_datasets(given: Corpora | None, languages: Iterable[str], key: str) -> Corpora:
    if not given:
        folder = f"{RESULTS_MARK}/datasets"
        return {name: [CorpusSettings(source=f"{folder}/{name}")] for name in languages}
    with stopping(f"in `{key}`, "):
        return by_language(given)


@dataclass(frozen=True)
class Sources:
    config: Config

    def downloads(self, corpora: Iterable[CorpusSettings]) -> list[Path]:
        """All that name the same files of a data set share them."""
        folder = self.config.results / "downloads/corpora"
        return [
            folder / _download_name(corpus) / f"{part}.parquet"
            for corpus in corpora
            if corpus.on_hub
            for part in corpus.part_names
        ]

    def download_arguments(self, wildcards: Any) -> list[str]:
        known = {_download_name(corpus): corpus for corpus in self._declared() if corpus.on_hub}
        corpus = known[wildcards.download]
        wanted = {"files", "revision", "parts", "content_column"}
        return [corpus.source, *options(**corpus.model_dump(include=wanted))]

    def paths(self, corpora: Iterable[CorpusSettings]) -> list[Path]:
        """What a command reads."""
        return [
            path
            for corpus in corpora
            for path in self.downloads([corpus]) or [located(self.config, corpus.source)]
        ]

    def inputs(self, corpora: list[CorpusSettings]) -> list[Path]:
        return as_inputs(self.paths(corpora))

    def other_files(self, corpora: list[CorpusSettings]) -> list[Any]:
        return as_param(self.paths(corpora))

    def _declared(self) -> Iterator[CorpusSettings]:
        config = self.config
        users = [config.mixing, config.comments, config.comments.teacher]
        yield config.corpus
        for user in [*users, *config.experiments.training_sets.values()]:
            if user and user.corpora:
                yield from chain.from_iterable(user.corpora.values())


def is_own(corpus: CorpusSettings) -> bool:
    """Whether it is there before any rule has run."""
    return not corpus.on_hub and RESULTS_MARK not in corpus.source


def _download_name(corpus: CorpusSettings) -> str:
    place = corpus.model_dump(include=set(CorpusSettings.model_fields))
    return f"{corpus.source.replace('/', '--')}-{digest(place)[:8]}"
