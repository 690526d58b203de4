"""One language: how a function and its tests are written in it."""

import glob
import re
import shutil
import textwrap
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import jinja2

from codeferry.errors import Rejected, UserError
from codeferry.languages.literals import Notation
from codeferry.languages.names import free_name, idiomatic_form
from codeferry.languages.spec import Comment, Program, Spec, fill
from codeferry.records.source_code import folder_fingerprint
from codeferry.sandbox import Toolchain
from codeferry.values import Case, Function, Kind, Signature, infer_signature, parse_assertions

_PREPARE = 'cd "$CODEFERRY_PREPARED"; sh -e "$CODEFERRY_LANGUAGE/prepare.sh"'
_USUAL_TEMPLATES = jinja2.DictLoader({"translation.j2": "{{ code }}\n"})


@dataclass(frozen=True)
class Task:
    """A function's tests, as far as one language can hold them."""

    language: "Language"
    entrypoint: str
    signature: Signature
    # One for each test that was given: the case, or why it was dropped.
    tests: tuple[Case | Rejected, ...]
    # The literals of each case's arguments.
    calls: tuple[tuple[str, ...], ...]
    recursive: bool = False
    # The positions of the collections among the arguments that a translation must leave alone.
    read_only: tuple[int, ...] = ()

    @cached_property
    def cases(self) -> list[Case]:
        return [test for test in self.tests if isinstance(test, Case)]

    @cached_property
    def name(self) -> str:
        return self.language.function_name(self.entrypoint)

    @cached_property
    def idiomatic_name(self) -> str:
        """The function's name in an item, under the setting `idiomatic_names`."""
        is_predicate = self.signature.result.kind is Kind.BOOLEAN
        return idiomatic_form(self.name, self.language.spec.idiomatic_names, is_predicate)

    @cached_property
    def parameters(self) -> list[str]:
        names: list[str] = []
        prefix = self.language.spec.parameter_prefix
        for python_name in self.signature.parameters:
            # A hook may have added the prefix already.
            name = self.language.parameter_name(python_name, [self.name, *names])
            names.append(name.removeprefix(prefix))
        return [prefix + name for name in names]


class Language(Notation):
    def __init__(self, folder: Path, spec: Spec, bases: Sequence[Path] = ()) -> None:
        self.name = folder.name
        self.folder = folder
        self.folders = [folder, *bases]
        self.spec = spec
        self._templates = jinja2.Environment(
            loader=jinja2.ChoiceLoader([jinja2.FileSystemLoader(self.folders), _USUAL_TEMPLATES]),
            undefined=jinja2.StrictUndefined,
            trim_blocks=True,
            lstrip_blocks=True,
            keep_trailing_newline=True,
            auto_reload=False,
        )

    @cached_property
    def spellings(self) -> set[str]:
        """Its names, in lower case."""
        return {each.lower() for each in (self.name, self.spec.title, *self.spec.aliases)}

    @property
    def program(self) -> Program:
        """How a program that brings its own tests is run."""
        if self.spec.program is None:
            raise UserError(
                f"{self.folder / 'language.yaml'} has no section `program`, which benchmarks in "
                "MultiPL-E's format need. Those in BabelCode's format run without it."
            )
        return self.spec.program

    def file(self, name: str) -> Path:
        """In its own folder, or else in that of the language that it extends."""
        return next(filter(Path.exists, (each / name for each in self.folders)), self.folder / name)

    def task(self, function: Function, tests: Sequence[object]) -> Task:
        """Raises `Rejected` if the language cannot express the function."""
        cases = parse_assertions(tests, function)
        return self.express(function.name, function.parameters, cases, function.is_recursive)

    def express(
        self,
        entrypoint: str,
        parameters: Sequence[str] | Signature,
        tests: Sequence[Case | Rejected],
        recursive: bool = False,
    ) -> Task:
        """Given names alone, the types are inferred from the tests that the language can hold."""
        held = tuple(map(self._held, tests))
        if not (cases := [test for test in held if isinstance(test, Case)]):
            raise Rejected("inexpressible", f"no usable test ({held[0] if held else 'none given'})")
        declared = isinstance(parameters, Signature)
        signature = parameters if declared else infer_signature(parameters, cases)
        for each in (*signature.types, signature.result):
            self.type_name(each)
        for case in cases:
            self.literal(case.expected, signature.result)
        calls = tuple(tuple(map(self.literal, case.arguments, signature.types)) for case in cases)
        return Task(self, entrypoint, signature, held, calls, recursive)

    def _held(self, test: Case | Rejected) -> Case | Rejected:
        if isinstance(test, Case):
            try:
                for value in (*test.arguments, test.expected):
                    self.check(value)
            except Rejected as why:
                return why
        return test

    def function_name(self, name: str) -> str:
        taken = self.spec.reserved | self.spec.reserved_functions
        return free_name(name, self.spec.function_names, taken, "fn")

    def parameter_name(self, name: str, taken: Sequence[str]) -> str:
        return free_name(name, self.spec.parameter_names, self.spec.reserved.union(taken), "arg")

    def signature(self, task: Task) -> str:
        spec = self.spec
        types = [self.type_in(spec.parameter_types, each) for each in task.signature.types]
        holes = [
            {"name": name, "type": type_name, "position": str(at)}
            for at, (name, type_name) in enumerate(zip(task.parameters, types, strict=True), 1)
        ]
        return fill(
            spec.signature,
            name=task.name,
            parameters=self._or_none([fill(spec.parameter, **each) for each in holes]),
            declarations="".join(fill(spec.declaration, **each) for each in holes),
            names=self._or_none(task.parameters),
            types=self._or_none(types),
            result=self.type_in(spec.result_types, task.signature.result),
        )

    def call(self, name: str, arguments: Sequence[str]) -> str:
        return fill(self.spec.call, name=name, arguments=self._or_none(arguments))

    def _or_none(self, items: Sequence[str]) -> Sequence[str]:
        return items or [self.spec.no_parameters]

    def comment(self, text: str, style: Comment | None = None) -> str:
        """Any text at all as a comment, in whole lines."""
        style = style or self.spec.comment
        text = re.sub(r"[\x00-\x08\x0b-\x1f\x7f\x85\u2028\u2029]", " ", text.replace("\r\n", "\n"))
        text = "".join(
            f"{style.prefix}{line}".rstrip() + "\n" for line in self.escape(text, style).split("\n")
        )
        opening, closing = (f"{mark}\n" if mark else "" for mark in (style.open, style.close))
        return textwrap.indent(opening + text + closing, self.spec.indent)

    def escape(self, text: str, style: Comment) -> str:
        for unsafe, safe in style.escapes.items():
            text = text.replace(unsafe, safe)
        return text

    def documented(self, task: Task, documentation: str) -> str:
        """The documentation and the signature: what a body follows."""
        comment = self.comment(documentation, self.spec.doc_comment) if documentation else ""
        return comment + self.signature(task)

    def redocumented(self, task: Task, documentation: str, function: str) -> str:
        """A model's function, which has no comment above it, with our documentation."""
        opening, signature = self.documented(task, documentation), self.signature(task)
        return (
            opening.removesuffix(signature) + function if opening.endswith(signature) else function
        )

    def unwrapped(self, code: str) -> str:
        """A reply's code with its definitions at the margin, if they may stand inside a module."""
        return code

    def completed(self, code: str) -> str:
        """The last touch to a file made from a reply, such as imports that only its body shows."""
        return code

    def enclosed(self, code: str) -> str:
        """Where the header opens a class: a whole file, from a class or from bare methods."""
        spec = self.spec
        assert spec.enclosure and spec.imports
        imports = re.compile(f"{spec.imports}.*\n?", re.M)
        wanted = dict.fromkeys(line.strip() for line in imports.findall(f"{spec.header}\n{code}"))
        code = imports.sub("", code)
        if not re.search(spec.enclosure, code, re.M):
            code = imports.sub("", spec.header) + code + spec.footer
        return "\n".join([*wanted, code])

    def driver_files(self, task: Task, code: str, name: str | None = None) -> dict[str, str]:
        """`name` is the function to call, where the caller knows better than the code shows."""
        # If the code has no such name, the bare one could find a library's function, such as `gcd`.
        name = name or self.defined_name(task, code) or f"{task.name}_is_not_defined"
        return {
            file: self.render(template, task, code=code, name=name, calls=task.calls)
            for file, template in self.spec.driver.files.items()
        }

    def defined_name(self, task: Task, code: str) -> str | None:
        """Code may follow the language's convention, or keep the Python name."""
        names, words = [task.name, task.entrypoint], re.findall(r"\w+", code)
        defined = [found["name"] for found in re.finditer(self.spec.definition, code, re.M)]
        found = (name for known in (defined, words) for name in names if name in known)
        if task.idiomatic_name in defined and not any(name in defined for name in names):
            return task.idiomatic_name
        return next(found, None)

    def mock(self, task: Task, results: Sequence[str]) -> str:
        """A translation that returns these expressions, one for each call."""
        return self.render("mock.j2", task, signature=self.signature(task), results=results)

    def render(self, template: str, task: Task, **variables: object) -> str:
        variables |= {"language": self, "task": task}
        try:
            return self._templates.get_template(template).render(variables)
        except jinja2.TemplateNotFound as error:
            raise UserError(f"{self.folder} has no template {error.name}") from None
        except jinja2.TemplateError as error:
            raise UserError(f"{self.folder / template}: {error}") from None

    def find_program(self, names: str) -> Path | None:
        found = next(filter(None, map(shutil.which, names.split("|"))), None)
        if found is None:
            return None
        # A link is followed out of a user's own folders, unless that changes the program's name.
        target = Path(found).resolve()
        return target if target.name == Path(found).name else Path(found).absolute()

    def host_paths(self) -> list[Path]:
        return [Path(path) for pattern in self.spec.host_paths for path in glob.glob(pattern)]  # noqa: PTH207

    @cached_property
    def fingerprint(self) -> str:
        """Changes with its files, with those of a language that it extends, and with its hooks."""
        return folder_fingerprint(self.folders)

    def toolchain(self) -> Toolchain:
        usual_prepare = _PREPARE if (self.folder / "prepare.sh").exists() else ""
        return Toolchain(
            name=self.name,
            folder=self.folder,
            host_programs={names: self.find_program(names) for names in self.spec.programs},
            host_paths=self.host_paths(),
            environment=self.spec.environment,
            prepare=self.spec.prepare or usual_prepare,
            how_to_install=self._how_to_install(),
        )

    def _how_to_install(self) -> str:
        sources = {
            "apt install": self.spec.debian_packages,
            "conda install -c conda-forge": self.spec.conda_packages,
        }
        commands = [" ".join([how, *packages]) for how, packages in sources.items() if packages]
        return "; ".join(commands) or f"see `programs` in {self.folder / 'language.yaml'}"
