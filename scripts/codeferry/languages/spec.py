"""The schema of `language.yaml`. A format is text with `$name` holes: see `fill`."""

import re
from collections.abc import Sequence
from typing import Annotated, Literal

from pydantic import AfterValidator, BeforeValidator, Field, PositiveInt

from codeferry.config.section import Section
from codeferry.values import Kind


def _checked_pattern(pattern: str) -> str:
    try:
        re.compile(pattern)
    except re.error as error:
        raise ValueError(f"not a regular expression ({error})") from None
    return pattern


Pattern = Annotated[str, AfterValidator(_checked_pattern)]
Words = Annotated[frozenset[str], BeforeValidator(str.split)]
Two = tuple[str, str]
# Only files directly in a language's folder count for its fingerprint, and so decide reruns.
FileName = Annotated[str, Field(pattern=r"^[^/]+$")]
Naming = Literal["unchanged", "snake_case", "kebab-case", "camelCase", "PascalCase"]

_HOLE = re.compile(r"\$(\w+)|\$\{(\w+)(?::([^}]*))?\}")


def fill(form: str, **holes: str | Sequence[str]) -> str:
    """Fills `$name` and `${name}`. A list is joined by commas, or as in `${items:; }`."""

    def filled(hole: re.Match[str]) -> str:
        value = holes.get(hole[1] or hole[2], hole[0])
        if isinstance(value, str):
            return value
        return (", " if hole[3] is None else hole[3]).join(value)

    return _HOLE.sub(filled, form)


class Comment(Section):
    open: str = ""
    prefix: str = ""
    """Starts every line."""
    close: str = ""
    escapes: dict[str, str] = Field(default_factory=dict)
    """Text that would end the comment or break it, and what to write instead."""

    @property
    def pattern(self) -> str:
        """Matches a whole comment, or one that is cut off."""
        if self.open and self.close:
            return rf"{re.escape(self.open.strip())}[\s\S]*?(?:{re.escape(self.close.strip())}|\Z)"
        mark = self.prefix.strip()
        # A mark such as REM is a whole word.
        return rf"\b{mark}\b[^\r\n]*" if mark.isalnum() else rf"{re.escape(mark)}[^\r\n]*"


class Lexicon(Section):
    """What serves in place of a grammar: patterns for the few tokens that matter."""

    comment: Pattern
    """A whole comment. Default: as the language's `comment` and `doc_comment` write them."""
    string: Pattern = r""""(?:\\.|[^"\\\n])*"|(?<!\w)'(?:\\.|[^'\\\n])*'"""
    """A whole string, inside which nothing is a comment or a bracket."""
    opening: Pattern | None = None
    """A word that opens a block, as a bracket does."""
    closing: Pattern | None = None
    """A word that closes one, such as `end`."""


class Documentation(Section):
    """The convention for an item's documentation. The defaults give plain sentences."""

    comment: Comment | None = None
    """Default: the language's `doc_comment`, or else its `comment`."""
    first_prefix: str = ""
    """Starts the first line in place of the comment's `prefix`, as `--- ` does in Lua."""
    code: str = "`$code`"
    """Code inside a sentence."""
    name: str | None = None
    """The name of the function or a parameter inside a sentence, as `$code`. Default: as code."""
    escapes: dict[Annotated[str, Field(min_length=1, max_length=1)], str] = Field(
        default_factory=dict
    )
    """Characters that the documentation tool would take for markup, and what to write instead."""
    escapes_in_code: bool = False
    """Whether code and examples need them too, as they do in XML."""
    types: dict[Kind, str] = Field(default_factory=dict)
    """Formats for `$type`, `$types` and `$result`. That of `any` serves for a missing kind."""
    subject: str | None = None
    """What the first sentence starts with, where it is a statement: `$name` or `$call`."""
    parameter: str = "- $name: $text"
    """One parameter, from `$name`, `$type` and `$text`."""
    returns: str = "Returns $phrase"
    """From `$type`, and `$text` or, to follow a verb, `$phrase`."""
    example: str = "$call gives $result"
    layout: list[str] = Field(
        default=["$description", "\n$parameters", "\n$returns", "\n$examples"]
    )
    """The parts in order, each on new lines. A part is left out if its one of these four holes is
    empty. Parts may also use `$name`, `$names`, `$call`, `$types` and `$result`."""


class IdiomaticNames(Section):
    """For a language whose prompts keep Python's names: what the setting `idiomatic_names` does."""

    separator: str = "_"
    """Joins the words of a name, which are in lower case."""
    predicate: str | None = None
    """The name of a function that returns a boolean, from `$name` without a leading `is`."""


class Literals(Section):
    """Formats. All may use `$type`; collections and optionals, `$first` and `$second` too.

    A test is dropped if it has a value whose format is left out, or is null.
    """

    nothing: str | None = None
    booleans: Two | None = None
    """The literals for false and for true, in that order."""
    integer: str = "$value"
    long: str = "$value"
    float: str = "$value"
    double: str | None = "$value"
    negative: str = "$value"
    """Wraps a negative number."""
    infinity: Two | None = None
    """Negative, then positive."""
    nan: str | None = None
    string: str | None = '"$value"'
    character: str | None = None
    """Default: as a string."""
    escapes: dict[str, str] = Field(default_factory=dict)
    """Beside those for the backslash, the double quote, newline, tab and carriage return."""
    unprintable: str | None = None
    """For `str.format`: `byte` (of UTF-8), `unit` (of UTF-16) or `code`, as in `\\x{byte:02x}`."""
    list: str | None = None
    set: str | None = None
    member: str | None = None
    """One item of a set, from `$value`, where a map from each member to true stands for one."""
    tuple: str | None = None
    single: str | None = None
    """A tuple of one. Default: as any tuple."""
    map: str | None = None
    pair: str = "$key: $value"
    some: str = "$value"
    """An optional value that is not None."""


class Capacity(Section):
    """What the language cannot hold. Such a value loses its test, and such a type its function."""

    integer_bits: int | None = 64
    nul: bool = True
    """Whether text may contain NUL."""
    collections_as_keys: bool = True
    text_keys: bool = False
    """Whether a map's keys all become text, so that 1 and "1" are the same key."""
    unhashable: frozenset[Kind] = frozenset()
    """Kinds that the type of a key, or of a set's members, must not contain."""
    tuple_items: PositiveInt | None = None
    """The most that a tuple's type can have."""
    character_bits: int = 21
    """Of a value of the type `character`."""


class Replies(Section):
    """Patterns that help to read a model's code. The defaults suit most languages."""

    header: Pattern | None = None
    """What must come first, and only once. A reply's own replaces the prompt's.

    Default: the first line of the language's `header`, unless that imports.
    """
    ignored: Pattern | None = None
    """What is removed since tests could not run with it, such as a package's name."""
    example: Pattern = r"\(?(print\w*|puts|echo|assert\w*|exit|quit)\b|.*\bmain\s*\("
    """The start of an example, a test or a `main`. What calls the function is one anyway."""
    variable: Pattern = (
        r"(\w+ +)*[\w.$]+ *(:[^=\n]*)?(=|<-)(?!\s*(async\b|function\b|lambda\b|fun\b|\\\()|.*[=-]>)"
    )
    """The start of a definition whose value is computed at once, unlike a function's."""
    attribute: Pattern | None = None
    """A line that parses by itself, but belongs to the definition below it."""


class Command(Section):
    command: str
    """How it is run plainly. `a|b` as the first word is whichever is installed."""
    warm: str | None = None
    """What to run instead, or to send to the server, when runtimes are warm."""
    server: str | None = None
    """A warm runtime: see `Server` in `sandbox/inside/launch.py`."""
    cold_if: Pattern | None = None
    """Code, or output, that a warm runtime might treat differently: such a program runs cold."""
    warm_seconds: float | None = None
    """For a runtime that starts sooner but runs slower: what takes longer is run again, cold."""


class Recipe(Section):
    build: Command | None = None
    run: Command


class Driver(Recipe):
    """Calls a translation on the tests' inputs."""

    files: dict[str, str]
    """File name -> its template. Default: `translation` and `calls`, with the extension."""
    stall_seconds: float = 0.25
    """The least time that a call is given when limits follow the Python function's own time."""


class Program(Recipe):
    """Runs a whole program that brings its own tests, as MultiPL-E does."""

    file: str
    """Default: `program`, with the extension."""
    known_good: str
    """A program that must pass, and that uses the test library."""
    syntax_error: Pattern | None = None
    """A pattern in the output of a failed run that marks a syntax error."""
    fails_on_stderr: bool = False
    failure: Pattern | None = None
    """A pattern in the standard error that marks a failure, whatever the exit code."""
    printed_failure: Pattern | None = None
    """The same for the standard output."""
    early_exit: Pattern = r"(?i)exit|quit|halt"
    """Code that might end the program before its tests have run."""
    failing_code: str | None = None
    """Code that fails when it runs. Put after the tests, it shows whether they were reached."""
    end_of_tests: Pattern = r"(?msi)^([ \t]*)\w[^\n]*\bmain *\(.*?\n(?=\1\}|\s*return 0;)|\Z"
    """`failing_code` goes where the first match of this in the tests ends. Default: at the end of
    a `main` in braces, or else of the tests."""


class Spec(Section):
    title: str
    aliases: list[str] = Field(default_factory=list)
    extension: str
    grammar: str | Lexicon
    """tree-sitter's name for the language. Default: the folder's, if it has such a grammar.

    Without one, or with `null`, the comments that are declared below serve.
    """

    comment: Comment
    doc_comment: Comment | None = None
    documentation: Documentation | None = Documentation()
    """`null` leaves an item's documentation as the prompt had it."""
    terms: dict[str, str] = Field(default_factory=dict)
    """Python's words in documentation, and this language's."""
    reserved: Words = frozenset()
    reserved_functions: Words = frozenset()
    """Names that a parameter may have, but a function may not."""
    function_names: Naming = "unchanged"
    parameter_names: Naming = "unchanged"
    parameter_prefix: str = ""
    """Starts the name of every parameter, such as `$`."""
    idiomatic_names: IdiomaticNames | None = None

    header: str = ""
    """What a file starts with."""
    indent: str = ""
    """Of the function and its comments, where the header opens a class."""
    signature: str
    """From `$name`, `$parameters`, `$declarations`, `$names`, `$types` and `$result`, up to the
    body."""
    parameter: str = "$name"
    """From `$name`, `$type` and `$position`, which counts from 1."""
    declaration: str = ""
    """The same, for a line that declares a parameter apart from the list, as in Fortran."""
    no_parameters: str = ""
    """Stands for an empty list of parameters, of their types or of arguments, such as `()`."""
    footer: str = ""
    """What follows the body: whatever closing a stop string takes away."""
    enclosure: Pattern | None = None
    """A pattern for the line that opens the class, where the header has one."""
    braces: Two = ("{", "}")
    """What opens and closes that class, and a function's body."""
    call: str = "$name($arguments)"
    stop: list[str] = Field(default=["\n\n\n"])
    definition: Pattern
    """A pattern for a line that starts a definition, with the group `name`."""
    imports: Pattern | None = None
    """A pattern for a line that imports."""
    continuation: Pattern = r"[)\]}{]|(end|else|elseif|until)\b"
    """A pattern for an unindented line that belongs to what is above it."""
    helpers_first: bool = False
    """Whether a helper must stand above its caller."""
    overloads: bool = False
    """Whether a further definition of a name adds to the first, as a clause or an overload."""
    replies: Replies = Replies()

    notes: FileName | None = None
    """A text in the language's folder that every prompt for a translation starts with."""
    examples: FileName | None = None
    """A table in the language's folder, with translations (`content`) of functions (`python`)."""
    example_count: PositiveInt = 3
    """How many of them a prompt shows."""

    types: dict[Kind, str] | None = None
    """Formats, from `$first`, `$second` and `$parts`. A kind that is left out is inexpressible."""
    single_type: str | None = None
    """The type of a tuple of one. Default: as any tuple's."""
    parameter_types: dict[Kind, str] = Field(default_factory=dict)
    """Where a parameter's type differs from that in `types`, which is `$type` here."""
    result_types: dict[Kind, str] = Field(default_factory=dict)
    """The same for a result."""
    literals: Literals = Literals()
    capacity: Capacity = Capacity()

    programs: list[str]
    """What must be on the PATH, unless there is an image."""
    debian_packages: list[str] = Field(default_factory=list)
    conda_packages: list[str] = Field(default_factory=list)
    """From conda-forge, for a toolchain that Debian lacks."""
    host_paths: list[str] = Field(default_factory=list)
    """What the toolchain reads outside /usr, as glob patterns."""
    environment: dict[str, str] = Field(default_factory=dict)
    prepare: str = ""
    """A shell script, run once in the sandbox, that may write to `$prepared`.

    Default: the folder's `prepare.sh`, which runs in `$prepared` and ends at its first error.
    """
    timeout: float = 15
    driver: Driver
    program: Program | None = None
    """Left out where no benchmark in MultiPL-E's format exists."""
    score_remark: str = ""
    """What a reader must know to compare this language's scores with others'."""
