import re
import textwrap
from collections.abc import Sequence

from codeferry.languages import Language, Task
from codeferry.languages.spec import Comment

_STRING = r'"(?:[^"\\]|\\.)*"'
# Up to the parameters. Models also put a docstring after those, where Python has it.
_HEAD = re.compile(
    rf"""(?sx) (?P<name>\(def(?:n-?|multi)?\s+ (?:\^(?:\{{[^}}]*\}}|\S+)\s+)* [^\s(\["]+)
    (?:\s|;[^\n]*|{_STRING})* (?:(?P<parameters>\[[^\]]*\])\s*{_STRING}(?=\s+[^\s;)]))?"""
)


class Hooks(Language):
    def call(self, name: str, arguments: Sequence[str]) -> str:
        return super().call(name, arguments) if arguments else f"({name})"

    def comment(self, text: str, style: Comment | None = None) -> str:
        lines = super().comment(text, style)
        if style is not self.spec.doc_comment:
            return lines
        return '"' + re.sub(r'["\\]', r"\\\g<0>", lines.rstrip()) + '"\n'

    def documented(self, task: Task, documentation: str) -> str:
        return self.redocumented(task, documentation, self.signature(task))

    def redocumented(self, task: Task, documentation: str, function: str) -> str:
        if not (head := _HEAD.match(function)):
            return function
        docstring = self.comment(documentation, self.spec.doc_comment) if documentation else ""
        rest = (head["parameters"] or "") + function[head.end() :]
        return f"{head['name']}\n{textwrap.indent(docstring, '  ')}  {rest}"
