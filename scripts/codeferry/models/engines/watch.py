"""Applies a query's `ending` to one reply while it grows."""

from codeferry.models.interface import Ending

# A rule reads the whole text, so it is not asked after every token, and less often as text grows.
_CHARACTERS_BETWEEN_LOOKS, _GROWTH_BETWEEN_LOOKS = 12, 1.005


class Watch:
    def __init__(self, ending: Ending | None) -> None:
        self._ending = ending
        self._next_look = 0.0

    def is_finished(self, text: str, thinks: bool) -> bool:
        if not self._ending or len(text) < self._next_look:
            return False
        self._next_look = len(text) * _GROWTH_BETWEEN_LOOKS + _CHARACTERS_BETWEEN_LOOKS
        return self._ending.is_finished(text, thinks)
