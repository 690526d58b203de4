"""Whether a reply with tests has fallen into a loop."""

from codeferry.stages.generate.endings.thoughts import answer_so_far

_REPEATS = 4


def repeats_itself(text: str, thinks: bool) -> bool:
    lines = [line.strip() for line in answer_so_far(text, thinks).split("\n")[:-1]]
    # A later block may well repeat the first and add to it.
    start = max((at for at, line in enumerate(lines) if "```" in line), default=0)
    assertions = list(filter(_is_assertion, lines[start:]))
    earlier, last = assertions[:-_REPEATS], assertions[-_REPEATS:]
    return bool(earlier) and set(last) <= set(earlier)


def _is_assertion(line: str) -> bool:
    """Only a whole one, since different assertions may begin with the same line."""
    return "assert" in line and sum(map(line.count, "([{")) == sum(map(line.count, ")]}"))
