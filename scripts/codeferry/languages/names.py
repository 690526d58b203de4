"""Python's names in another language's convention."""

import re
from collections.abc import Mapping

from codeferry.languages.spec import IdiomaticNames, Naming, fill


def convert(name: str, naming: Naming) -> str:
    if naming == "unchanged":
        return name
    words = re.findall(r"[A-Z]+(?![a-z])\d*|[A-Z]?[a-z\d]+", name) or ["value"]
    if words[0][0].isdigit():
        words.insert(0, "n")
    if naming == "snake_case":
        return "_".join(words).lower()
    if naming == "kebab-case":
        return "-".join(words).lower()
    joined = "".join(word.capitalize() for word in words)
    return joined if naming == "PascalCase" else joined[0].lower() + joined[1:]


def free_name(name: str, naming: Naming, taken: frozenset[str], suffix: str) -> str:
    while (converted := convert(name, naming)) in taken:
        name = f"{name}_{suffix}"
    return converted


def with_names(signature: str, renames: Mapping[str, str]) -> str:
    hyphenated = any("-" in name for name in renames)
    words = r"\w+(?:-\w+)*" if hyphenated else r"\w+"
    return re.sub(words, lambda word: renames.get(word[0], word[0]), signature)


def is_compound(name: str) -> bool:
    """Whether it cannot be mistaken for an English word, as `max_len` and `maxLen` cannot."""
    return bool(re.search(r"_|[a-z\d][A-Z]", name))


def idiomatic_form(name: str, style: IdiomaticNames | None, is_predicate: bool = False) -> str:
    """The name that a native of the language would choose, such as `leap-year?`."""
    if style is None or not re.fullmatch(r"\w*[A-Za-z]\w*", name, re.ASCII):
        return name
    # Constants and private names are the same in snake case as in Python.
    is_foreign = re.search(r"[a-z]\d*[A-Z]", name) or (style.separator != "_" and "_" in name[1:])
    words = re.split(r"(?<=.)_", convert(name, "snake_case") if is_foreign else name)
    if not (is_predicate and style.predicate):
        return style.separator.join(words)
    words = words[1:] if words[0] == "is" and len(words) > 1 and words[1][0].isalpha() else words
    return fill(style.predicate, name=style.separator.join(words))
