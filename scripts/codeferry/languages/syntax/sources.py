"""Code in any language that can be parsed, from source files or from tables."""

from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import NamedTuple

from codeferry.errors import UserError, suggestion
from codeferry.languages import get_language, language_names
from codeferry.languages.registry import is_built_in
from codeferry.languages.syntax.grammars import listed_grammars
from codeferry.languages.syntax.trees import Grammar
from codeferry.records import Row, files_at, is_table, read_table, read_text
from codeferry.runtime.progress import say


class SourceLanguage(NamedTuple):
    name: str
    grammar: Grammar


@cache
def source_language(name: str) -> SourceLanguage:
    """By any spelling. Unlike `get_language`, this also knows its files' extensions."""
    try:
        language = get_language(name)
    except UserError:
        known = {found.name: found for found in _by_extension().values()}
        if found := known.get(name.lower()) or _by_extension().get(f".{name.lower()}"):
            return found
        raise UserError(f"unknown language '{name}'. {suggestion(name.lower(), known)}") from None
    return SourceLanguage(language.name, language.spec.grammar)


@cache
def _by_extension() -> dict[str, SourceLanguage]:
    # A user's copy of one of our languages does not take its files.
    languages = sorted(map(get_language, language_names()), key=is_built_in)
    with_folder = {
        "." + language.spec.extension.lstrip(".").lower(): source_language(language.name)
        for language in languages
    }
    return with_folder | {
        extension: SourceLanguage(grammar, grammar)
        for grammar, facts in listed_grammars().items()
        for extension in facts.extensions
    }


def read_sources(
    path: Path, language: str | None = None, *, verbatim: bool = False
) -> Iterator[Row]:
    """Rows with `content` and the usual name of its `language`, from a file, table or folder.

    A folder stands for the source files below it or, if it has none, for the tables. Given a
    `language`, others are left out, and tables need not name theirs. With `verbatim`, a UTF-8
    file keeps its line ends and its byte-order mark.
    """
    wanted = source_language(language).name if language else None
    if path.is_dir():
        yield from _folder_rows(path, wanted, verbatim)
    elif is_table(path):
        yield from _table_rows(path, wanted)
    elif found := wanted or _language_of(path):
        yield _file_row(path, found, verbatim)
    else:
        raise _no_code(path) if path.exists() else UserError(f"{path}: No such file or directory")


def _folder_rows(folder: Path, wanted: str | None, verbatim: bool) -> Iterator[Row]:
    files = {file: _language_of(file) for file in sorted(files_at(folder))}
    sources = {file: found for file, found in files.items() if found and wanted in (None, found)}
    tables = [] if sources else list(filter(is_table, files))
    if not (sources or tables or wanted):
        raise _no_code(folder)
    for table in tables:
        yield from _table_rows(table, wanted)
    for file, found in sources.items():
        try:
            yield _file_row(file, found, verbatim)
        except UserError as error:
            say(f"Skipped {error}")


def _language_of(file: Path) -> str | None:
    found = _by_extension().get(file.suffix.lower())
    return found.name if found else None


def _file_row(file: Path, language: str, verbatim: bool) -> Row:
    content = read_text(file)
    if verbatim:
        with suppress(UnicodeDecodeError):
            content = file.read_bytes().decode()
    return {"language": language, "content": content, "path": str(file)}


def _no_code(path: Path) -> UserError:
    return UserError(
        f"{path}: this is neither a table nor a source file of a known language "
        f"({' '.join(sorted(_by_extension()))})"
    )


def _table_rows(table: Path, wanted: str | None) -> Iterator[Row]:
    for number, row in enumerate(read_table(table, {"content": str}), 1):
        # The Stack calls the column `lang`.
        name = row.get("language") or row.get("lang") or wanted
        if not isinstance(name, str):
            raise UserError(f"{table}, row {number}: no `language`. Add it, or name the language.")
        try:
            found = source_language(name).name
        except UserError as error:
            if wanted:
                continue
            raise UserError(f"{table}, row {number}: {error}") from None
        if wanted in (None, found):
            yield row | {"language": found}
