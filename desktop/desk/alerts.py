"""What the banner says: bad news until it is dealt with, and reminders that clear nothing."""

from collections.abc import Iterator
from datetime import datetime, timedelta
from enum import IntEnum
from typing import NamedTuple

from desktop.desk.clock import duration
from desktop.desk.settings import Settings
from desktop.desk.situation import Situation
from desktop.desk.status import contact
from desktop.rules.state import Authority, Whereabouts, Working
from desktop.rules.view import SectionView
from desktop.rules.words import listed


class Urgency(IntEnum):
    DANGER = 0
    FAULT = 1
    REMINDER = 2


class Alert(NamedTuple):
    urgency: Urgency
    section: str
    text: str


def alerts(situation: Situation, now: datetime, settings: Settings) -> list[Alert]:
    """The most urgent first."""
    found: list[Alert] = []
    for section_id, state in situation.state.sections.items():
        if (
            state.clear
            and not state.failed_signals
            and all(t.place and not t.bound_for for t in state.tokens)
        ):
            continue
        section = situation.view(section_id)
        said = [*_bad_news(situation, section)]
        said += [(Urgency.REMINDER, text) for text in _reminders(situation, section, now, settings)]
        found += [
            Alert(urgency, section_id, f"{section.plan.title}: {text}") for urgency, text in said
        ]
    return sorted(found, key=lambda alert: alert.urgency)


def _bad_news(situation: Situation, section: SectionView) -> Iterator[tuple[Urgency, str]]:
    now = section.now
    present = [each.train for each in now.movements] + [each.train for each in now.strays]

    def at_risk(besides: str = "") -> str:
        others = [contact(situation, train) for train in present if train != besides]
        return f" At risk: {listed(others)}." if others else ""

    for stray in now.strays:
        state = "has failed, and is in" if stray.failed else "is, or may be, in"
        train = contact(situation, stray.train)
        yield (
            Urgency.DANGER,
            f"{train} {state} the section WITHOUT AUTHORITY.{at_risk(stray.train)}",
        )
    for movement in now.movements:
        if movement.failed:
            state = "DIVIDED" if movement.divided else "FAILED"
            train = contact(situation, movement.train)
            yield Urgency.DANGER, f"{train} has {state} in the section.{at_risk(movement.train)}"
    for token in section.lost:
        yield Urgency.FAULT, f"{section.token_sentence(token.item)}{at_risk()}"
    # A failed signal has been dealt with once some other way of working has taken its place.
    if now.working is Working.NORMAL and not now.possession:
        for end in sorted(now.failed_signals):
            signal = section.plan.end(end).signal
            yield Urgency.FAULT, f"Signal {signal} at {section.name(end)} has failed.{at_risk()}"


def _reminders(
    situation: Situation, section: SectionView, now: datetime, settings: Settings
) -> Iterator[str]:
    for movement in section.now.movements:
        age = now - situation.ledger.reported.get(movement.train, now)
        running = movement.departed and not movement.failed
        unread = not movement.read_back and movement.authority is not Authority.SIGNAL
        if running and age >= timedelta(minutes=settings.overdue_minutes):
            train = contact(situation, movement.train)
            yield f"{train} is overdue: no report for {duration(age)}. Call the driver."
        if unread and age >= timedelta(minutes=settings.read_back_minutes):
            yield f"{movement.train} has not read back after {duration(age)}. Ask again, or cancel."
    for token in section.now.tokens:
        age = now - situation.notes(section.plan.id).tokens_moved.get(token.item, now)
        on_road = token.whereabouts is Whereabouts.ON_ROAD
        if on_road and age >= timedelta(minutes=settings.on_road_minutes):
            where = section.token_sentence(token.item)
            yield f"{where} It left {duration(age)} ago. Call whoever has it."
