"""Choosing a timetable for a day, and changing one train of it."""

from datetime import date, datetime

from desktop.desk.body import (
    Amendment,
    Body,
    EntryKind,
    LocalWorkingDeclared,
    TimetableAdopted,
    TimetableAmended,
)
from desktop.desk.desk import Actor
from desktop.desk.drafting import EntryDraft
from desktop.desk.permissions import check_role
from desktop.desk.situation import Situation
from desktop.desk.timetabling import adoption_for
from desktop.railway.timetable.checks import check_timetable, fault_in
from desktop.railway.timetable.journeys import Routes
from desktop.railway.timetable.timetable import Timetable, hhmm
from desktop.record.entry import Entry
from desktop.rules.refusal import Refusal
from desktop.rules.words import counted


def adopt(actor: Actor, timetable: Timetable, day: date, *, daily: bool) -> Entry:
    def compose(situation: Situation, _: datetime) -> EntryDraft:
        check_role(situation, actor.name)
        check_timetable(timetable, Routes(situation.network.all_open), timetable.name)
        days = f"{'from' if daily else 'for'} {day:%Y-%m-%d}"
        count = len(timetable.trains)
        text = f"Timetable {days}: {timetable.name}, {counted(count, 'train')}."
        declared = (LocalWorkingDeclared(),) if timetable.closures else ()
        body = Body(events=(TimetableAdopted(timetable, day, daily), *declared))
        return EntryDraft(EntryKind.TIMETABLE, text, body)

    return actor.commit(compose, about=("timetable", timetable.name, day, daily))


def amend(
    actor: Actor, day: date, train_id: str, amendment: Amendment, seen: Situation | None = None
) -> Entry:
    """An amendment states the whole train, so what was `seen` of that must still hold."""

    def compose(situation: Situation, _: datetime) -> EntryDraft:
        check_role(situation, actor.name)
        if seen and _booking(seen, day, train_id) != _booking(situation, day, train_id):
            message = f"The timetable of {train_id[:40]} has just been changed at another desk."
            raise Refusal("G0", message, "Look at it again.")
        if amendment.train and (cause := fault_in(amendment.train, Routes(situation.network))):
            raise Refusal("G0", f"{train_id[:40]}: {cause}.")
        text = f"Timetable for {day:%Y-%m-%d}: {train_id} {in_words(situation, amendment)}."
        body = Body(events=(TimetableAmended(day, train_id, amendment),))
        return EntryDraft(EntryKind.AMEND_TIMETABLE, text, body, train=train_id)

    return actor.commit(compose, about=("amendment", day, train_id, amendment))


def _booking(situation: Situation, day: date, train_id: str) -> object:
    return adoption_for(situation, day), situation.ledger.amendments.get(day, {}).get(train_id)


def in_words(situation: Situation, amendment: Amendment) -> str:
    if (train := amendment.train) is None:
        return "is cancelled"
    if amendment.late:
        return f"is expected to run {amendment.late} min late"
    start, end = (situation.network.name_of(train.calls[each].at) for each in (0, -1))
    return f"runs from {start} at {hhmm(train.leaves)} to {end} at {hhmm(train.calls[-1].times[0])}"
