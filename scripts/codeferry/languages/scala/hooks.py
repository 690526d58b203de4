import re

from codeferry.languages import Language
from codeferry.values import Kind, Type, Value

_AT_THE_MARGIN = re.compile(r"^(?:(?:private|final) +)*(object|class|def|val)\b *(\w*)", re.M)
_WITHOUT_BRACES = re.compile(
    r"^(?P<head>(?:final +)?(?:object|class) [^\n{]*):[ \t]*\n"
    r"(?P<members>(?:(?:[ \t].*)?(?:\n|\Z))*)(?:end \w+$)?",
    re.M,
)
# MultiPL-E indents its tests by four spaces, as deep as the body of a member that has two.
_OPEN_ABOVE_TESTS = re.compile(r"^  [^\s}].*\n(?:(?:   .*)?\n)*(?=    def main\()", re.M)


class Hooks(Language):
    def type_name(self, declared: Type) -> str:
        return "EmptyTuple" if declared == Type(Kind.TUPLE) else super().type_name(declared)

    def literal(self, value: Value, declared: Type) -> str:
        written = super().literal(value, declared)
        return written.replace("Double", "Float") if declared.kind is Kind.FLOAT else written

    def collection(self, value: Value, declared: Type) -> str:
        """Left to infer the type of `List(1, 2.5)`, Scala would make the 1 a double."""
        if declared == Type(Kind.TUPLE):
            return "EmptyTuple"
        written = super().collection(value, declared)
        if declared.kind in (Kind.LIST, Kind.SET) and declared.parts[0].kind is Kind.ANY:
            return written.replace("(", "[Any](", 1)
        return written

    def unwrapped(self, code: str) -> str:
        """The reader opens an object by its braces, which Scala 3 may leave out."""
        return _WITHOUT_BRACES.sub(lambda o: f"{o['head']} {{\n{o['members'].rstrip()}\n}}\n", code)

    def completed(self, code: str) -> str:
        """Ends a body that has no braces, which would take in the tests below it."""
        return _OPEN_ABOVE_TESTS.sub(r"\g<0>  ;\n", code)

    def without_package(self, code: str) -> str:
        return re.sub(self.spec.replies.ignored or "", "", code, flags=re.M)

    def owner(self, code: str, name: str) -> str:
        """The expression for what has the function, which may be named as `Owner.function`."""
        named, _, function = map(re.escape, name.rpartition("."))
        opening = rf".*?\b(object|class) +{named}\b" if named else ""
        above = re.match(rf"{opening}.*?\b(def|val)(?= +{function}\b)", code, re.S)
        match _AT_THE_MARGIN.findall(above[0] if above else ""):
            case [*_, ("object", owner)]:
                return f"Item.{owner}"
            case [*_, ("class", owner)]:
                return f"new Item.{owner}"
        return "Item"
