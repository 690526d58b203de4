"""A parser for each language, and the query that marks its comments and literals."""

import re
from functools import cache
from pathlib import Path

import tree_sitter
import tree_sitter_language_pack

from codeferry.config.section import Section
from codeferry.errors import UserError
from codeferry.records import read_yaml

_CAPTURES_BY_NODE_NAME = {"comment": r"comment$", "literal": r"string|heredoc"}
# After a quote in text that does not parse, there is no telling what is inside a string.
_ERRORS = """(ERROR) @literal ((ERROR) @trailer (#match? @trailer "[\\"'`]"))"""


class GrammarFacts(Section):
    """What a grammar does not say itself: `syntax.yaml` in the folder of one of our languages.

    It is optional. Nodes named `*comment` are comments, and `*string*` or `*heredoc*` are literals.
    """

    extensions: list[str] = []  # noqa: RUF012
    """Of source files, beside the language's own `extension`."""
    empty_statement: str = ""
    """Stands in for a removed docstring where a statement is needed."""
    query: str = ""
    """tree-sitter patterns with these captures:

    @comment    a comment
    @docstring  a comment that is also a statement
    @directive  looks like a comment, but has an effect
    @unparsed   text that the grammar skips, though it may hold comments
    @literal    no line can be added inside it
    @header     no line can be added anywhere above it
    @trailer    no line can be added anywhere below its start
    @attached   no line can be added directly below it
    """


@cache
def listed_grammars() -> dict[str, GrammarFacts]:
    files = sorted(Path(__file__).parents[1].glob("*/syntax.yaml"))
    return {file.parent.name: GrammarFacts(**read_yaml(file)) for file in files}


def facts_of(grammar: str) -> GrammarFacts:
    return listed_grammars().get(grammar) or GrammarFacts()


@cache
def load_grammar(grammar: str) -> tree_sitter.Language:
    try:
        return tree_sitter_language_pack.get_language(grammar)  # pyright: ignore[reportArgumentType]
    except LookupError:
        raise UserError(f"tree-sitter-language-pack has no grammar named '{grammar}'") from None


@cache
def query_of(grammar: str) -> tree_sitter.Query:
    language = load_grammar(grammar)
    node_names = {
        language.node_kind_for_id(kind) or ""
        for kind in range(language.node_kind_count)
        if language.node_kind_is_named(kind) and language.node_kind_is_visible(kind)
    }
    patterns = [
        f"({name}) @{capture}"
        for capture, wanted in _CAPTURES_BY_NODE_NAME.items()
        for name in sorted(node_names)
        if re.search(wanted, name)
    ]
    return tree_sitter.Query(language, "\n".join([*patterns, _ERRORS, facts_of(grammar).query]))
