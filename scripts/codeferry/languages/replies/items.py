"""The top-level items of code that may be broken or cut off anywhere, or be mixed with prose."""

import re
import textwrap
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, pairwise

from codeferry.languages.language import Language
from codeferry.languages.syntax import comment_spans, parses, strip_comments

# Some documentation is a comment only if something follows it.
FOLLOWER = "next_item"

# A language's patterns see only the start of an item, so a very long line cannot slow them down.
_START_CHARACTERS = 1000
# Finding where an item ends takes one parse for each line at which it might, and broken code is
# slow to parse. These bound the characters that are parsed in vain, and so keep the time linear.
# Where brackets are open, an item ends only if those stand in a string or a comment.
_SPARE_CHARACTERS, _SPARE_IN_BRACKETS = 30_000, 2_000
_MOST_PIECES = 200
_PROSE = re.compile(r"(?:[a-z']+,? ){5}|[A-Z][a-z']*[,.!]?(?: [\w'`*]+[,.]?){2}[ :\n]")
_HEAD = re.compile(r"""[^(="'{\n]*""")
_GROUP = re.compile(r"\w+ \(\n")
_CONTROL = re.compile(r"(?:for|foreach|while|if|try|do)\b")


@dataclass(frozen=True, eq=False)
class Item:
    """An import, a definition or a statement."""

    language: Language
    # The comments above it.
    comments: str
    text: str
    # The text without comments and without its margin.
    code: str
    parses: bool
    # Whether it stands inside the class that a file of this language opens.
    is_member: bool = False

    @cached_property
    def name(self) -> str | None:
        found = self.matches(self.language.spec.definition)
        return found["name"] if found and not self.is_import else None

    @cached_property
    def names(self) -> frozenset[str]:
        """What it defines. Where the language's pattern finds no name, this is a guess."""
        if self.name:
            return frozenset([self.name])
        if _GROUP.match(self.code):
            return frozenset(re.findall(r"^\s+(\w+)", self.code, re.M))
        declares = (
            self.parses and re.search(r"[={]|\n.", self.code) and not _CONTROL.match(self.code)
        )
        head = _HEAD.match(self.code) if declares and not self.is_import else None
        return frozenset(re.findall(r"\w+", head[0] if head else "")) - self.language.spec.reserved

    @cached_property
    def words(self) -> frozenset[str]:
        return frozenset(re.findall(r"\w+", self.code))

    @cached_property
    def is_import(self) -> bool:
        return bool(self.matches(self.language.spec.imports))

    @cached_property
    def is_variable(self) -> bool:
        return bool(self.matches(self.language.spec.replies.variable))

    @cached_property
    def is_example(self) -> bool:
        """Whether its form alone shows it to be an example, a test or a `main`."""
        return bool(self.matches(self.language.spec.replies.example))

    @property
    def first_line(self) -> str:
        return self.code.partition("\n")[0]

    def mentions(self, name: str) -> bool:
        if not self.words.issuperset(parts := re.findall(r"\w+", name)):
            return False
        if self.language.spec.function_names == "kebab-case":  # `twice-all` is not `twice`.
            return bool(re.search(rf"(?<![\w-]){re.escape(name)}(?![\w?!-])", self.code))
        return parts == [name] or name in self.code

    def matches(self, pattern: str | None) -> re.Match[str] | None:
        return re.match(pattern, self.code[:_START_CHARACTERS]) if pattern else None


def split_items(language: Language, code: str, *, members: bool = False) -> list[Item]:
    """Splits at each unindented line above which the code is complete.

    An item that is never complete ends at the next unindented line, so it spoils no other.
    """
    pieces = list(_pieces(language, code))
    items, comments, start = [], "", 0
    ends = _Ends(language, pieces)
    while start < len(pieces):
        text, end = pieces[start], start + 1
        whole = _parses(language, text)
        if not whole and not _is_prose(language, text) and (stop := ends.after(start)):
            text, end, whole = "".join(pieces[start:stop]), stop, True
        if bare := _bare(language, text):
            items.append(Item(language, comments, text, bare, whole, members))
            comments = ""
        else:
            comments += text
        start = end
    return items


class _Ends:
    """Searches for the ends of items that are longer than one piece, within one budget."""

    def __init__(self, language: Language, pieces: list[str]) -> None:
        self._language, self._pieces = language, pieces
        self._offsets = list(accumulate(map(len, pieces), initial=0))
        opened = (sum(map(piece.count, "([{")) - sum(map(piece.count, ")]}")) for piece in pieces)
        self._depths = list(accumulate(opened, initial=0))
        size = self._offsets[-1]
        self._spare = {True: _SPARE_CHARACTERS + size, False: _SPARE_IN_BRACKETS + size}

    def after(self, start: int) -> int | None:
        for stop in range(start + 2, min(start + _MOST_PIECES, len(self._pieces)) + 1):
            size = self._offsets[stop] - self._offsets[start]
            is_closed = self._depths[stop] == self._depths[start]
            # The next piece is always tried, so that garbage above a function cannot spoil it.
            if size <= self._spare[is_closed] or stop == start + 2:
                if _parses(self._language, "".join(self._pieces[start:stop])):
                    return stop
                self._spare[is_closed] -= size
        return None


def _pieces(language: Language, code: str) -> Iterator[str]:
    """The text between the lines at which an item might start."""
    spec, lines = language.spec, re.findall(r".*\n", code.removesuffix("\n") + "\n")
    # The members of a class are indented, even where a reply shows them without the class.
    first = next((each for each in lines if each.strip() and not _imports(language, each)), "")
    margin = len(first) - len(first.lstrip()) if spec.enclosure else 0
    mark = "" if spec.comment.open else spec.comment.prefix.strip()
    in_comment = _lines_inside_comments(language, code)
    starts, next_code_starts = [], True
    for at, line in reversed(list(enumerate(lines))):
        if not (words := line.lstrip()) or at in in_comment:
            continue
        unindented = len(line) - len(words) <= margin
        # An unindented comment may stand in the middle of a body.
        if not (mark and words.startswith(mark)) or _is_attribute(language, words):
            next_code_starts = unindented and not re.match(spec.continuation, words)
        if unindented and next_code_starts and not (at and _is_attribute(language, lines[at - 1])):
            starts.append(at)
    edges = sorted({0, *starts, len(lines)})
    return ("".join(lines[start:end]) for start, end in pairwise(edges))


def _lines_inside_comments(language: Language, code: str) -> set[int]:
    """The lines of block comments after their first. Only code that parses can tell."""
    header, grammar = language.spec.header, language.spec.grammar
    wholes = dict.fromkeys([header + code, header + code + language.spec.footer])
    if not (code := next((each for each in wholes if parses(each, grammar)), "")):
        return set()
    inside, line, position = set(), -header.count("\n"), 0
    for start, end in comment_spans(code, grammar):
        first = line + code.count("\n", position, start)
        line, position = first + code.count("\n", start, end), end
        inside.update(range(first + 1, line + 1))
    return inside


def _imports(language: Language, line: str) -> bool:
    return bool(language.spec.imports and re.match(language.spec.imports, line))


def _is_attribute(language: Language, line: str) -> bool:
    pattern = language.spec.replies.attribute
    return bool(pattern and re.match(pattern, line.lstrip()))


def _is_prose(language: Language, text: str) -> bool:
    return bool(_PROSE.match(text)) and not re.match(
        language.spec.definition, text[:_START_CHARACTERS]
    )


def _parses(language: Language, text: str) -> bool:
    spec = language.spec
    if not isinstance(spec.grammar, str) and _is_prose(language, text):
        return False  # Its brackets are in order, and that is all that a lexicon can tell.
    if spec.enclosure and parses(text, spec.grammar):
        return True
    return parses(spec.header + text + spec.footer, spec.grammar)


def _bare(language: Language, text: str) -> str:
    spec = language.spec
    header = "" if spec.enclosure else spec.header
    bare = strip_comments(header + text + FOLLOWER, spec.grammar).removesuffix(FOLLOWER)
    return textwrap.dedent(bare.removeprefix(header.rstrip())).strip()
