"""Notes and example translations, for a language that the model hardly knows."""

from dataclasses import replace
from functools import cache
from typing import NamedTuple

from codeferry.errors import Rejected, UserError
from codeferry.languages.language import Language
from codeferry.languages.prompts import Prompt, Source, source_comment
from codeferry.languages.replies.files import read_file
from codeferry.records import read_table, read_text
from codeferry.values import Function


class Example(NamedTuple):
    # As the table has it, and as prompts show it.
    python: str
    source: Source
    translation: str


def guided(language: Language, prompt: Prompt, python: str = "") -> Prompt:
    """Puts the language's notes and examples first, where an engine can reuse them.

    `python` is the function to translate, which is never its own example.
    """
    spec, notes = language.spec, notes_of(language)
    examples = [each for each in _examples(language) if each.python != python][: spec.example_count]
    in_code = [language.comment(notes)] if notes else []
    in_words = [f"Notes on {spec.title}:\n\n{notes}"] if notes else []
    for _, source, translation in examples:
        in_code.append(f"{source_comment(language, source)}\n{_inside(language, translation)}\n")
        in_words.append(
            f"An example. This Python function:\n\n```python\n{source.code.strip()}\n```\n\n"
            f"is this in {spec.title}:\n\n```{language.name}\n{translation.strip()}\n```"
        )
    return replace(
        prompt,
        text=spec.header + "\n".join([*in_code, prompt.text.removeprefix(spec.header)]),
        instruction="\n\n".join([*in_words, prompt.instruction]),
    )


@cache
def notes_of(language: Language) -> str:
    return read_text(language.file(language.spec.notes)).strip() if language.spec.notes else ""


@cache
def _examples(language: Language) -> list[Example]:
    """The first translation of each of the first functions, with one to spare."""
    spec = language.spec
    if not spec.examples:
        return []
    table, found = language.file(spec.examples), dict[str, Example]()
    for row in read_table(table, {"python": str, "content": str}):
        python = row["python"]
        if row.get("passed") is not False and python not in found:
            source = Source("Python", _without_docstring(python, row.get("entrypoint")))
            found[python] = Example(python, source, row["content"])
        if len(found) > spec.example_count:
            break
    if not found:
        raise UserError(f"{table} has no passing translation to serve as an example")
    return list(found.values())


def _without_docstring(python: str, entrypoint: object) -> str:
    try:
        return Function.parse(python, str(entrypoint)).without_docstring()
    except Rejected:
        return python


def _inside(language: Language, file: str) -> str:
    """Without the header, which the prompt has once, at its top."""
    in_class = bool(language.spec.enclosure)
    items = read_file(language, file, None).items
    kept = (item for item in items if not (in_class and item.is_import))
    return "".join(item.comments + item.text for item in kept).strip("\n")
