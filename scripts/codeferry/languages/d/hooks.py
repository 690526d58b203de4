import re
import sys
import textwrap

from codeferry.languages import Language
from codeferry.values import Kind, Type, Value

_EMPTY = ([], (), set(), {})
_MODULE = re.compile(r"^module [\w.]+;", re.M)
_CLASS = re.compile(r"^(?:public )?class (?:Main|Program|Solution)\s*\{\n(.*?)^\}", re.M | re.S)


class Hooks(Language):
    def collection(self, value: Value, declared: Type) -> str:
        if not value:
            return "[]" if declared.kind is Kind.LIST else "null"
        written = super().collection(value, declared)
        # A literal takes its type from its items, and empty ones have none to give.
        columns = [value, value.values()] if declared.kind is Kind.MAP else [value]
        is_vague = any(all(item in _EMPTY for item in column) for column in columns)
        needs_cast = is_vague and declared.kind is not Kind.TUPLE
        return f"cast({self.type_name(declared)}) {written}" if needs_cast else written

    def number(self, value: float, kind: Kind) -> str:
        """The compiler refuses a subnormal literal, but converts one of the wider type `real`."""
        if 0 < abs(value) < sys.float_info.min:
            return f"{kind}({value!r}L)"
        return super().number(value, kind)

    def unwrapped(self, code: str) -> str:
        return _CLASS.sub(lambda found: textwrap.dedent(found[1]), _MODULE.sub("", code))
