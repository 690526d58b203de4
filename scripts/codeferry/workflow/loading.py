"""From what Snakemake was given to a checked config."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from codeferry.config.section import complaint
from codeferry.errors import UserError
from codeferry.records import read_yaml
from codeferry.records.source_code import PACKAGE
from codeferry.records.yaml_files import line_of
from codeferry.workflow.config import Config

# A wheel carries the workflow's files inside the package.
ROOT = PACKAGE / "bundle" if (PACKAGE / "bundle").is_dir() else PACKAGE.parents[1]

# `codeferry run` gives Snakemake one merged file, and names the user's own in this variable.
MERGED_FROM = "CODEFERRY_MERGED_FROM"
# Stands for the results folder, in a setting and in a record.
RESULTS_MARK = "{results}"
_SHIPPED = ("demo/", "configs/")


def load_config(given: Mapping[str, Any], files: Sequence[Path] = ()) -> Config:
    """`files` are those that `given` was read from, so that an error can name a file and a line."""
    merged = overlaid(read_config(ROOT / "config.yaml"), given)
    try:
        return Config.model_validate(_located(merged))
    except ValidationError as error:
        searched = [ROOT / "config.yaml", *files]
        faults = (f"{_place(each, searched)} {complaint(each, Config)}" for each in error.errors())
        raise UserError("\n".join(faults)) from None


def read_config(path: Path) -> dict[str, Any]:
    values = read_yaml(path)
    if not isinstance(values, dict | None):
        raise UserError(f"{path}: a config is made of lines such as `languages: [lua]`")
    return values or {}


def overlaid(base: Mapping[str, Any], overlay: Mapping[str, Any]) -> dict[str, Any]:
    merged = dict(base)
    for key, value in overlay.items():
        both_sections = isinstance(value, Mapping) and isinstance(base.get(key), Mapping)
        merged[key] = overlaid(base[key], value) if both_sections else value
    return merged


def shipped(path: str) -> str:
    """`demo/...` and `configs/...` are found from any working folder."""
    if path.startswith(_SHIPPED) and not Path(path).exists() and (ROOT / path).exists():
        return str(ROOT / path)
    return path


def _place(fault: ErrorDetails, files: Sequence[Path]) -> str:
    for file in reversed(files):
        if line := line_of(file, fault["loc"]):
            written = read_yaml(file)
            for key in fault["loc"]:
                written = written.get(key) if isinstance(written, dict) else None
            # If the file has another value, the bad one came from `--config` or from a merge.
            if _located(written) == fault["input"]:
                return f"{file}, line {line}:"
    return "in the config,"


def _located(value: Any) -> Any:
    if isinstance(value, Mapping):
        return {key: _located(each) for key, each in value.items()}
    if isinstance(value, list):
        return list(map(_located, value))
    if value == "null":  # `--config` leaves it as text.
        return None
    return shipped(value) if isinstance(value, str) else value
