import re
from collections.abc import Iterable

from codeferry.languages import Language
from codeferry.values import Type, Value
from codeferry.values.literals import children

_LIBRARY = re.compile(r"^library\b[\w. ]*;\n?", re.M)


class Hooks(Language):
    def type_name(self, declared: Type) -> str:
        return super().type_name(declared).replace("??", "?")

    def completed(self, code: str) -> str:
        """A library's name cannot come after the header."""
        return _LIBRARY.sub("", code)

    def record_sizes(self, values: Iterable[Value]) -> set[int]:
        """A record has no length and no index, so the driver needs a pattern for each size."""
        sizes: set[int] = set()
        for value in values:
            sizes |= self.record_sizes(children(value))
            if isinstance(value, tuple):
                sizes.add(len(value))
        return sizes
