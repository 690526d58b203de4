import re

from codeferry.languages import Language, Task
from codeferry.languages.spec import Comment
from codeferry.languages.syntax import strip_comments
from codeferry.values import Kind, Type

# OCaml reads names, characters and strings even inside a comment. The rest is what would break it.
_IN_A_COMMENT = re.compile(
    r"""[A-Za-z_][\w']* | '' | '[^\\'\n]' | '\\[\\"'ntbr ]' | "(?:[^"\\\n]|\\(?!u\{).)*"
    | (?P<quote>") | (?P<opening>\((?=\*) | \*(?=\)) | \{(?=%|[a-z_]*\|))""",
    re.VERBOSE | re.ASCII,
)
_DIRECTIVE = re.compile(r'(?:^|(?<=;;))[ \t]*#[a-z_]+[ \t]*"[^"\n]*"', re.M)


class Hooks(Language):
    def escape(self, text: str, style: Comment) -> str:
        def harmless(token: re.Match[str]) -> str:
            return "''" if token["quote"] else f"{token[0]} " if token["opening"] else token[0]

        while (safer := _IN_A_COMMENT.sub(harmless, text)) != text:
            text = safer
        return text

    def type_name(self, declared: Type) -> str:
        return "unit" if declared == Type(Kind.TUPLE) else super().type_name(declared)

    def signature(self, task: Task) -> str:
        written = super().signature(task)
        return written.replace("let", "let rec", 1) if task.recursive else written

    def as_module(self, code: str) -> str:
        """A module has only what the code defines, and no `abs` of the library's.

        Directives such as `#load` cannot be inside one. Lines keep their numbers.
        """
        outside = ""
        if _DIRECTIVE.search(code):
            directives = _DIRECTIVE.findall(strip_comments(code, self.spec.grammar))
            outside = "".join(f"{directive};; " for directive in directives)
        return f"{outside}module Codeferry_translation = struct {_DIRECTIVE.sub('', code)}\nend"
