"""provenance/OUTPUT.json: what each job's outputs were made from."""

import json
import re
from dataclasses import asdict, dataclass, fields
from pathlib import Path
from typing import Any

from codeferry import __version__
from codeferry.errors import UserError
from codeferry.records import digest, formats, write_json
from codeferry.workflow.loading import RESULTS_MARK, ROOT

FOLDER = "provenance"


@dataclass(frozen=True)
class Record:
    # The rule's params, but for the untracked ones. Fingerprints of code are among them.
    settings: dict[str, Any]
    # By name, a checksum of each input.
    inputs: dict[str, str | None]
    # A checksum of the settings and inputs of all jobs that lead to this one.
    upstream: str
    # By name, a checksum of each output. It is None until the job has finished.
    outputs: dict[str, str | None] | None = None
    # A checksum of the Conda environment, if Snakemake made one for the job.
    environment: str | None = None
    # Why the outputs may not be what these settings and inputs would make. It is normally None.
    unverified: str | None = None

    @property
    def key(self) -> str:
        return digest(self.settings, list(self.inputs.items()))


class Provenance:
    """The records of one results folder. They name no place, so the folder can be moved."""

    def __init__(self, results: Path) -> None:
        self._results = results
        self._names: dict[Path, str] = {}
        spellings = sorted({str(results.absolute()), str(results)}, key=len, reverse=True)
        # A path starts a word, or follows `--flag=` or a quote. A key in JSON is no path.
        self._results_path = re.compile(
            rf"""(?<![^="'])(?:{"|".join(map(re.escape, spellings))})(?![^/"']|":)"""
        )

    def covers(self, output: Path) -> bool:
        """Hidden folders, such as the doctor's, hold no results."""
        is_inside = output.is_relative_to(self._results)
        return is_inside and not str(output.relative_to(self._results)).startswith(".")

    def read(self, output: Path) -> Record | None:
        path = self.path(output)
        try:
            stored = json.loads(path.read_bytes())
            if stored["format"] == formats.PROVENANCE:
                return Record(**{field.name: stored[field.name] for field in fields(Record)})
        except (FileNotFoundError, NotADirectoryError, ValueError, TypeError, KeyError):
            return None  # A damaged record is as good as none: the job runs again.
        raise UserError(f"{path} was written by a later release of codeferry. Use that release.")

    def write(self, output: Path, record: Record) -> None:
        heading = {"format": formats.PROVENANCE, "codeferry": __version__}
        write_json(self.path(output), heading | asdict(record))

    def path(self, output: Path) -> Path:
        """A job's record is named after its first output."""
        return self._results / FOLDER / f"{output.relative_to(self._results)}.json"

    def name(self, path: Path) -> str:
        if path not in self._names:
            self._names[path] = self.portable(str(path))
        return self._names[path]

    def portable(self, value: Any) -> Any:
        """As JSON would give it back, and without the places of the results and of codeferry."""
        if isinstance(value, dict):
            return {str(key): self.portable(each) for key, each in value.items()}
        if isinstance(value, list | tuple):
            return list(map(self.portable, value))
        if isinstance(value, bool | int | float | None):
            return value
        return self._results_path.sub(RESULTS_MARK, str(value)).replace(f"{ROOT}/", "")
