"""Going over every section after each entry, when an entry changes only one or two of them."""

from collections.abc import Callable
from typing import Generic, TypeVar

from desktop.rules.state import SectionState, State

T = TypeVar("T")


class BySection(Generic[T]):
    """What was found in each section is kept until its state changes, or until `forget`."""

    def __init__(self) -> None:
        self._found: dict[str, tuple[SectionState, list[T]]] = {}

    def gather(self, state: State, find: Callable[[str], list[T]]) -> list[T]:
        gathered = []
        for section_id, current in state.sections.items():
            known = self._found.get(section_id)
            if known is None or known[0] is not current:
                known = self._found[section_id] = current, find(section_id)
            gathered += known[1]
        return gathered

    def forget(self) -> None:
        self._found.clear()
