import re
from collections.abc import Iterator, Sequence

from codeferry.errors import Rejected
from codeferry.languages import Language, Task
from codeferry.languages.ada import named_types as types
from codeferry.languages.ada.packages import PROFILE, spec_and_body, without_units
from codeferry.languages.names import free_name
from codeferry.languages.replies.files import read_file
from codeferry.languages.replies.items import Item, split_items
from codeferry.languages.spec import fill
from codeferry.languages.syntax import strip_comments
from codeferry.values import Kind, Type, Value
from codeferry.values.literals import in_order

# A prompt shows the types in a comment. An item declares them instead.
_TYPE_NOTE = "These types are already declared:"
_UNBOUNDED = "with Ada.Strings.Unbounded; use Ada.Strings.Unbounded;"
_LIBRARY_UNIT = re.compile(
    r"\b(?:Interfaces|Ada\.(?:Characters\.\w+|Exceptions|Unchecked_\w+|\w*Text_IO"
    r"|Strings(?:\.(?:Fixed|Hash|Maps(?:\.Constants)?|Unbounded\.Hash))?"
    r"|Containers(?:\.\w*(?:Vectors|Maps|Sets|Lists|Sort))?|Numerics(?:\.\w+_Functions)?))\b"
)
# MultiPL-E's tests begin by ending the function and its package.
_TESTS = re.compile(r"\n\s*end (?P<function>\w+);\s+end Placeholder;\n(?=[\s\S]*\nend Main;)")
_PACKAGE = """\
pragma Ada_2022;
{imports}
package {name} is

{spec}end {name};

pragma Ada_2022;

package body {name} is

{body}"""


class Hooks(Language):
    stored_as, name_of = staticmethod(types.stored_as), staticmethod(types.name_of)
    components, part_names = staticmethod(types.components), staticmethod(types.part_names)

    def function_name(self, name: str) -> str:
        return self.parameter_name(name, list(self.spec.reserved_functions), "fn")

    def parameter_name(self, name: str, taken: Sequence[str], suffix: str = "arg") -> str:
        reserved = self.spec.reserved.union(map(str.lower, taken))
        words = free_name(name, "snake_case", reserved, suffix).split("_")
        if types.declarations_for(written := "_".join(map(str.capitalize, words))):
            return self.parameter_name(f"{name}_{suffix}", taken, suffix)
        return written

    def type_name(self, declared: Type) -> str:
        stored = types.stored_as(declared)
        for each in stored.walk():
            has_no_order = each.kind in (Kind.SET, Kind.MAP) and each.parts[0].parts
            if has_no_order or each in (Type(Kind.ANY), Type(Kind.TUPLE)):
                raise Rejected("inexpressible", f"Ada has no type for '{declared}'")
        return types.outer_name(stored) if stored.parts else super().type_name(stored)

    def literal(self, value: Value, declared: Type, is_outer: bool = True) -> str:
        whole, formats = types.stored_as(declared), self.spec.literals
        if value is None or not whole.parts:
            return super().literal(value, whole)
        is_container = whole.kind is Kind.MAP or (whole.kind is Kind.LIST and not is_outer)

        def part(item: Value, stored: Type) -> str:
            written, name = self.literal(item, stored, is_outer=False), types.name_of(stored)
            if stored.kind is Kind.STRING and not types.is_plain_string(stored, whole):
                return f"To_Unbounded_String ({written})"
            if is_container and types.is_controlled_record(stored):
                return f"{name} ({name}'{written})"  # GNAT 12 crashes on the bare aggregate.
            return written

        if whole.kind is Kind.OPTIONAL:
            return fill(formats.some, value=part(value, *whole.parts))
        if whole.kind is Kind.MAP:
            items = [" => ".join(map(part, pair, whole.parts)) for pair in value.items()]
        else:
            items = list(map(part, in_order(value), whole.item_types(len(value))))
        if whole.kind is Kind.TUPLE and len(items) == 1:
            items = [f"{types.components(whole)[0]} => {items[0]}"]
        return fill(self._format(whole.kind), items=items)

    def number(self, value: float, kind: Kind) -> str:
        return re.sub(r"^(-?\d+)e", r"\1.0e", super().number(value, kind))

    def text(self, value: str, kind: Kind = Kind.STRING) -> str:
        if kind is not Kind.CHARACTER:
            return super().text(value, kind)
        if not value.isascii():
            raise Rejected("inexpressible", f"{value!r} is too wide for a character")
        return f"'{value}'" if value.isprintable() else f"Character'Val ({ord(value)})"

    def _character(self, character: str) -> str:
        """Text is UTF-8, and can stand in the source as it is."""
        return character if character.isprintable() else super()._character(character)

    def signature(self, task: Task) -> str:
        return super().signature(task).replace(" ()", "")

    def call(self, name: str, arguments: Sequence[str]) -> str:
        return super().call(name, arguments) if arguments else name

    def documented(self, task: Task, documentation: str) -> str:
        declarations = types.declarations_for(self.signature(task)).values()
        note = self.comment("\n".join([_TYPE_NOTE, *declarations])) + "\n" if declarations else ""
        return note + super().documented(task, documentation)

    def result_type(self, code: str, name: str) -> str | None:
        """The translation's own, which may be another number or another array than ours."""
        pattern = PROFILE.format(re.escape(name))
        found = re.search(pattern, strip_comments(code, self.spec.grammar), re.I)
        return found[1] if found else None

    def unwrapped(self, code: str) -> str:
        return without_units(code)

    def completed(self, code: str) -> str:
        if not (tests := _TESTS.search(code)):
            return self._solution(code)
        name, items = tests["function"], read_file(self, code[: tests.start()], None).items
        imports = [item.code for item in items if item.is_import]
        package = _package("Placeholder", imports, [i for i in items if not i.is_import], name)
        # The function may be an expression, which has no end. So the tests end an overload of it.
        return f"{package}   procedure {name} is\n   begin\n      null;\n{code[tests.start() :]}"

    def as_package(self, code: str, name: str) -> str:
        """An item is checked exactly as it is."""
        is_item = len(re.findall(r"(?m)^package (?:body )?Solution is$", code)) == 2
        return code if is_item else self._solution(code, name)

    def _solution(self, code: str, name: str = "") -> str:
        """With the types and units that it names, which a base model cannot add above itself."""
        items = read_file(self, re.sub(rf"(?m)^--  {_TYPE_NOTE}\n(--.*\n)*", "", code), None).items
        imports = [item.code for item in items if item.is_import and item.code != _UNBOUNDED]
        items = list(self._with_types([item for item in items if not item.is_import]))
        text = "\n".join([*imports, *(item.code for item in items)])
        missing = [
            f"with {unit};"
            for unit in sorted(set(_LIBRARY_UNIT.findall(text)))
            if not any(line.startswith("with") and unit in line for line in imports)
        ]
        missing += [_UNBOUNDED] if "unbounded" in text.lower() else []
        return _package("Solution", missing + imports, items, name) + "end Solution;\n"

    def _with_types(self, items: list[Item]) -> Iterator[Item]:
        definitions = (re.finditer(self.spec.definition, item.code, re.M) for item in items)
        known = {found["name"] for each in definitions for found in each}
        for item in items:
            for name, declaration in types.declarations_for(item.code).items():
                if name not in known:
                    known.add(name)
                    yield from split_items(self, declaration)
            yield item


def _package(name: str, imports: list[str], items: list[Item], wanted: str) -> str:
    """Without the end of its body."""
    spec, body = spec_and_body(items, wanted)
    lines = "".join(f"{line}\n" for line in dict.fromkeys(imports))
    return _PACKAGE.format(name=name, imports=lines, spec=spec, body=body)
