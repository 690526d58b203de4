"""One file from what the prompt gave and what the reply added."""

import re
import textwrap
from collections.abc import Iterable, Iterator
from dataclasses import replace

from codeferry.languages.language import Language
from codeferry.languages.replies.files import File
from codeferry.languages.replies.items import Item
from codeferry.languages.replies.selection import Selection
from codeferry.languages.syntax import free_line_starts


def assemble(language: Language, given: File, answer: Selection) -> str:
    """If the prompt opens a class, the result leaves it open.

    What the prompt defines stays as the prompt has it, since the tests may rely on that.
    """
    written = answer.file
    known = {item.name for item in given.items if item.name} - {answer.function.name}
    repeated = {item.code for item in given.items}
    added = [
        item
        for item in written.items
        if item is answer.function or not (item.name in known or item.code in repeated)
    ]
    imports = _imports([item for item in given.items if item.is_import], added)
    rest = [item for item in [*given.items, *added] if not item.is_import]
    header = written.header or given.header
    if not given.enclosure:
        return _paragraphs([header + imports, *_texts(rest)], tight=_is_tight(language, imports))
    outside = _paragraphs(_texts(item for item in rest if not item.is_member))
    members = _paragraphs(_texts(indented(item) for item in rest if item.is_member))
    if (own := written.class_name) and own != given.class_name:
        own_name = re.compile(rf"""(?<![\w."]){re.escape(own)}(?=\s*[.(:]| \w+ =)""")
        outside, members = (own_name.sub(given.class_name or own, x) for x in (outside, members))
    return _paragraphs([header + imports, outside, f"{given.enclosure}\n{members}"])


def _imports(given: list[Item], added: list[Item]) -> str:
    own = {item.code: item for item in added if item.is_import}
    # Some languages refuse a name that is imported both by itself and in a list.
    listed = [item.words for item in own.values() if "{" in item.code]
    kept = [i for i in given if "*" in i.code or not any(i.words <= words for words in listed)]
    return "".join(f"{textwrap.dedent(item.text).strip()}\n" for item in [*kept, *own.values()])


def _is_tight(language: Language, imports: str) -> bool:
    """Whether code follows the header without a blank line, as it does in our prompts."""
    return not language.spec.header.endswith("\n\n") and not imports


def _texts(items: Iterable[Item]) -> Iterator[str]:
    """A blank line follows each item, unless the next is a short one or part of the same thing."""
    text, last = "", None
    for item in items:
        if last and (text.endswith("\n\n") or ("\n" in last.code and last.name != item.name)):
            yield text
            text = ""
        text, last = text + item.comments + item.text, item
    yield text


def _paragraphs(texts: Iterable[str], tight: bool = False) -> str:
    first, *others = [*(text.strip("\n").rstrip() for text in texts), ""]
    rest = "\n\n".join(filter(None, others))
    return ("\n" if tight else "\n\n").join(filter(None, [first, rest]))


def indented(item: Item) -> Item:
    """Indents a method that the model wrote without a class, but not the inside of its strings."""
    spec, text = item.language.spec, item.text
    if text[:1].isspace():
        return item
    starts = {0, *free_line_starts(text, spec.grammar)}
    indented = re.sub(r"(?m)^(?=.)", lambda line: spec.indent * (line.start() in starts), text)
    return replace(item, comments=textwrap.indent(item.comments, spec.indent), text=indented)
