import re

from codeferry.languages import Language
from codeferry.values import Kind, Type

_APPLIED = (Kind.SET, Kind.MAP, Kind.OPTIONAL, Kind.NULL)
_PRAGMA = re.compile(r"^\{-#\s*(?:LANGUAGE|OPTIONS_GHC)[\s\S]*?#-\}\n?", re.M)
_MODULE = re.compile(r"^module\s[\s\S]*?\bwhere\b", re.M)


class Hooks(Language):
    def _part_names(self, declared: Type) -> dict[str, str | list[str]]:
        names = super()._part_names(declared)
        for hole, part in zip(("first", "second"), declared.parts, strict=False):
            if declared.kind in _APPLIED and part.kind in _APPLIED:
                names[hole] = f"({names[hole]})"
        return names

    def text(self, value: str, kind: Kind = Kind.STRING) -> str:
        written = super().text(value, kind)
        return written.replace("\\&", "") if kind is Kind.CHARACTER else written

    def completed(self, code: str) -> str:
        """Pragmas must come before our header, and a `module` line is not allowed after it."""
        return "".join(_PRAGMA.findall(code)) + _MODULE.sub("", _PRAGMA.sub("", code), count=1)

    def as_module(self, code: str) -> str:
        """With the header's imports, less any name that the code defines for itself."""
        own = ", ".join(set(re.findall(r"^[a-z][\w']*", code, re.M)) & self.spec.reserved_functions)
        header = re.sub(r"^import \S+$", rf"\g<0> hiding ({own})", self.spec.header, flags=re.M)
        rest = _PRAGMA.sub("", self.completed(code))
        return "".join([*_PRAGMA.findall(code), "module Translation where\n", header, rest])
