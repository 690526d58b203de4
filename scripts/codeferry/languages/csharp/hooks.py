from pathlib import Path

from codeferry.errors import Rejected
from codeferry.languages import Language
from codeferry.values import Kind, Type, Value

_CLASSES = (Kind.STRING, Kind.LIST, Kind.SET, Kind.MAP, Kind.TUPLE)
_TUPLE_ITEMS = 7


def _nested(declared: Type) -> Type:
    """A tuple keeps the items after its seventh in another tuple."""
    own, rest = declared.parts[:_TUPLE_ITEMS], declared.parts[_TUPLE_ITEMS:]
    return Type(Kind.TUPLE, (*own, Type(Kind.TUPLE, rest)))


class Hooks(Language):
    def check(self, value: Value) -> None:
        if isinstance(value, dict) and None in value:
            raise Rejected("null as a key")
        super().check(value)

    def type_name(self, declared: Type) -> str:
        if declared.kind is Kind.OPTIONAL and declared.parts[0].kind in _CLASSES:
            return self.type_name(declared.parts[0])
        if declared.kind is Kind.TUPLE and len(declared.parts) > _TUPLE_ITEMS:
            declared = _nested(declared)
        return super().type_name(declared)

    def collection(self, value: Value, declared: Type) -> str:
        if declared.kind is Kind.TUPLE and not value:
            return "new List<object>()"
        if declared.kind is Kind.TUPLE and len(value) > _TUPLE_ITEMS:
            grouped = (*value[:_TUPLE_ITEMS], value[_TUPLE_ITEMS:])
            items = ", ".join(map(self.literal, grouped, _nested(declared).parts))
            return f"new {self.type_name(declared)}({items})"
        return super().collection(value, declared)

    def number(self, value: float, kind: Kind) -> str:
        written = super().number(value, kind)
        return written.replace("double", "float") if kind is Kind.FLOAT else written

    def host_paths(self) -> list[Path]:
        """The parts of .NET too, as its own installer puts it in the user's home folder."""
        dotnet = self.find_program("dotnet")
        parts = [dotnet.parent / name for name in ("host", "sdk", "shared")] if dotnet else []
        return [*super().host_paths(), *parts]
