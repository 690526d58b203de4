"""Values and types as source code, from a language's formats."""

import math
from collections.abc import Collection, Mapping
from typing import Any

from codeferry.errors import Rejected
from codeferry.languages.spec import Spec, fill
from codeferry.values import Kind, Type, Value
from codeferry.values.inference import narrow
from codeferry.values.literals import children, in_order
from codeferry.values.types import NUMBERS, REALS, TEXTS

_ESCAPES = {"\\": "\\\\", '"': '\\"', "\n": "\\n", "\t": "\\t", "\r": "\\r"}
_COLLECTIONS = (list, tuple, set, dict)
_FORMAT_OF = {
    type(None): "nothing",
    bool: "booleans",
    float: "double",
    str: "string",
    list: "list",
    tuple: "tuple",
    set: "set",
    dict: "map",
}


def _require_text_keys(keys: Collection[Value]) -> None:
    if not all(type(key) in (int, str) for key in keys):
        raise Rejected("a key that is neither text nor an integer")
    if len(set(map(str, keys))) < len(keys):
        raise Rejected("keys that are the same as text")


class Notation:
    """A language's `hooks.py` overrides these methods where formats are not enough."""

    spec: Spec

    def check(self, value: Value) -> None:
        """Raises `Rejected` if the language cannot hold the value, or something in it."""
        capacity, formats = self.spec.capacity, self.spec.literals
        if capacity.text_keys and isinstance(value, (dict, set) if formats.member else dict):
            _require_text_keys(value)
        if not getattr(formats, key := _FORMAT_OF.get(type(value), "integer")):
            raise Rejected(f"no literal for {key}")
        if isinstance(value, str) and not formats.unprintable:
            escapes = _ESCAPES | formats.escapes
            if not all(" " <= each <= "~" or each in escapes for each in value):
                raise Rejected("text that is not printable ASCII")
        bits = capacity.integer_bits
        if type(value) is int and bits and value.bit_length() >= bits:
            raise Rejected("integer too large")
        if isinstance(value, float) and not math.isfinite(value):
            if not (formats.nan if math.isnan(value) else formats.infinity):
                raise Rejected("infinity or NaN")
        elif isinstance(value, str) and not capacity.nul and "\0" in value:
            raise Rejected("NUL in text")
        if isinstance(value, set | dict):
            if any(key != key for key in value):
                raise Rejected("NaN as a key")
            if not capacity.collections_as_keys and any(isinstance(k, _COLLECTIONS) for k in value):
                raise Rejected("collection as a key")
        for child in children(value):
            self.check(child)

    def type_name(self, declared: Type) -> str:
        if self.spec.types is None:
            return ""
        if declared.kind not in self.spec.types:
            raise Rejected("inexpressible", f"{self.spec.title} has no type for '{declared}'")
        self._check_type(declared)
        single = declared.kind is Kind.TUPLE and len(declared.parts) == 1 and self.spec.single_type
        return fill(single or self.spec.types[declared.kind], **self._part_names(declared))

    def type_in(self, place: Mapping[Kind, str], declared: Type) -> str:
        """The type's name as a parameter or as a result, given the formats of that place."""
        return self.typed(place.get(declared.kind, "$type"), declared)

    def literal(self, value: Value, declared: Type) -> str:
        formats = self.spec.literals
        declared = narrow(value, declared)
        kind = declared.kind
        if value is None:
            return self.typed(self._format("nothing"), declared)
        if kind is Kind.OPTIONAL:
            return self.typed(formats.some, declared, value=self.literal(value, declared.parts[0]))
        if kind is Kind.BOOLEAN:
            return self._format("booleans")[value]
        if kind in NUMBERS:
            return self.number(value, kind)
        if kind in TEXTS:
            return self.text(value, kind)
        return self.collection(value, declared)

    def number(self, value: float, kind: Kind) -> str:
        formats = self.spec.literals
        if self.spec.types is None and isinstance(value, int):
            kind = Kind.INTEGER  # Nothing calls for a float, and the function may tell them apart.
        if kind in REALS:
            value = self._as_float(value)
            if math.isnan(value):
                return formats.nan or ""
            if math.isinf(value):
                return formats.infinity[value > 0] if formats.infinity else ""
        digits = repr(value)
        written = fill(self._format(kind), value=digits)
        return fill(formats.negative, value=written) if digits.startswith("-") else written

    def text(self, value: str, kind: Kind = Kind.STRING) -> str:
        formats = self.spec.literals
        escapes = _ESCAPES | formats.escapes
        form = self._format("string")
        if kind is Kind.CHARACTER and formats.character:
            if ord(value) >> self.spec.capacity.character_bits:
                raise Rejected("inexpressible", f"{value!r} is too wide for a character")
            form, escapes = formats.character, escapes | {"'": "\\'", '"': '"'}
        return fill(form, value="".join(escapes.get(c) or self._character(c) for c in value))

    def collection(self, value: Value, declared: Type) -> str:
        formats = self.spec.literals
        if declared.kind is Kind.MAP:
            keys, values = declared.parts
            items = [
                self.typed(
                    formats.pair,
                    declared,
                    key=self.literal(key, keys),
                    value=self.literal(item, values),
                )
                for key, item in value.items()
            ]
        else:
            items = list(map(self.literal, in_order(value), declared.item_types(len(value))))
        if declared.kind is Kind.SET and formats.member:
            items = [self.typed(formats.member, declared, value=item) for item in items]
        single = declared.kind is Kind.TUPLE and len(items) == 1 and formats.single
        return self.typed(single or self._format(declared.kind), declared, items=items)

    def typed(self, form: str, declared: Type, **holes: str | list[str]) -> str:
        """Fills a literal's format, with the names of its types."""
        return fill(form, type=self.type_name(declared), **self._part_names(declared), **holes)

    def _check_type(self, declared: Type) -> None:
        capacity = self.spec.capacity
        if declared.kind in (Kind.SET, Kind.MAP):
            key = declared.parts[0]
            if any(part.kind in capacity.unhashable for part in key.walk()):
                raise Rejected("inexpressible", f"{self.spec.title} cannot have '{key}' as a key")
        most = capacity.tuple_items
        if declared.kind is Kind.TUPLE and most and len(declared.parts) > most:
            raise Rejected("inexpressible", f"a tuple of more than {most} items")

    def _format(self, key: str) -> Any:
        if (form := getattr(self.spec.literals, key)) is None:
            raise Rejected("inexpressible", f"{self.spec.title} has no literal for {key}")
        return form

    def _part_names(self, declared: Type) -> dict[str, str | list[str]]:
        names = [self.type_name(part) for part in declared.parts]
        return {"parts": names, **dict(zip(("first", "second"), names, strict=False))}

    def _character(self, character: str) -> str:
        if " " <= character <= "~":
            return character
        form = self._format("unprintable")
        if "{byte" in form:
            return "".join(form.format(byte=byte) for byte in character.encode())
        if "{unit" in form:
            units = memoryview(character.encode("utf-16")).cast("H")[1:]
            return "".join(form.format(unit=unit) for unit in units)
        return form.format(code=ord(character))

    @staticmethod
    def _as_float(value: float) -> float:
        try:
            return float(value)
        except OverflowError:
            raise Rejected("inexpressible", "an integer among floats is too large") from None
