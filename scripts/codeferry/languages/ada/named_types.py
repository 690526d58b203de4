"""Every collection needs a declared type. The names and declarations are those of MultiPL-E.

A name, such as `String_Integer_Dict`, says all about its type. So the code shows what to declare.
"""

import re
from collections.abc import Iterator

from codeferry.values import Kind, Type

_SAME_AS = {Kind.UNKNOWN: Type(Kind.INTEGER), Kind.NULL: Type(Kind.OPTIONAL, (Type(Kind.INTEGER),))}
_SCALARS = {
    Kind.BOOLEAN: "Boolean",
    Kind.INTEGER: "Integer",
    Kind.LONG: "Long_Long_Integer",
    Kind.FLOAT: "Float",
    Kind.DOUBLE: "Long_Float",
    Kind.CHARACTER: "Character",
    Kind.STRING: "Unbounded_String",
}
_ENDINGS = {Kind.LIST: "Vector", Kind.SET: "Sets", Kind.MAP: "Dict", Kind.OPTIONAL: "Option"}
_KINDS = {word: kind for kind, word in (_SCALARS | _ENDINGS).items()}
_KINDS |= {"String": Kind.STRING, "Array": Kind.LIST}
_WORD = "|".join([*_KINDS, r"Tuple\d*"])
_MEMBERS = {Kind.LIST: ".Vector", Kind.SET: ".Set", Kind.MAP: ".Map"}
_OPTION = """\
type {name} (Valid : Boolean := False) is record
   case Valid is
      when True  => Value : {0};
      when False => null;
   end case;
end record;"""
_INSTANCE = "package {name} is new Ada.Containers.%s;\nuse {name};"
_DECLARATIONS = {
    "Array": "type {name} is array (Positive range <>) of {0};",
    "Vector": _INSTANCE % "Vectors (Positive, {0})",
    "Sets": _INSTANCE % "Indefinite_Ordered_Sets ({0})",
    "Dict": _INSTANCE % "Indefinite_Ordered_Maps ({0}, {1})",
    "Option": _OPTION,
}


def stored_as(declared: Type) -> Type:
    return _SAME_AS.get(declared.kind, Type(declared.kind, tuple(map(stored_as, declared.parts))))


def name_of(stored: Type, counted: bool = False) -> str:
    """Among other parts a tuple is `counted`, or its name would not show where it starts."""
    if stored.kind in _SCALARS:
        return _SCALARS[stored.kind]
    ending = _ENDINGS.get(stored.kind) or f"Tuple{len(stored.parts) if counted else ''}"
    names = (
        "String" if is_plain_string(part, stored) else name_of(part, counted or at > 0)
        for at, part in enumerate(stored.parts)
    )
    return "_".join([*names, ending])


def is_plain_string(part: Type, whole: Type) -> bool:
    """Of all collections, only a map can hold strings of different lengths."""
    return part.kind is Kind.STRING and whole.kind is Kind.MAP


def is_controlled_record(stored: Type) -> bool:
    controlled = any(each.kind in (Kind.STRING, *_MEMBERS) for each in stored.walk())
    return controlled and stored.kind in (Kind.TUPLE, Kind.OPTIONAL)


def outer_name(stored: Type) -> str:
    """As a parameter or a result, where a list is an array."""
    if stored.kind is Kind.LIST:
        return f"{name_of(stored.parts[0])}_Array"
    return inner_name(stored)


def inner_name(stored: Type) -> str:
    return name_of(stored) + _MEMBERS.get(stored.kind, "")


def part_names(whole: Type) -> list[str]:
    return ["String" if is_plain_string(part, whole) else inner_name(part) for part in whole.parts]


def components(record: Type) -> list[str]:
    return [f"{name_of(part)}_{at}" for at, part in enumerate(record.parts, 1)]


def declarations_for(code: str) -> dict[str, str]:
    """Of each type that the code names, after those that it needs."""
    found: dict[str, str] = {}
    for name, stored in _types_named_in(code):
        parts = part_names(stored)
        if stored.kind is Kind.TUPLE:
            lines = map("   {} : {};".format, components(stored), parts)
            text = "\n".join([f"type {name} is record", *lines, "end record;"])
        else:
            text = _DECLARATIONS[name.rpartition("_")[2]].format(*parts, name=name)
        found |= declarations_for(" ".join(parts)) | {name: text}
    return found


def _types_named_in(code: str) -> Iterator[tuple[str, Type]]:
    for name in dict.fromkeys(re.findall(rf"\b(?:(?:{_WORD})_){{1,99}}(?:{_WORD})\b", code)):
        stack: list[Type] = []
        for word in re.findall(_WORD, name):
            kind = _KINDS.get(word, Kind.TUPLE)
            count = 0 if kind in _SCALARS else 2 if kind is Kind.MAP else 1
            if kind is Kind.TUPLE:
                count = int(word.removeprefix("Tuple") or len(stack))
            if count > len(stack):
                break
            start = len(stack) - count
            stack[start:] = [Type(kind, tuple(stack[start:]))]
        if stack and stack[0].parts and name in (name_of(stack[0]), outer_name(stack[0])):
            yield name, stack[0]
