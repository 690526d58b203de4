"""What the report is told about a run, and which files it waits for."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from codeferry.records import steps
from codeferry.stages.report.results import Layout
from codeferry.workflow.config import Config
from codeferry.workflow.departures import departing_settings
from codeferry.workflow.loading import ROOT
from codeferry.workflow.snakemake_api import Snakemake
from codeferry.workflow.wiring.common.shards import Shards
from codeferry.workflow.wiring.corpus import Corpus

Files = Sequence[Path | str]


@dataclass(frozen=True)
class Report:
    """The page waits only for the targets that were asked for.

    If it waited for all that it can show, the default target would evaluate and train.
    """

    config: Config
    languages: list[str]
    snakemake: Snakemake
    optional_targets: Mapping[str, Files | Callable[[], Files]]

    @property
    def page(self) -> Path:
        return self.config.results / "report.html"

    @property
    def datasets(self) -> list[Path]:
        names = (steps.DATASET.format(variant="", language=name) for name in self.languages)
        return [self.config.results / name for name in names]

    def inputs(self, _: Any) -> Files:
        optional = [file for target in self._asked_for() for file in self._files(target)]
        return [*(self.datasets if self._follows_datasets() else []), *optional]

    def with_page(self, target: str) -> Callable[[Any], Files]:
        """The input of an optional target's rule."""
        return lambda _: [*self._files(target), *[self.page] * (target in self._asked_for())]

    def layout_flag(self, _: Any) -> list[str]:
        """Without it, the page keeps what it last showed of the data sets."""
        if not self._follows_datasets():
            return []
        shards = Shards(self.config)
        layout = Layout(
            corpus=self.config.corpus.source.removeprefix(f"{ROOT}/"),
            departures=departing_settings(self.config),
            languages=self.languages,
            test_rounds=list(self.config.tests.schedule()),
            translation_rounds=list(self.config.variant().translation.schedule()),
            parts=self.config.corpus.part_names,
            shards=shards.names,
            groups=list(map(shards.group, shards.names)),
            optional_steps=self.config.extraction.keep_undocumented,
            benchmarks=Corpus(self.config).benchmark_names,
        )
        return [f"--layout={layout.model_dump_json()}"]

    def _asked_for(self) -> list[str]:
        return sorted(self.snakemake.targets & self.optional_targets.keys())

    def _follows_datasets(self) -> bool:
        return bool({"all", "archive"} & self.snakemake.targets) or not self._asked_for()

    def _files(self, target: str) -> Files:
        files = self.optional_targets[target]
        return files() if callable(files) else files
