"""One block of code as a file: its header, its items, and the class around them."""

import re
from collections.abc import Collection
from dataclasses import dataclass, replace

from codeferry.languages.language import Language
from codeferry.languages.replies.items import Item, split_items
from codeferry.languages.syntax import comment_spans

_CLASS_NAME = re.compile(r"\b(?:class|object|defmodule)\s+([\w.]+)")


@dataclass(frozen=True)
class File:
    # The line that a file can have only once, such as its package's name.
    header: str
    items: list[Item]
    # The text that opens the class around the function, up to its brace.
    enclosure: str = ""

    @property
    def class_name(self) -> str | None:
        found = _CLASS_NAME.search(self.enclosure)
        return found and found[1]


def read_file(language: Language, code: str, names: Collection[str] | None) -> File:
    """Opens the class that defines one of `names`. Given None, it opens the last class."""
    spec, code = language.spec, language.unwrapped(code)
    if spec.replies.ignored:
        code = re.sub(spec.replies.ignored, "", code, flags=re.M)
    headers = [found[0] for found in re.finditer(_header_pattern(language), code, re.M)]
    code = re.sub(rf"(?:{_header_pattern(language)})[ \t]*\n?", "", code, flags=re.M)
    file = File(headers[-1].rstrip() + "\n" if headers else "", split_items(language, code))
    return _opened(language, file, names) if spec.enclosure else file


def _header_pattern(language: Language) -> str:
    spec = language.spec
    first = spec.header.partition("\n")[0]
    is_more = any(each and re.match(each, first) for each in (spec.imports, spec.enclosure))
    return spec.replies.header or (f"^{re.escape(first)}$" if first and not is_more else "(?!)")


def _opened(language: Language, file: File, names: Collection[str] | None) -> File:
    """The class's members take its place. What is no class belongs inside one."""
    classes = [item for item in file.items if item.matches(language.spec.enclosure)]
    items: list[Item] = []
    for item in file.items:
        if item not in classes:
            items.append(replace(item, is_member=not item.is_import))
            continue
        wanted = item is classes[-1] if names is None else any(map(item.mentions, names))
        inner = _inside(language, item) if wanted else None
        if inner and not inner.class_name:  # It is a namespace.
            inner = _opened(language, inner, names)
        if inner and (names is None or any(each.name in names for each in inner.items)):
            items += inner.items
            file = replace(file, enclosure=inner.enclosure)
        else:
            items.append(replace(item, is_member=False))
    return replace(file, items=items)


def _inside(language: Language, item: Item) -> File | None:
    text = list(item.text)
    for start, end in comment_spans(item.text, language.spec.grammar):
        text[start:end] = " " * (end - start)
    bare = "".join(text)
    opening, closing = language.spec.braces
    if opening not in bare:
        return None
    start = bare.index(opening) + len(opening)
    # A reply that is cut off in its `main` has no closing brace, and still has the function.
    closed = item.parses or bare.count(opening) <= bare.count(closing)
    body = item.text[start : bare.rfind(closing) if closed else None].rstrip()
    members = split_items(language, re.sub(r"\A[ \t]*\n", "", body), members=True)
    return File("", members, item.text[:start].lstrip())
