"""What stands: the entries that have been taken back, and the times and numbers put right."""

from collections.abc import Iterable
from datetime import datetime

from msgspec import field
from msgspec.structs import replace

from desktop.desk.body import EntryAnnulled, EntryRetimed, NumberCorrected
from desktop.railway.line import Value
from desktop.record.entry import Entry, stamp
from desktop.rules.actions import Annul, Rename, Retime
from desktop.rules.events import Event

CORRECTING = (Annul.do, Retime.do, Rename.do)


class Annulment(Value, frozen=True):
    by: int
    undone: bool


class Retiming(Value, frozen=True):
    by: int
    to: datetime


class Renaming(Value, frozen=True):
    by: int
    to: str
    since: int


class Standing(Value, frozen=True):
    """Each `by` is the number of the entry that made the correction."""

    annulled: dict[int, Annulment] = field(default_factory=dict)
    retimed: dict[int, tuple[Retiming, ...]] = field(default_factory=dict)
    renamed: dict[str, tuple[Renaming, ...]] = field(default_factory=dict)
    """By the wrong number."""

    def undone(self) -> set[int]:
        """The entries that are as if they had never been made, and those that annulled them."""
        pairs = ((number, each.by) for number, each in self.annulled.items() if each.undone)
        return {number for pair in pairs for number in pair}

    def reaching_back(self, first: int) -> int:
        """An entry at or before `first`, such that nothing undone since is earlier than it."""
        spans = ((each.by, number) for number, each in self.annulled.items() if each.undone)
        return _reaching_back(first, spans)

    def reaching_back_in_time(self, first: int) -> int:
        """The same, for whatever has been retimed since as well."""
        spans = [(each.by, number) for number, each in self.annulled.items() if each.undone]
        spans += [(each.by, number) for number, made in self.retimed.items() for each in made]
        return _reaching_back(first, spans)

    def number(self, train: str, entry: int) -> str:
        """The right number of a train that an entry speaks of."""
        for each in self.renamed.get(train, ()):
            if each.since <= entry <= each.by:
                return self.number(each.to, each.by + 1)
        return train

    def corrected(self, entry: Entry) -> Entry:
        """With the right time and train. It no longer matches its hash."""
        if retimings := self.retimed.get(entry.number):
            entry = entry._replace(happened=stamp(retimings[-1].to))
        if entry.train in self.renamed:
            entry = entry._replace(train=self.number(entry.train, entry.number))
        return entry

    def after(self, event: Event, by: int) -> "Standing":
        match event:
            case EntryRetimed(entry, to):
                retimings = (*self.retimed.get(entry, ()), Retiming(by, to))
                return replace(self, retimed=self.retimed | {entry: retimings})
            case NumberCorrected(train, to, since):
                renamings = (*self.renamed.get(train, ()), Renaming(by, to, since))
                return replace(self, renamed=self.renamed | {train: renamings})
            case EntryAnnulled(entry, undone):
                retimed = {k: tuple(r for r in v if r.by != entry) for k, v in self.retimed.items()}
                renamed = {k: tuple(r for r in v if r.by != entry) for k, v in self.renamed.items()}
                annulled = self.annulled | {entry: Annulment(by, undone)}
                return Standing(annulled, retimed, renamed if undone else self.renamed)
        return self


def _reaching_back(first: int, spans: Iterable[tuple[int, int]]) -> int:
    for by, number in sorted(spans, reverse=True):
        if by >= first:
            first = min(first, number)
    return first
