"""Whether a chat model has written all the code of a translation. In doubt, it has not."""

import re
import textwrap
from collections import Counter
from functools import lru_cache

from codeferry.languages import Language, get_language
from codeferry.languages.replies.fences import code_blocks
from codeferry.languages.replies.files import read_file
from codeferry.languages.replies.search import block_groups
from codeferry.languages.replies.selection import Target, is_whole, select
from codeferry.stages.generate.endings import WholeFunction
from codeferry.stages.generate.endings.thoughts import answer_so_far

# So much prose is read after the code, to hear whether more code is coming.
_PROSE_CHARACTERS = 60
# More text than this before the first block may be a thought that nothing marks.
_LONGEST_PREFACE = 400
_MORE_TO_COME = re.compile(
    r"\b(?:wait|hmm+|oops|sorry|apolog\w+|actually|however|but|although|instead|alternative\w*"
    r"|let me|let's|wrong|incorrect\w*|mistakes?|bugs?|errors?|issues?|problems?|fails?|forgot"
    r"|fix\w*|correct(?:ed|ion)|revised|updated|improved?|better|versions?|draft|attempt"
    r"|not|no|needs?|helpers?|missing|define\w*|requires?|assum\w+|also|now|next|then)\b|n't\b",
    re.IGNORECASE,
)
_FENCED = re.compile(r"```.*?(?:```|\Z)", re.DOTALL)
_UNQUALIFIED_WORD = re.compile(r"(?<![\w.:])([A-Za-z_]\w*)(\(?)")
# Models name their helpers like this, and few standard functions are.
_SEVERAL_WORDS = re.compile(r"_[A-Za-z]|[a-z][A-Z]")


def is_past_the_code(rule: WholeFunction, text: str, thinks: bool) -> bool:
    if "```" not in text:
        return False
    answer = answer_so_far(text, thinks)
    preface, *prose = _FENCED.split(answer)
    if not prose or (answer == text and len(preface) > _LONGEST_PREFACE):
        return False
    whole_lines, _, _ = answer.rpartition("\n")
    explains = len(prose[-1].strip()) >= _PROSE_CHARACTERS
    if not (explains or _is_example(rule, whole_lines.rpartition("\n")[2])):
        return False
    if any(map(_MORE_TO_COME.search, prose)):
        return False
    # The model may have quoted the source.
    blocks = [each for each in code_blocks(whole_lines) if each.label not in ("python", "py")]
    if not blocks or (explains and not blocks[-1].closed):
        return False
    return _is_complete(rule, tuple(next(block_groups(get_language(rule.language), blocks))))


def _is_example(rule: WholeFunction, line: str) -> bool:
    """A call at the margin runs at once, so all that the function needs is above it."""
    if line[:1].isspace() or not any(name in line for name in rule.names):
        return False
    return bool(re.match(get_language(rule.language).spec.replies.example, line))


# While a reply goes on, the same code is asked about again and again.
@lru_cache(maxsize=1024)
def _is_complete(rule: WholeFunction, blocks: tuple[str, ...]) -> bool:
    language, target = get_language(rule.language), Target(rule.names, rule.signature)
    files = [read_file(language, textwrap.dedent(code), rule.names) for code in blocks]
    if not (found := select(files, target, fenced=True)) or not is_whole(found.file, target):
        return False
    code = "\n".join(item.code for item in found.file.items)
    unbound = _unbound_words(language, code) - set(re.findall(r"\w+", rule.signature))
    return not any(word in rule.helpers or _SEVERAL_WORDS.search(word) for word in unbound)


def _unbound_words(language: Language, code: str) -> set[str]:
    """Those that no line defines, and that are only called or else occur only once."""
    words = _UNQUALIFIED_WORD.findall(code)
    times = Counter(word for word, _ in words)
    variables = {word for word, bracket in words if not bracket and times[word] > 1}
    definitions = (re.match(language.spec.definition, line.strip()) for line in code.split("\n"))
    return times.keys() - variables - {found["name"] for found in definitions if found}
