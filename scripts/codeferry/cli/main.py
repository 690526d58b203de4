"""The `codeferry` command. It imports only the one command that was asked for."""

import sys
from functools import cache
from pkgutil import resolve_name
from typing import TYPE_CHECKING

from codeferry import __version__
from codeferry.errors import UserError, suggestion
from codeferry.runtime.startup import quick_imports
from codeferry.stages.catalogue import all_commands, listed

if TYPE_CHECKING:
    from cyclopts import App

_PACKAGES = ("codeferry.cli", "codeferry.workflow")
_USAGE = """\
Usage: codeferry COMMAND [OPTIONS]

Makes test-validated training data for low-resource languages from Python code.
`codeferry COMMAND --help` explains a command.

Commands:
{commands}

Steps of the workflow's rules (these may change between releases):
{steps}
"""


def main() -> None:
    name, *arguments = sys.argv[1:] or ["--help"]
    try:
        if name in ("-h", "--help"):
            print(_usage())
        elif name == "--version":
            print(__version__)
        else:
            _run(name, arguments)
    except UserError as error:
        sys.exit(f"codeferry: {error}")
    except OSError as error:
        place = f"{error.filename}: " if error.filename else ""
        sys.exit(f"codeferry: {place}{error.strerror or error}")
    except KeyboardInterrupt:
        sys.exit(130)


@cache
def loaded(name: str) -> "App":
    """A command with all that it imports. This reads no file of the user's."""
    known = all_commands(*_PACKAGES)
    if name not in known:
        raise UserError(f"unknown command '{name}'. {suggestion(name, known)}")
    with quick_imports():
        from cyclopts import App, Parameter

        command = resolve_name(known[name].function)
    return App(
        name=f"codeferry {name}",
        default_command=command,
        default_parameter=Parameter(consume_multiple=True, negative_iterable=(), negative_none=()),
        version_flags=[],
        help_format="markdown",
    )


def _run(name: str, arguments: list[str]) -> None:
    command = loaded(name)
    from codeferry.records.source_code import share_parsed_code  # `--help` does without it.

    share_parsed_code()
    command(arguments)


def _usage() -> str:
    import textwrap

    public = listed("COMMANDS", *_PACKAGES)
    commands = [f"  {name:<14}{summary}" for name, (_, summary) in public.items()]
    steps = textwrap.indent(
        textwrap.fill(
            ", ".join(name for name in all_commands(*_PACKAGES) if name not in public),
            78,
            break_on_hyphens=False,
        ),
        "  ",
    )
    return _USAGE.format(commands="\n".join(commands), steps=steps)
