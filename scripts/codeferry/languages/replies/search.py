"""Where in an answer the function is: in which blocks, or as a body alone."""

import re
import textwrap
from collections.abc import Iterator
from dataclasses import replace
from functools import cache, partial
from itertools import accumulate

from codeferry.languages.language import Language
from codeferry.languages.replies.fences import Block, code_blocks
from codeferry.languages.replies.files import File, read_file
from codeferry.languages.replies.items import Item
from codeferry.languages.replies.selection import (
    Selection,
    Target,
    select,
    select_around,
    versions_in,
)

_NOT_CODE = {"bash", "console", "json", "output", "plaintext", "sh", "shell", "text", "txt"}
# Prompts show the source of a translation under these labels, and replies quote it.
_SOURCE_LABELS = {"python", "py"}


def find_function(language: Language, target: Target, answer: str) -> Selection:
    """If the answer has no definition of the function, it is taken for the function's body."""

    @cache
    def read(code: str) -> File:
        return read_file(language, textwrap.dedent(code), target.names)

    def files_of(codes: list[str]) -> list[File]:
        return [read(code) for code in dict.fromkeys(reversed(codes))][::-1]

    groups = list(block_groups(language, code_blocks(answer)))
    unfenced = [answer, "".join(re.findall(r"^(?:    .*)?\n", answer + "\n", re.M))]
    for codes, fenced in [*((group, True) for group in groups), *(([u], False) for u in unfenced)]:
        is_named = any(name in code for code in codes for name in target.names)
        if is_named and (found := select(files_of(codes), target, fenced=fenced)):
            return found
    codes = groups[0] if groups else [answer]
    as_body = cache(partial(_as_body, language, target))
    bodies = map(as_body, reversed(codes))
    return (
        next((body for body in bodies if body.function.parses), None)
        or _unusual_definition(files_of(codes), target)
        or as_body(codes[0])
    )


def block_groups(language: Language, blocks: list[Block]) -> Iterator[list[str]]:
    """The code of ever more blocks, starting with those that are labelled as this language."""
    own = {*language.spellings, language.spec.extension.lstrip(".")}
    labels = {block.label for block in blocks}
    shown = 0
    for wanted in (own, own | {""}, own | (labels - _NOT_CODE - _SOURCE_LABELS), labels):
        codes = [block.code for block in blocks if block.label in wanted]
        if len(codes) > shown:
            shown = len(codes)
            yield codes


def continued(language: Language, target: Target, body: str) -> Selection:
    """The function that the signature and this text make, with the helpers below it."""
    file = read_file(language, target.signature + body, target.names)
    first = next(versions_in(file))
    # A signature may be several items, as where the types have a line of their own.
    ends = accumulate(len(item.comments + item.text) for item in first.items)
    count = 1 + sum(end < len(target.signature.rstrip()) for end in ends)
    own, rest = first.items[:count], first.items[count:]
    if own and all(item.parses for item in own):
        text, code = "".join(item.text for item in own), "\n".join(item.code for item in own)
        function = replace(own[0], text=text, code=code)
        more = [item for item in rest if item.name in target.names]
        clauses = [item for item in more if item.parses and language.spec.overloads]
        others = [item for item in rest if item in clauses or item not in more]
    else:
        # There is no telling where a broken function ends, so all of the text belongs to it.
        function, clauses, others = _broken(language, target.signature + body), [], []
    version = replace(first, header="", items=[function, *others])
    return select_around([function, *clauses], version, [version], fenced=False)


def _as_body(language: Language, target: Target, code: str) -> Selection:
    opened = replace(target, signature=target.signature.rstrip() + "\n")
    indented = textwrap.indent(code, "    ")
    opening, closing = language.spec.braces
    bodies, closed = [code, indented], f"{indented.rstrip()}\n{closing}\n"
    if opened.signature.endswith(f"{opening}\n"):  # A model may leave it to the tests to close it.
        bodies.append(closed)
    elif opened.signature.endswith(")\n") and language.spec.signature.endswith(f"{opening}\n"):
        bodies.append(f"{opening}\n{closed}")  # A benchmark's prompt may end before the brace.
    for body in bodies:
        found = continued(language, opened, body)
        if found.function.parses and found.function.text.strip() != opened.signature.strip():
            return found
    function = _broken(language, opened.signature + code)
    return Selection(File("", [function]), function)


def _broken(language: Language, text: str) -> Item:
    return Item(language, "", f"{text}\n", text, False, bool(language.spec.enclosure))


def _unusual_definition(files: list[File], target: Target) -> Selection | None:
    """A function behind a macro, or inside a module, has a form that no pattern expects."""
    for file in reversed(files):
        for item in file.items:
            has_body = item.parses and "\n" in item.code and not item.is_example
            if has_body and not item.name and any(map(item.mentions, target.names)):
                return select_around([item], file, files, fenced=True)
    return None
