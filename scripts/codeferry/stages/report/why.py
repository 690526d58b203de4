"""`codeferry why`."""

import re
from pathlib import Path

from codeferry.errors import UserError, suggestion
from codeferry.languages import get_language
from codeferry.records import encodable
from codeferry.runtime.progress import say
from codeferry.stages.report.lookup import find, near_names
from codeferry.stages.report.results import Results
from codeferry.stages.report.story import Stories, heading

_MOST_LISTED = 50
# Corpus code and replies could otherwise send commands to the terminal.
_CONTROL_CHARACTERS = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")


def why(name: str, /, *, results: Path = Path("results"), language: str | None = None) -> None:
    """Tell what happened to a function in a run.

    Shows each step, the reason why the function was dropped if it was, and its tests. For each
    sample it shows the model's reply, the code that was taken from it, and the verdict. If several
    functions match, it lists them with a line for each.

    Parameters
    ----------
    name
        A function's name or id, or a source file.
    results
        The run's results folder.
    language
        Show only the translations into this language.
    """
    run = _opened(results)
    languages = _chosen(run, language)
    if not (found := find(run, name, _MOST_LISTED + 1)):
        near = " or ".join(f"'{each}'" for each in near_names(run, name))
        advice = f"Did you mean {near}?" if near else "Check that `corpus` includes its file."
        raise UserError(f"{results} has no function, id or source file '{name}'. {advice}")
    stories = Stories(run, listed := found[:_MOST_LISTED], languages)
    # A function's exact duplicates have its id, so that no name would pick out one of them.
    if len({each.row.get("id", number) for number, each in enumerate(found)}) == 1:
        lines = [line for each in listed for line in [*stories.whole(each), ""]]
    else:
        lines = [f"{heading(each.row)}: {stories.ending(each)}" for each in listed]
        lines += ["", f"More than {_MOST_LISTED} functions match."] * (len(found) > len(listed))
        lines += ["", "For the whole story of one, give its name or its id."]
    text = encodable("\n".join(lines).rstrip())
    print(_CONTROL_CHARACTERS.sub(lambda found: repr(found[0])[1:-1], text))


def _opened(folder: Path) -> Results:
    if finished := Results.last_reported(folder):
        return finished
    results = Results.unfinished(folder)
    if not results.layout.shards:
        raise UserError(
            f"{folder} holds no functions yet. Start a run with `codeferry run`, "
            "or name another folder with `--results`."
        )
    say(f"The run in {folder} has not finished. This is what it has done so far.\n")
    return results


def _chosen(results: Results, language: str | None) -> list[str]:
    known = results.layout.languages
    if language is None:
        return known
    name = language if language in known else get_language(language).name
    if name not in known:
        advice = suggestion(name, known) if known else "It has translated nothing yet."
        raise UserError(f"the run in {results.folder} has no {name} translations. {advice}")
    return [name]
