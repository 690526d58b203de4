"""Which items to keep: the last whole version of the function, and what it needs."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import takewhile

from codeferry.languages.replies.files import File
from codeferry.languages.replies.items import Item

# What stands for a body that is yet to be written, once white space is removed.
_NO_BODY = re.compile(r"(?:\.\.\.|pass|end|[;{})=])*")
_ELLIPSIS = re.compile(r"^[ \t]*(?:\.\.\.|…)[ \t)]*$", re.M)


@dataclass(frozen=True)
class Target:
    """The function that the prompt asks for."""

    # The names that it may have.
    names: frozenset[str]
    # The prompt from the function's first line on.
    signature: str


@dataclass(frozen=True)
class Selection:
    # The file that holds the function, with only the items to keep.
    file: File
    # The first item of the function itself.
    function: Item


def versions_in(file: File) -> Iterator[File]:
    """A model that writes the first line of a definition again has begun another version."""
    start, seen = 0, set()
    for at, item in enumerate(file.items):
        if item.name and not item.is_variable:
            if (first_line := _squeezed(item.first_line)) in seen:
                yield replace(file, items=file.items[start:at])
                start, seen = at, set()
            seen.add(first_line)
    yield replace(file, items=file.items[start:])


def select(files: Sequence[File], target: Target, *, fenced: bool) -> Selection | None:
    """Returns None if no file defines the function. Code that is not `fenced` may hold prose."""
    versions = [version for file in files for version in versions_in(file)]
    if not (defining := [each for each in versions if _parts(each, target.names)]):
        return None
    whole = (each for each in reversed(defining) if is_whole(each, target))
    chosen = next(whole, defining[-1])
    return select_around(_parts(chosen, target.names), chosen, versions, fenced=fenced)


def select_around(
    own: list[Item], chosen: File, versions: Sequence[File], *, fenced: bool
) -> Selection:
    """Adds to the function's `own` items what they need from all versions, `chosen` among them."""
    names = {name for item in own for name in item.names}
    place = {item: at for at, item in enumerate(i for each in versions for i in each.items)}
    definitions = _definitions(own, chosen, versions)
    kept = _with_needs(own, definitions)
    examples = _examples(chosen.items, names, kept)
    if fenced:
        kept = _with_needs([*kept, *_unneeded_but_meant(own[0], chosen, examples)], definitions)
    sources = [each for each in versions if not kept.isdisjoint(each.items)]
    defined = _by_word({name for item in kept - {*own} for name in item.names})
    for version in sources:
        kept.update(_setting_up(version, defined, names, kept))
    kept = _with_needs(kept, definitions)
    kept.update(_imports(versions, chosen, names, kept))
    items = sorted(kept, key=place.__getitem__)
    if own[0].language.spec.helpers_first:
        items = _helpers_first(items)
    return Selection(replace(chosen, items=items), own[0])


def _parts(version: File, names: Collection[str]) -> list[Item]:
    """A function may be several items: clauses, overloads, or a declaration and a body."""
    parts = [item for item in version.items if item.name in names]
    return parts[:1] + [item for item in parts[1:] if not _is_cut_off(item)]


def is_whole(version: File, target: Target) -> bool:
    parts, last = _parts(version, target.names), version.items[-1]
    code = "\n".join(item.code for item in parts)
    ends_early = last.name in target.names and _is_cut_off(last)
    if _ELLIPSIS.search(code) or _is_cut_off(parts[0]) or ends_early:
        return False
    written, signature = _squeezed(code), _squeezed(target.signature).rstrip("{=")
    if written.startswith(signature):
        return not _NO_BODY.fullmatch(written, len(signature))
    return not signature.startswith(written.rstrip(";"))


def _is_cut_off(item: Item) -> bool:
    """The grammar refuses some valid code, so an item that ends as it should is let through."""
    _, newline, last_line = item.code.rpartition("\n")
    return not item.parses and not (
        newline and re.match(item.language.spec.continuation, last_line)
    )


def _squeezed(code: str) -> str:
    return "".join(code.split())


def _definitions(own: list[Item], chosen: File, versions: Sequence[File]) -> dict[str, list[Item]]:
    """The items that define each other name. The last version that has the name wins."""
    names = {name for item in own for name in item.names}
    at = next(at for at, each in enumerate(versions) if each is chosen)
    # A later block that uses the function is an example, and so is only the last resort.
    later = [(each, _uses(each.items, names)) for each in versions[at + 1 :]]
    by_rank = [
        *(each for each, uses in later if uses),
        *versions[: at + 1],
        *(each for each, uses in later if not uses),
    ]
    parameters, bound = _parameters(own), _bound_in(own)
    definitions: dict[str, list[Item]] = {}
    for version in by_rank:
        found: dict[str, list[Item]] = defaultdict(list)
        shown = _words(item for item in version.items if _is_call(item, names, own))
        below = version is not chosen
        for item in version.items:
            below = below or item is own[0]
            if item in own or item.is_example or _is_cut_off(item) or _is_call(item, names, own):
                continue
            for name in item.names - names:
                # An example's variable may share its name with one of the function's own.
                local = name in bound if below else name in parameters
                if not (item.is_variable and name in shown and (local or (below and found[name]))):
                    found[name].append(item)
        definitions |= {name: items for name, items in found.items() if items}
    return definitions


def _is_call(item: Item, names: Collection[str], own: Collection[Item] = ()) -> bool:
    """Whether it runs the function, rather than define another function that may."""
    runs_at_once = item.is_variable or item.is_example or not item.name
    return runs_at_once and item not in own and _uses([item], names)


def _uses(items: Iterable[Item], names: Collection[str]) -> bool:
    return any(item.mentions(name) for item in items for name in names)


def _words(items: Iterable[Item]) -> set[str]:
    return {word for item in items for word in item.words}


def _parameters(own: list[Item]) -> set[str]:
    return set(re.findall(r"\w+", re.sub(r"=[^,)]*", "", own[0].first_line.partition("(")[2])))


def _bound_in(own: list[Item]) -> set[str]:
    code = "\n".join(item.code for item in own)
    unpacked = " ".join(re.findall(r"\(([\w$@%, ]*)\) = ", code))  # As in `my ($n, $m) = @_`.
    assigned = re.findall(r"\b(\w+) ?(?:=(?!=)|<-)", code)
    return _parameters(own) | {*assigned, *re.findall(r"\w+", unpacked)}


def _by_word(names: Iterable[str]) -> dict[str, list[str]]:
    """An index of names by their first word, as a name such as `is-even?` has several."""
    index: dict[str, list[str]] = defaultdict(list)
    for name in names:
        if word := re.search(r"\w+", name):
            index[word[0]].append(name)
    return index


def _mentioned(item: Item, index: dict[str, list[str]]) -> list[str]:
    candidates = (name for word in sorted(item.words) for name in index.get(word, ()))
    return list(filter(item.mentions, candidates))


def _with_needs(items: Iterable[Item], definitions: dict[str, list[Item]]) -> set[Item]:
    kept, index, seen = set(items), _by_word(definitions), set()
    pending = list(kept)
    while pending:
        for name in set(_mentioned(pending.pop(), index)) - seen:
            seen.add(name)
            pending += [item for item in definitions[name] if item not in kept]
            kept.update(definitions[name])
    return kept


def _examples(items: list[Item], names: set[str], needed: set[Item]) -> set[Item]:
    """The items that the function does not need, and that use it, directly or not."""
    others = [item for item in items if item not in needed and not item.is_import]
    users: dict[str, list[Item]] = defaultdict(list)
    index = _by_word(names | {item.name for item in others if item.name})
    for item in others:
        for name in _mentioned(item, index):
            users[name].append(item)
    examples = {item for item in others if item.is_example}
    pending = [*names, *(item.name for item in examples if item.name)]
    while pending:
        found = set(users.pop(pending.pop(), ())) - examples
        examples |= found
        pending += [item.name for item in found if item.name]
    return examples


def _unneeded_but_meant(function: Item, version: File, examples: set[Item]) -> Iterator[Item]:
    """Code can be needed without being named: a type by its constructors, or a setting."""
    at = version.items.index(function)
    above, shown = version.items[:at], _words(examples)
    # Broken text above the function is prose or a broken comment, and some of its lines may parse.
    is_clean = all(item.parses or item.name for item in above)
    below = takewhile(lambda item: item not in examples, version.items[at + 1 :])
    candidates = [
        *(item for item in above if is_clean or (item.name and not item.is_variable)),
        *(item for item in below if item.name and not item.is_variable),
    ]
    for item in candidates:
        if item.parses and not (item in examples or item.is_import or item.name in shown):
            yield item


def _setting_up(
    version: File, defined: dict[str, list[str]], names: set[str], kept: set[Item]
) -> list[Item]:
    """The statements that fill a table or extend a type, down to the first example."""
    found, below = [], False
    variables = {name for item in kept if item.is_variable or not item.name for name in item.names}
    for item in version.items:
        if item in kept:
            below = below or not names.isdisjoint(item.names)
        elif item.is_example or _uses([item], names):
            if below and not item.is_import:
                break
        elif item.parses and not item.name and not item.is_import:
            mentioned = _mentioned(item, defined)
            # Below the function, a call of a helper by itself only shows what the helper does.
            if mentioned and (not below or item.names or not variables.isdisjoint(mentioned)):
                found.append(item)
    return found


def _imports(
    versions: Sequence[File], chosen: File, names: set[str], kept: set[Item]
) -> Iterator[Item]:
    """All but those that serve only examples."""
    used = _words(kept) - chosen.items[0].language.spec.reserved
    before_chosen = True
    for version in versions:
        before_chosen = before_chosen and version is not chosen
        is_source = not kept.isdisjoint(version.items)
        if not (is_source or before_chosen or not _uses(version.items, names)):
            continue
        last_kept = max((at for at, item in enumerate(version.items) if item in kept), default=-1)
        last_code = max((at for at, i in enumerate(version.items) if not i.is_import), default=-1)
        for at, item in enumerate(version.items):
            if not (item.is_import and item.parses):
                continue
            # An import that examples follow may be for them, unless the code uses its name.
            is_for_code = (
                at < last_kept or at > last_code or before_chosen
            ) and not item.is_example
            if is_for_code or (not used.isdisjoint(item.words) and not _uses([item], names)):
                yield item


def _helpers_first(items: list[Item]) -> list[Item]:
    """Moves each definition above its first use, unless the two use each other."""
    definitions: dict[str, list[Item]] = defaultdict(list)
    for item in items:
        if item.name:
            definitions[item.name].append(item)
    index, ordered, started = _by_word(definitions), {}, set()

    def needs(user: Item) -> Iterator[Item]:
        for name in _mentioned(user, index):
            parts = definitions[name]
            if parts[0] not in started and not (user.name and _uses(parts, [user.name])):
                yield from parts

    for first in items:
        path = [] if first in started else [(first, needs(first))]
        started.add(first)
        while path:
            item, needed = path[-1]
            if helper := next((each for each in needed if each not in started), None):
                started.add(helper)
                path.append((helper, needs(helper)))
            else:
                ordered[path.pop()[0]] = None
    return list(ordered)
