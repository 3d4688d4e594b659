"""A wizard's keys. Only chords answer or record, so that no key that types can do either."""

import sys
from time import monotonic

from desktop.workflows.procedure import MOST_OPTIONS

RECORD_KEY, ISSUE_KEY, OTHER_WAY_KEY, CLOSE_KEY = "Ctrl+Enter", "Ctrl+I", "Alt+W", "Esc"
RECEIVED_KEY = "Shift+F8"
# On a Mac, Option and a digit types a character. Qt's Ctrl is its Command key.
_CHORD = "Ctrl" if sys.platform == "darwin" else "Alt"
ANSWER_KEYS = tuple(f"{_CHORD}+{number}" for number in range(1, MOST_OPTIONS + 1))
WIZARD_KEYS = {
    f"{ANSWER_KEYS[0]} to {ANSWER_KEYS[-1]}": "Picks that answer to the question in hand.",
    "Enter": "Goes to the next empty box.",
    RECORD_KEY: "Presses the wizard’s button, unless it would let a train move.",
    ISSUE_KEY: "Issues the authority.",
    OTHER_WAY_KEY: "Sends a standing train the other way.",
    RECEIVED_KEY: "Records that a driver who is about to leave has their forms.",
    CLOSE_KEY: "Closes the wizard.",
}
"""For the manual."""


class KeyBounce:
    """A key that is struck twice must not answer the next question as well."""

    def __init__(self) -> None:
        self._last = (-1, 0.0)

    def is_repeat(self, index: int, within_milliseconds: int) -> bool:
        (last, then), self._last = self._last, (index, monotonic())
        return index == last and 1000 * (self._last[1] - then) < within_milliseconds
