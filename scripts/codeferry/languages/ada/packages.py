"""A reply is read as bare declarations. Afterwards they become one package, with its spec."""

import re
import textwrap
from collections.abc import Iterator, Sequence

from codeferry.languages.replies.items import Item

PROFILE = r"(?:function|procedure)\s+{}\b\s*(?:\((?:[^()]|\([^()]*\))*\))?(?:\s*return\s+([\w.]+))?"
_ANY_PROFILE = PROFILE.format(r"\w+")
_UNIT = re.compile(
    r"(?im)^(?P<kind>package|procedure) +(?:body +)?(?P<name>[\w.]+)(?:\s+with [^;]{1,200}?)?\s+is"
    r"[ \t]*(?:--.*)?\n(?!\s*new\b)(?P<inside>(?:(?!end(?: +(?P=name))?;).*\n)*)(?P<end>end.*;)?"
)
_MARGIN = re.compile(
    r"(?im)^[ \t]*(?=(?:function|procedure|generic|package|(?:sub)?type)\b|\w+ *:)"
)
_SUBPROGRAM = re.compile(r"(?i)(?!\w+ +\w+\s+is\s+new\b)" + _ANY_PROFILE)
_DOCUMENTED = re.compile(rf"(?m)^(?P<profile>{_ANY_PROFILE});\n(?P<text>(?:--.*\n)+)")


def without_units(code: str) -> str:
    """Opens each package, and each main procedure that has a function inside."""
    for _ in range(2):  # A package may stand inside the main procedure.
        units = [each for each in _UNIT.finditer(code) if each["kind"].lower() == "package"]
        code = _at_margin(_UNIT.sub(_opened, code.removesuffix("\n") + "\n"))
        for name in {re.escape(each["name"]) for each in units}:
            code = re.sub(rf'\buse {name};|(?<![\w."]){name}\.(?=[A-Z])', "", code)
    # Documentation follows a declaration in a spec, but the reader looks for it above the body.
    for declared in _DOCUMENTED.finditer(code):
        code = code.replace(declared[0], f"{declared['profile']};\n")
        code = code.replace(
            f"\n{declared['profile']} is", f"\n{declared['text']}{declared['profile']} is"
        )
    return code


def _opened(unit: re.Match[str]) -> str:
    if unit["kind"].lower() == "package":
        return _at_margin(re.sub(r"(?m)^private$", "", unit["inside"]))
    declarations, *statements = re.split(r"(?im)^(?=begin\b)", unit["inside"], maxsplit=1)
    if not re.search(r"(?im)^[ \t]+function ", declarations):
        return unit[0]
    main = f"procedure Main is\n{statements[0]}end Main;" if statements else ""
    return _at_margin(declarations) + main


def _at_margin(code: str) -> str:
    margin = found[0] if (found := _MARGIN.search(code)) else ""
    return re.sub(rf"(?m)^[ \t]{{0,{len(margin)}}}", "", code)


def spec_and_body(items: Sequence[Item], wanted: str = "") -> tuple[str, str]:
    """The spec has what is `wanted` or no helper, below all down to the last type it names."""
    items = [item for item in items if item.name or not _SUBPROGRAM.match(item.code)]
    generic = {item.name for item in items if item.matches("(?i)generic")}
    profiles = {
        item: found[0]
        for item in items
        if item.name not in generic and (found := _SUBPROGRAM.match(item.code))
    }
    public = {item: profiles[item] for item in _public(items, list(profiles), wanted)}
    named = set(re.findall(r"\w+", " ".join(public.values()).lower()))
    needed = (item for item in items if item.matches("(?i)(sub)?type|package"))
    end = max((items.index(item) + 1 for item in needed if _name(item) in named), default=0)
    shown = [i for i in items[:end] if i not in profiles and "begin" not in i.words]
    spec = [item.comments + item.text for item in shown]
    spec += [f"{profile};\n{item.comments.lstrip()}" for item, profile in public.items()]
    body = [("" if i in public else i.comments) + i.text for i in items if i not in shown]
    return _indented(spec), _indented(body)


def _public(items: list[Item], subprograms: list[Item], wanted: str) -> Iterator[Item]:
    """A helper is used only further down, and uses nothing there."""
    words = {item: {word.lower() for word in item.words} - {_name(item)} for item in items}
    for at, item in enumerate(subprograms):
        name = _name(item)
        is_helper = (
            any(name in words[user] for user in items[items.index(item) :])
            and not any(name in words[user] for user in subprograms[:at])
            and not any(_name(other) in words[item] for other in subprograms[at:])
        )
        if name == wanted.lower() or not is_helper:
            yield item


def _name(item: Item) -> str:
    return (item.name or "").lower()


def _indented(texts: list[str]) -> str:
    return textwrap.indent("".join(text.strip("\n").rstrip() + "\n\n" for text in texts), "   ")
