import re

from codeferry.languages import Language
from codeferry.languages.spec import Comment
from codeferry.languages.syntax.trees import Tree
from codeferry.values import Kind

_DOC_BELOW_SPEC = re.compile(r'^( *@spec .*\n)( *@doc (?:~[sS])?(?:"""(?s:.*?)"""|".*")\n)', re.M)
_IMPORTS_ABOVE = re.compile(
    r"\A((?:import|require|alias|use) .*?\n\n)(.*^defmodule \S+(?<!Test) do\n)", re.M | re.S
)


class Hooks(Language):
    def number(self, value: float, kind: Kind) -> str:
        """`number()` lets an integer stay one. A float needs its point, even with an exponent."""
        written = super().number(value, Kind.INTEGER if isinstance(value, int) else kind)
        return written if "." in written else written.replace("e", ".0e")

    def text(self, value: str, kind: Kind = Kind.STRING) -> str:
        return super().text(value, kind).replace("#{", r"\#{")

    def escape(self, text: str, style: Comment) -> str:
        """The compiler refuses the characters that change the direction of text."""
        return super().escape(re.sub("[\u202a-\u202e\u2066-\u2069]", "", text), style)

    def unwrapped(self, code: str) -> str:
        """To the grammar, the `end` of a module that the prompt has opened is just a name."""
        tree = Tree(code, self.spec.grammar)
        if stray := next((node for node in tree.root.children if node.text == b"end"), None):
            code = tree.text(0, stray.start_byte)
        return _DOC_BELOW_SPEC.sub(r"\2\1", code)

    def completed(self, code: str) -> str:
        """Imports belong inside the function's module, which is the last one above any tests."""
        return _IMPORTS_ABOVE.sub(lambda at: at[2] + re.sub("(?m)^(?=.)", "  ", at[1]), code)
