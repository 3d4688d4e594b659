"""A section's notes follow its track when stations are closed or opened."""

from collections.abc import Iterator

from desktop.desk.body import SectionNotes, Upkeep
from desktop.rules import events as ev
from desktop.rules.hazards import Condition
from desktop.rules.relaying import lying_in
from desktop.rules.state import SectionState, State


def relaid_notes(
    notes: dict[str, SectionNotes], change: ev.SectionsRelaid, before: State
) -> dict[str, SectionNotes]:
    """A section that goes out of use keeps only the place in its ticket books."""
    replaced = [each for each in change.replaced if each in notes]
    made = {key: _inherited(notes, key, replaced, change, before) for key in change.sections}
    idle = {key: SectionNotes(serials=notes[key].serials) for key in replaced if change.sections}
    return notes | idle | made


def _inherited(
    notes: dict[str, SectionNotes],
    section_id: str,
    replaced: list[str],
    change: ev.SectionsRelaid,
    before: State,
) -> SectionNotes:
    layout, current = before.layout(section_id), change.sections[section_id]
    forebears = [key for key in replaced if before.layout(key).shares_track(layout)]
    upkeep: dict[str, Upkeep] = {}
    known_to: dict[str, tuple[Condition, ...]] = {}
    for key in forebears:
        was = before.section(key)
        for old in (each for each in was.on_the_line if lying_in(layout, each)):
            if kept := notes[key].upkeep.get(str(old.danger)):
                upkeep |= {str(each.danger): kept for each in _heirs(was, old, current)}
        for train, known in notes[key].known_to.items():
            parts = filter(None, (lying_in(layout, each) for each in known))
            known_to[train] = (*known_to.get(train, ()), *parts)
    lasts = (last for key in forebears if (last := notes[key].last_train))
    return SectionNotes(
        last_train=max(lasts, key=lambda each: each.when, default=None),
        upkeep=upkeep,
        known_to=known_to,
        serials=notes.get(section_id, SectionNotes()).serials,
        missing_tickets=tuple(
            dict.fromkeys(said for key in forebears for said in notes[key].missing_tickets)
        ),
    )


def _heirs(was: SectionState, old: Condition, now: SectionState) -> Iterator[Condition]:
    """It may have been renamed, cut short, or made one with another."""
    name, own_names = dict(was.own_names).get(old.danger, old.name), dict(now.own_names)
    for each in now.on_the_line:
        same = (each.kind, own_names.get(each.danger, each.name)) == (old.kind, name)
        if same and (not old.kms or each.reaches(old.kms[0], old.kms[-1])):
            yield each
