"""Finds language folders: ours, and those under `$CODEFERRY_LANGUAGES`, which come first."""

import functools
import os
import runpy
import threading
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from codeferry.config.section import explain
from codeferry.errors import UserError, suggestion
from codeferry.languages.language import Language
from codeferry.languages.spec import Lexicon, Spec
from codeferry.records import AnyRow, read_yaml

_OURS = Path(__file__).resolve().parent
_SPEC_FILE = "language.yaml"
_SEARCH_PATH = "CODEFERRY_LANGUAGES"
# Languages are told apart by identity, so two threads must not both load one.
_loading = threading.RLock()


def language_names() -> list[str]:
    return sorted(_folders())


def get_language(name: str) -> Language:
    """By its name, title or alias in any case, or by the path of its folder."""
    with _loading:
        return _find(name.strip(), os.environ.get(_SEARCH_PATH, ""))


def register_language(name: str) -> Language:
    """As `get_language`. From here on a folder is known by its name, in child processes too."""
    language = get_language(name)
    if _folders().get(language.name.lower()) != language.folder:
        known = filter(None, [os.environ.get(_SEARCH_PATH), str(language.folder)])
        os.environ[_SEARCH_PATH] = os.pathsep.join(known)
    return language


def score_remark(summary: AnyRow) -> str:
    """The one that the scores were made with. Older ones get their language's, if it is at hand."""
    if (remark := summary.get("remark")) is not None:
        return remark
    return spec.score_remark if (spec := _spec_at_hand(summary["language"])) else ""


def title_of(name: str) -> str:
    """The name itself for a language that is not at hand, as when a run was given its folder."""
    return spec.title if (spec := _spec_at_hand(name)) else name


def _spec_at_hand(name: str) -> Spec | None:
    return get_language(name).spec if name.lower() in _folders() else None


def is_built_in(language: Language) -> bool:
    return language.folder.parent == _OURS


def language_of(row: AnyRow) -> Language:
    return get_language(row["language"])


@functools.cache
def _find(name: str, _search_path: str) -> Language:
    if os.sep in name:
        return _load(Path(name).expanduser().resolve())
    folders, wanted = _folders(), name.lower()
    if wanted in folders:
        return _load(folders[wanted])
    for folder in folders.values():
        facts = read_yaml(folder / _SPEC_FILE)
        if wanted in map(str.lower, [facts.get("title", ""), *facts.get("aliases", [])]):
            return _load(folder)
    if Path(name, _SPEC_FILE).is_file():
        raise UserError(
            f"unknown language '{name}'. For the folder of that name, write ./{name}, "
            f"or put it in {_SEARCH_PATH}."
        )
    raise UserError(
        f"unknown language '{name}'. {suggestion(wanted, folders)} "
        f"For a language of your own, put its folder in {_SEARCH_PATH}."
    )


def _folders() -> dict[str, Path]:
    extra = filter(None, os.environ.get(_SEARCH_PATH, "").split(os.pathsep))
    return {
        spec.parent.name.lower(): spec.parent.resolve()
        for root in [_OURS, *map(Path, extra)]
        for spec in [*root.glob(_SPEC_FILE), *root.glob(f"*/{_SPEC_FILE}")]
    }


@functools.cache
def _load(folder: Path) -> Language:
    facts, bases = _facts_of(folder)
    try:
        spec = _spec_of(facts)
    except ValidationError as error:
        raise UserError(f"{folder / _SPEC_FILE}: {explain(error, Spec)}") from None
    if folder.parent != _OURS and isinstance(spec.grammar, str) and not _is_grammar(spec.grammar):
        raise UserError(
            f"{folder / _SPEC_FILE}: tree-sitter-language-pack has no grammar named "
            f"'{spec.grammar}'. Write `grammar: null` to do without one."
        )
    hooks = folder / "hooks.py"
    kind = runpy.run_path(str(hooks)).get("Hooks") if hooks.exists() else Language
    if kind is None:
        raise UserError(f"{hooks} must define `Hooks`, a subclass of `Language`")
    return kind(folder, spec, bases)


def _facts_of(folder: Path) -> tuple[dict[str, Any], list[Path]]:
    """With the folders of the languages that it `extends`, which give the keys that it lacks."""
    facts, bases = read_yaml(folder / _SPEC_FILE) or {}, []
    if "grammar" not in facts and (folder.parent == _OURS or _is_grammar(folder.name)):
        facts["grammar"] = folder.name
    if "extends" in facts:
        base = get_language(facts.pop("extends"))
        inherited = _facts_of(base.folder)[0] | {"aliases": [], "grammar": base.spec.grammar}
        if facts.keys() & {"comment", "doc_comment"}:  # These two may rest on other comments.
            inherited.pop("documentation", None)
            inherited.pop("grammar")
        facts, bases = inherited | facts, base.folders
    return _with_file_names(facts), bases


def _with_file_names(facts: dict[str, Any]) -> dict[str, Any]:
    """A job's files are named for the language's extension, unless it says otherwise."""
    extension = facts.get("extension")
    files = {f"{name}{extension}": f"{name}.j2" for name in ("translation", "calls")}
    usual = {"driver": {"files": files}, "program": {"file": f"program{extension}"}}
    return facts | {
        key: names | facts[key] for key, names in usual.items() if isinstance(facts.get(key), dict)
    }


def _spec_of(facts: dict[str, Any]) -> Spec:
    """Without a grammar, the declared comments are what the lexicon looks for."""
    if not isinstance(patterns := facts.get("grammar") or {}, dict):
        return Spec.model_validate(facts)
    spec = Spec.model_validate(facts | {"grammar": ""})
    styles = filter(None, [spec.doc_comment, spec.comment])
    comment = "|".join(style.pattern for style in sorted(styles, key=lambda each: not each.open))
    return spec.model_copy(update={"grammar": Lexicon(**{"comment": comment} | patterns)})


def _is_grammar(name: str) -> bool:
    import tree_sitter_language_pack  # Our own languages start without it.

    try:
        return bool(tree_sitter_language_pack.get_language(name))  # pyright: ignore[reportArgumentType]
    except LookupError:
        return False
