"""`codeferry archive`: which files go in, and the config that finds them there."""

import os
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from codeferry import __version__
from codeferry.config.corpus import PythonCorpus
from codeferry.config.model import ModelSettings, journal_folders
from codeferry.config.options import Output
from codeferry.models.journal_folders import JournalFolders
from codeferry.records import digest, formats, read_table
from codeferry.records.corpus_files import is_licence
from codeferry.runtime.progress import say, warn
from codeferry.workflow.archive.config import of_the_datasets
from codeferry.workflow.archive.format import ARCHIVE_MARK, write_archive
from codeferry.workflow.config import Config
from codeferry.workflow.loading import load_config
from codeferry.workflow.reruns import provenance
from codeferry.workflow.wiring.corpus import BENCHMARKS, Corpus

_RECORDS = ("report.html", "report", provenance.FOLDER)
_COMMIT = re.compile(r"[0-9a-f]{40}")
_README = """\
# Data sets made with codeferry {version}

The data sets are in `datasets/` and `functions/`, and `report.html` shows how they were made.
`manifest.json` has the run's whole config. To make them again without a model, and compare, install
codeferry and type this in the folder above:

    codeferry replay codeferry-archive
"""


def archive(*datasets: Path, output: Output, manifest: Path) -> None:
    """Write the data sets, the report, the manifest, and the replies and corpus behind them.

    Parameters
    ----------
    datasets
        The folders of data sets, within the results.
    manifest
        The run's manifest, which holds its config.
    """
    results, record = manifest.parent, formats.read_versioned(manifest, formats.MANIFEST)
    values = of_the_datasets(record["config"])
    contents = _Contents(load_config(values | {"results": results}))
    for path in (*datasets, manifest, *(results / name for name in _RECORDS)):
        contents.add(path, path.relative_to(results).as_posix())
    contents.members["README.md"] = _README.format(version=__version__).encode()
    values |= contents.models(values) | {
        "corpus": contents.corpus(),
        "decontaminate": contents.benchmarks(),
        "languages": [each.name for each in datasets if each.parent.name == "datasets"],
    }
    names = [each.relative_to(results).as_posix() for each in datasets]
    index = {"codeferry": __version__, "datasets": names, "config": values}
    write_archive(output, contents.members, index)
    for name, why in record.get("unverified", {}).items():
        warn(f"A replay may not give the same data sets, because of {name}: {why}")
    size = output.stat().st_size / 1e6
    say(f"{output}: {len(contents.members):,} files, {size:,.2f} MB. Try it: `codeferry replay`.")


class _Contents:
    """Each method adds some files, and returns the settings that name them."""

    def __init__(self, config: Config) -> None:
        self._config = config
        self.members: dict[str, Path | bytes] = {}

    def add(self, path: Path, name: str) -> str:
        """A file, or a folder with all but its hidden files, which are drafts and reservations."""
        for file in filter(Path.is_file, [path, *path.rglob("*")]):
            inner = file.relative_to(path)
            if not any(part.startswith(".") for part in inner.parts):
                self.members[(name / inner).as_posix()] = file
        return f"{ARCHIVE_MARK}/{name}"

    def models(self, values: dict[str, Any]) -> dict[str, Any]:
        config = self._config
        # A replay has stored replies, for which it would choose other rounds.
        rounds = config.variant().translation.model_dump(include={"rounds", "price_limit"})
        return {
            "model": self._replies(config.model),
            "tests": values["tests"] | {"model": self._replies(config.test_model)},
            "translation": values["translation"]
            | rounds
            | {
                "model": self._replies(config.translation_model()),
                "repair_model": self._replies(config.translation_model(repair=True)),
            },
        }

    def _replies(self, model: ModelSettings) -> str:
        path, folders = Path(model.name), []
        if model not in self._config.stage_models().values():
            pass  # No step of this run asks it.
        elif not model.is_stored:
            folders = JournalFolders(model, self._config.results / "journal").in_use()
        elif not (folders := journal_folders(path)):
            return self.add(path, f"replies/{digest(model.name)[:8]}-{path.name}")
        if folders:
            return self.add(folders[0], f"journal/{folders[0].name}")
        self.members["replies/none.jsonl"] = b""
        return f"{ARCHIVE_MARK}/replies/none.jsonl"

    def benchmarks(self) -> list[str]:
        """The problems that the corpus was checked against, so that a replay needs no hub."""
        table = self._config.results / BENCHMARKS
        return [self.add(table, table.name)] if any(read_table(table)) else []

    def corpus(self) -> dict[str, Any]:
        corpus = self._config.corpus
        settings = corpus.model_dump()
        if not corpus.on_hub:
            return settings | {"source": self._local(corpus)}
        if _COMMIT.fullmatch(corpus.revision or ""):
            return settings
        say(f"The archive holds a copy of {corpus.source}, since `corpus.revision` is no commit.")
        for part in Corpus(self._config).downloads:
            self.add(part, f"corpus/parts/{part.name}")
        return settings | {
            "source": f"{ARCHIVE_MARK}/corpus/parts",
            "files": None,
            "revision": None,
        }

    def _local(self, corpus: PythonCorpus) -> str:
        """The folder keeps its name, which is each item's `repository`."""
        top = corpus.imports_from or corpus.folder
        name = Path("corpus", top.resolve().name)
        files = [file for part in corpus.part_inputs().values() for file in part]
        for file in [*files, *_licences(corpus.folder, files)]:
            self.members[(name / os.path.relpath(file, top)).as_posix()] = file
        return f"{ARCHIVE_MARK}/{(name / os.path.relpath(corpus.path, top)).as_posix()}"


def _licences(top: Path, files: list[Path]) -> Iterator[Path]:
    """Those that give the files their `licence`, even if the corpus is one file or a glob."""
    folders = {each for file in files for each in file.parents if each.is_relative_to(top)}
    found = [*(path for each in folders for path in each.iterdir()), *top.glob("*.dist-info/**/*")]
    return (path for path in found if is_licence(path) and path.is_file())
