import re
from pathlib import Path

from codeferry.languages import Language
from codeferry.values import Kind, Type

_PACKAGES = """bufio bytes container/heap container/list crypto/md5 crypto/sha1 crypto/sha256
    encoding/base64 encoding/binary encoding/hex encoding/json errors fmt math math/big math/bits
    math/cmplx math/rand os path/filepath reflect regexp sort strconv strings time unicode
    unicode/utf8""".split()  # noqa: SIM905
_NOT_CODE = re.compile(r"""//.*|/\*[\s\S]*?\*/|`[^`]*`|"(\\.|[^"\\\n])*"|'(\\.|[^'\\\n])*'""")
_VARIABLE = re.compile(r"\b(\w+) := (?!\1\.)|\bvar (\w+)")
_PACKAGE = re.compile(r"^package\s+\w+;?\s*", re.M)
_IMPORTS = re.compile(r'^import\s*(?:\([^)]*\)|[\w.]*\s*"[^"]*");?\s*', re.M)


class Hooks(Language):
    def completed(self, code: str, keep_spare: bool = False) -> str:
        """Imports exactly what is used: a missing import is an error, and so is a spare one."""
        given = {
            alias or Path(path).name: f'{alias} "{path}"'.strip()
            for block in _IMPORTS.findall(code)
            for alias, path in re.findall(r'([\w.]*)[ \t]*"(.*?)"', block.removeprefix("import"))
        }
        code = _IMPORTS.sub("", _PACKAGE.sub("", code, count=1))
        bare = _NOT_CODE.sub("", code)
        variables = {short or long for short, long in _VARIABLE.findall(bare)}
        usual = {Path(path).name: f'"{path}"' for path in _PACKAGES}
        known = {name: line for name, line in usual.items() if name not in variables} | given
        used = {".", *re.findall(r"(?<![\w.])(\w+)\.[A-Z]", bare), *(given if keep_spare else ())}
        lines = "".join(sorted(f"\t{known[name]}\n" for name in used & known.keys()))
        return self.spec.header + (f"import (\n{lines})\n\n" if lines else "") + code

    def type_name(self, declared: Type) -> str:
        if declared.kind is Kind.TUPLE and len(set(declared.parts)) == 1:
            return f"[{len(declared.parts)}]{self.type_name(declared.parts[0])}"
        return super().type_name(declared)

    def host_paths(self) -> list[Path]:
        """The whole of GOROOT."""
        program = self.find_program("go")
        root = program.resolve().parents[1] if program else None
        return [root] if root and (root / "pkg" / "tool").is_dir() else []
