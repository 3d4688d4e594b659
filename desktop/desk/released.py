"""Reading what the first two releases stored. Only here is anything known by its wording."""

from desktop.record.entry import Entry
from desktop.rules import events as ev
from desktop.rules.actions import Recover
from desktop.rules.paper.boxes import Box
from desktop.rules.state import State, Stray

# Only these had wording of their own on a pad.
_DESIGNS = {
    "Pilot Staff Working Introduction": "half-staff/introduction",
    "Pilot Staff Ticket": "half-staff/ticket",
    "Worksite Warning": "half-staff/worksite-warning",
    "Alternative Proceed Authority": "pilot-key/apa",
    "Pilot Key Caution Authority": "pilot-key/caution-authority",
    "Special Train Notice": "pilot-key/special-train-notice",
    "Train Staff Ticket": "train-staff/ticket",
}


def box_labelled(label: str) -> str:
    """An item had no key. Its label serves as one, unless that has a place's name in it."""
    return Box.ENTRY_SIGNALLER if label.startswith("Issued to the Signaller at ") else label


def design_titled(title: str) -> str:
    return _DESIGNS.get(title, "")


def events_of(entry: Entry, events: tuple[ev.Event, ...], before: State) -> tuple[ev.Event, ...]:
    """The first release did not store which trains were recovered together."""
    if entry.kind != Recover.do or any(isinstance(each, ev.TrainsRecovered) for each in events):
        return events
    out = {each.train for each in events if isinstance(each, ev.TrainArrived)}
    party = tuple(
        Stray(each.train, each.failed, each.divided, moved=each.failed)
        for each in before.section(entry.section).occupants
        if each.train in out
    )
    return (*events, ev.TrainsRecovered(party))
