"""Fingerprints of code, which change whenever what the code does may have changed.

A fingerprint covers some files, every module of this package that they import, and the templates
and data beside those modules. Comments, docstrings and layout in Python and YAML do not count.
"""

import ast
import atexit
import functools
import hashlib
import os
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

from codeferry.errors import UserError
from codeferry.records.files import checksum
from codeferry.records.memo import Memo
from codeferry.records.rows import digest
from codeferry.records.yaml_files import read_yaml

PACKAGE = Path(__file__).parents[1]
# Parsing the whole package takes most of a second, so the workflow keeps this between runs.
PARSED = Memo()
_IMPORTS = (ast.Import, ast.ImportFrom)


class _Import(NamedTuple):
    module: str
    # Empty for `import module`.
    name: str
    bound_as: str


class _Source(NamedTuple):
    fingerprint: str
    imports: list[_Import]


@functools.cache
def share_parsed_code() -> None:
    """Runs and jobs that have the same cache folder parse each file only once between them."""
    if path := _shared_file():
        PARSED.load(path)
        atexit.register(PARSED.save, path)


def pass_on_parsed_code() -> None:
    """Now and not at exit, for the processes that this one is about to start."""
    if path := _shared_file():
        PARSED.save(path)


def _shared_file() -> Path | None:
    cache = os.environ.get("CODEFERRY_CACHE")
    return Path(cache, "parsed.json").absolute() if cache else None


def code_fingerprint(function: Callable[..., Any] | str) -> str:
    """Of a function of this package, or of its dotted name, which spares importing it."""
    while isinstance(function, functools.partial):
        function = function.func
    module = function.rpartition(".")[0] if isinstance(function, str) else function.__module__
    return _fingerprint(filter(None, [_file_of(module)]))


def folder_fingerprint(folders: Iterable[Path]) -> str:
    """Of the files directly in some folders, such as a language's own and the one it extends."""
    return _fingerprint(file for folder in folders for file in _files_in(folder))


def _fingerprint(files: Iterable[Path]) -> str:
    found: set[Path] = set()
    waiting = list(files)
    while waiting:
        if (file := waiting.pop()) not in found:
            found.add(file)
            waiting += _used_by(file)
    return digest(sorted((file.name, _source(file).fingerprint) for file in found))


@functools.cache
def _used_by(file: Path) -> list[Path]:
    used = [each for module, name, _ in _source(file).imports for each in _origin(module, name)]
    if file.suffix == ".py" and file.is_relative_to(PACKAGE):
        used += [each for each in _files_in(file.parent) if each.suffix != ".py"]
        # These are not imported, but run in the sandbox.
        used += _files_in(file.parent / "inside")
    if file == PACKAGE / "languages/syntax/grammars.py":
        used += PACKAGE.glob("languages/*/syntax.yaml")
    return used


@functools.cache
def _origin(module: str, name: str) -> list[Path]:
    """Where an imported name is defined. A package that only passes it on does not count."""
    file = _file_of(module)
    if file and file.name == "__init__.py" and name:
        for passed_on in _source(file).imports:
            if passed_on.bound_as == name and passed_on.module != module:
                return _origin(passed_on.module, passed_on.name)
        file = _file_of(f"{module}.{name}") or file
    return [file] if file else []


@functools.cache
def _file_of(module: str) -> Path | None:
    package, *parts = module.split(".")
    if package != PACKAGE.name:
        return None
    path = PACKAGE.joinpath(*parts)
    return next(filter(Path.is_file, [path / "__init__.py", path.with_suffix(".py")]), None)


@functools.cache
def _files_in(folder: Path) -> list[Path]:
    return [file for file in folder.glob("[!.]*") if file.is_file()]


@functools.cache
def _source(file: Path) -> _Source:
    stamp = _own_checksum() + checksum(file)
    if not (known := PARSED.get(str(file), stamp)):
        PARSED.put(str(file), stamp, known := _parse(file))
    return _Source(known[0], [_Import(*each) for each in known[1]])


@functools.cache
def _own_checksum() -> str:
    return checksum(Path(__file__))


def _parse(file: Path) -> _Source:
    try:
        if file.suffix == ".py":
            return _parse_python(file)
        if file.suffix == ".yaml":
            return _Source(digest(repr(read_yaml(file))), [])
    except (SyntaxError, ValueError, UserError):
        pass  # Whatever reads the file will say what is wrong with it.
    return _Source(checksum(file), [])


def _parse_python(file: Path) -> _Source:
    """Unlike `ast.dump`, this leaves out empty fields, of which each Python version has others."""
    words: list[str] = []
    imports: list[_Import] = []

    def visit(node: Any) -> None:
        if isinstance(node, list):
            for each in node:
                if not _is_docstring(each):
                    visit(each)
        elif isinstance(node, ast.Constant):
            words.append(ascii(node.value))
        elif isinstance(node, ast.AST):
            if isinstance(node, _IMPORTS):
                imports.extend(_imports(node, file))
            words.append(f"({type(node).__name__}")
            for field in node._fields:
                value = getattr(node, field, None)
                if value is not None and value != []:
                    words.append(f"{field}=")
                    visit(value)
            words.append(")")
        else:
            words.append(ascii(node))

    visit(ast.parse(file.read_bytes()).body)
    return _Source(hashlib.sha256(" ".join(words).encode()).hexdigest(), imports)


def _is_docstring(node: object) -> bool:
    return isinstance(node, ast.Expr) and isinstance(getattr(node.value, "value", None), str)


def _imports(node: ast.AST, file: Path) -> Iterator[_Import]:
    if isinstance(node, ast.Import):
        yield from (_Import(each.name, "", each.asname or "") for each in node.names)
    elif isinstance(node, ast.ImportFrom):
        module = node.module or ""
        if node.level and file.is_relative_to(PACKAGE):
            above = file.relative_to(PACKAGE.parent).parts[: -node.level]
            module = ".".join(filter(None, [*above, module]))
        yield from (_Import(module, each.name, each.asname or each.name) for each in node.names)
