"""Puts a language's own documentation in the place of the one that the prompt had."""

import re
import textwrap
from collections.abc import Mapping

from codeferry.languages.documentation.layout import own_comment, without_margin
from codeferry.languages.documentation.renaming import idiomatic_names, renamed
from codeferry.languages.language import Task
from codeferry.languages.names import idiomatic_form, with_names
from codeferry.languages.prompts import translate_documentation
from codeferry.languages.syntax import parses, strip_comments
from codeferry.values import Function


def item_text(
    task: Task,
    function: Function,
    code: str,
    prompted: str,
    *,
    own_documentation: bool = True,
    idiomatic: bool = False,
) -> str:
    """A translation, right or wrong, as an item has it. `prompted` is the prompt's documentation.

    New documentation changes only a comment. Code with new names must be run again.
    """
    renames = idiomatic_names(task, code) if idiomatic else {}
    if own_documentation:
        code = with_own_documentation(task, function, code, prompted, renames) or code
    return renamed(task, code, renames) if renames else code


def with_own_documentation(
    task: Task,
    function: Function,
    code: str,
    prompted: str,
    renames: Mapping[str, str] | None = None,
) -> str | None:
    """A translation whose documentation is `prompted`, with that of its language in its place.

    None if the code does not have that documentation, or if more than a comment would change.
    `renames` are the new names that the code is about to get.
    """
    grammar = task.language.spec.grammar
    bare = strip_comments(code, grammar)
    names = {old: (renames or {}).get(new, new) for old, new in _names_in(task, bare).items()}
    item = _replaced(task, function, code, prompted, names)
    if item is None or strip_comments(item, grammar) != bare:
        return None
    return item if parses(item, grammar) or not parses(code, grammar) else None


def documented_signature(task: Task, function: Function, item: str | None = None) -> str:
    """The start of a file, up to the function's body: header, own documentation and signature.

    It shows nothing of the Python, and needs no translation. Given an item's code, it has that
    item's names, which differ from the prompts' under `idiomatic_names`.
    """
    language = task.language
    names = _prompted_names(task)
    if item is not None:
        names |= _names_in(task, strip_comments(item, language.spec.grammar))
    renames = {old: names[python] for python, old in _prompted_names(task).items()}
    prompted = translate_documentation(task, function.docstring, function)
    opening = language.documented(task, prompted)
    opening = _replaced(task, function, opening, prompted, names) or opening
    # The documentation may stand between two lines of the signature.
    for line in language.signature(task).splitlines(keepends=True):
        opening = with_names(line, renames).join(opening.rsplit(line, 1))
    return language.spec.header + opening


def _replaced(
    task: Task, function: Function, code: str, prompted: str, names: Mapping[str, str]
) -> str | None:
    language, style = task.language, task.language.spec.documentation
    if not prompted or style is None:
        return code
    old = without_margin(language, language.comment(prompted, language.spec.doc_comment))
    first = old.partition("\n")[0]
    for found in re.finditer(rf"(?m)^([ \t]*){re.escape(first)}$", code):
        indented = textwrap.indent(old, found[1])
        if code.startswith(indented, found.start()):
            new = textwrap.indent(own_comment(task, function, names, style), found[1])
            return code[: found.start()] + new + code[found.start() + len(indented) :]
    return None


def _prompted_names(task: Task) -> dict[str, str]:
    parameters = dict(zip(task.signature.parameters, task.parameters, strict=True))
    return parameters | {task.entrypoint: task.name}


def _names_in(task: Task, bare: str) -> dict[str, str]:
    """What the code calls the function and its parameters. A model may have its own names."""
    names, style = {}, task.language.spec.idiomatic_names
    for python, prompted in zip(task.signature.parameters, task.parameters, strict=True):
        sigil = re.sub(r"\w.*", "", prompted)
        choices = (prompted, sigil + python, idiomatic_form(prompted, style))
        used = (each for each in choices if re.search(rf"(?<!\w){re.escape(each)}(?!\w)", bare))
        if name := next(used, None):
            names[python] = name
    return names | {task.entrypoint: task.language.defined_name(task, bare) or task.name}
