"""No rule ends a reply within a thought."""

from codeferry.languages.replies.answers import answer_of


def answer_so_far(text: str, thinks: bool) -> str:
    """Where the prompt has opened the thought, only its end shows that there was one."""
    answer = answer_of(text)
    return "" if thinks and answer == text else answer
