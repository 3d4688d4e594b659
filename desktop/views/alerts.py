"""What the banner says: bad news until it is dealt with, and reminders that clear nothing."""

from collections.abc import Iterator
from datetime import datetime, timedelta
from enum import IntEnum
from functools import partial
from operator import attrgetter
from typing import NamedTuple

from desktop.desk.body import Undelivered
from desktop.desk.clock import duration
from desktop.desk.notes import undelivered
from desktop.desk.notes.upkeep import POSSESSION
from desktop.desk.situation import Situation
from desktop.desk.wording import conditions
from desktop.desk.wording.conditions import in_brief
from desktop.desk.wording.dangers import not_yet_told, sharing_a_block
from desktop.desk.wording.status import contact, doubt_reasons, line_warnings, position, summary
from desktop.files.settings import Settings
from desktop.rules.common.positions import outside_its_blocks
from desktop.rules.hazards import Hazard
from desktop.rules.state import Authority, Movement, Occupant, Stray, Token, Whereabouts, Working
from desktop.rules.view import SectionView
from desktop.rules.words import capitalised, condition_name, counted, listed
from desktop.views.by_section import BySection

_ALL_NORMAL = (
    "No alerts. Positions are reported, not detected.   Red: occupied  ·  Blue, dashed: "
    "authorised  ·  Amber: special working  ·  Violet: work on track"
)


SHOW_THE_SHEET, SHOW_THE_KEPT_SHEET = ":fallback", ":kept"
CATCH_UP, AFTER_A_RESTORE = ":catch-up", ":restored"
"""What a line of the banner leads to, in place of a section."""
_CLOCKS_DISAGREE = timedelta(minutes=2)
_IN_THE_FUTURE = "its last report is timed in the future, so some desk’s clock is wrong."


class Urgency(IntEnum):
    DANGER = 0
    FAULT = 1
    REMINDER = 2


class Alert(NamedTuple):
    urgency: Urgency
    section: str
    text: str
    call: str = ""
    """Who must be rung now. It outlasts changes of wording, and makes a lesser alert sound."""


class _ReminderLimits(NamedTuple):
    """How old each kind of report may be."""

    running: timedelta
    read_back: timedelta
    on_road: timedelta


def alerts(
    situation: Situation,
    now: datetime,
    settings: Settings,
    *,
    attended: bool = True,
    known: BySection[Alert] | None = None,
) -> list[Alert]:
    """The most urgent first. None is stored, so none outlasts its cause."""
    minutes = settings.overdue_minutes, settings.read_back_minutes, settings.on_road_minutes
    limits = _ReminderLimits(*(timedelta(minutes=each) for each in minutes))
    found: list[Alert] = []
    if successor := situation.moved_to:
        text = f"This record has moved to {successor}. What is shown here is out of date."
        found.append(Alert(Urgency.DANGER, "", text))
    elif not attended and (state_of_things := in_force(situation)):
        text = f"Nobody is signed in at this desk. {state_of_things}"
        found.append(Alert(Urgency.FAULT, "", text))
    found += (known or BySection()).gather(
        situation.state, partial(_in_section, situation, now, limits)
    )
    return sorted(found, key=attrgetter("urgency"))


def _in_section(
    situation: Situation, now: datetime, limits: _ReminderLimits, section_id: str
) -> list[Alert]:
    section = situation.view(section_id)
    about_trains = {
        each: _train_reminder(situation, each, now, limits) for each in section.current.movements
    }
    overdue = [
        Alert(Urgency.REMINDER, section_id, f"{section.layout.title}: {text}", each.train)
        for each, text in about_trains.items()
        if text and each.departed
    ]
    awaited = situation.notes(section_id).undelivered
    reminders = [
        _form_reminder(each.train, awaited.get(each.train), now, limits) or text
        for each, text in about_trains.items()
        if not each.departed
    ]
    reminders += [
        _road_reminder(situation, section_id, each, now, limits)
        for each in section.current.tokens
        if each.bound_for
    ]
    reminders += _past_their_time(situation, section, now)
    missing = situation.notes(section_id).missing_tickets
    reminders += (f"{each} Find out why, and take stock." for each in missing)
    said = [
        *((Urgency.REMINDER, text) for text in reminders if text),
        *_bad_news(situation, section),
    ]
    title = section.layout.title
    return overdue + [Alert(urgency, section_id, f"{title}: {text}") for urgency, text in said]


def when_calm(situation: Situation) -> str:
    """What the banner says when there is no alarm."""
    if state_of_things := in_force(situation):
        return f"In force: {state_of_things}"
    return _ALL_NORMAL


def in_force(situation: Situation) -> str:
    """One section that is not at rest, special working before trains, and how many more are."""
    special, occupied, worked_on = [], [], []
    for section_id, current in situation.state.sections.items():
        if (
            current.working is not Working.NORMAL
            or current.pilot
            or current.possession
            or current.failed_signals
            or current.untested
            or current.doubts
            or _token_astray(situation, section_id)
        ):
            special.append(section_id)
        elif not current.clear or situation.view(section_id).at_closed_stations:
            occupied.append(section_id)
        elif current.on_the_line or situation.state.layout(section_id).parts:
            worked_on.append(section_id)
    if not (every := special + occupied + worked_on):
        return ""
    section = situation.view(every[0])
    more = f" And {counted(len(every) - 1, 'more section')}." if every[1:] else ""
    return f"{section.layout.title}: {' '.join([summary(section), *in_brief(section)])}{more}"


def _token_astray(situation: Situation, section_id: str) -> bool:
    out = [
        t
        for t in situation.state.sections[section_id].tokens
        if t.whereabouts is not Whereabouts.IN_LOCK
    ]
    return bool(out) and not all(map(situation.view(section_id).put_away, out))


def _bad_news(situation: Situation, section: SectionView) -> Iterator[tuple[Urgency, str]]:
    current = section.current
    present = [each.train for each in current.occupants if not each.rear_of]

    def at_risk(besides: str = "") -> str:
        others = [contact(situation, train) for train in present if train != besides]
        return f" At risk: {listed(others)}." if others else ""

    if reasons := doubt_reasons(section):
        more = f" And {len(reasons) - 1} more." if reasons[1:] else ""
        yield Urgency.DANGER, f"IN DOUBT. {reasons[0]}{more} Take stock.{at_risk()}"
    yield from ((Urgency.DANGER, each) for each in sharing_a_block(section))
    for train in current.occupants:
        if news := _news_of(situation, section, train):
            yield Urgency.DANGER, f"{news}{at_risk(train.train)}"
    for warning in line_warnings(section):
        yield Urgency.DANGER if present else Urgency.FAULT, f"{warning}{at_risk()}"
    if untold := not_yet_told(section):
        said = (
            f"{contact(situation, name)} has not been told of {news}."
            for name, news in untold.items()
        )
        yield Urgency.FAULT, " ".join(said)
    for each in current.movements:
        if each.outdated and not (each.departed or each.needs_read_back):
            holder = f"{contact(situation, each.train)} holds an authority that is out of date"
            yield Urgency.FAULT, f"{holder}: {each.outdated}. Call the driver, and cancel it."
    for token in section.lost:
        yield Urgency.FAULT, section.token_sentence(token.item)
    # A failed signal has been dealt with once some other way of working has taken its place.
    if current.working is Working.NORMAL and not current.possession:
        passed = {each.origin for each in current.movements if each.authority is Authority.APA}
        for end in sorted(current.failed_signals - passed):
            signal = section.layout.end(end).signal
            yield Urgency.FAULT, f"Signal {signal} at {section.name(end)} has failed."


def _news_of(situation: Situation, section: SectionView, train: Occupant) -> str:
    if not (isinstance(train, Stray) or train.failed or train.tail_missed_at):
        return ""
    who = f"The rear of {train.rear_of}" if train.rear_of else contact(situation, train.train)
    if isinstance(train, Stray) and train.stood_at:
        return f"{who} has FAILED at {section.name(train.stood_at)}, which is closed."
    if isinstance(train, Stray):
        state = (
            "has DIVIDED, and " if train.divided else ("has failed, and " if train.failed else "")
        )
        return f"{who} {state}is, or may be, in the section WITHOUT AUTHORITY."
    if train.rear_of:
        return f"{who} has been LEFT in the section, {position(section, train)}."
    if train.failed:
        state = "DIVIDED" if train.divided else "FAILED"
        stands = "" if train.km is None else f", at {section.distance(train.km)}"
        if outside_its_blocks(section, train):
            stands += ", which is outside the blocks that it holds"
        return f"{who} has {state} in the section{stands}."
    site = section.name(train.tail_missed_at)
    return f"{who} passed {site} with NO TAIL MARKER. Call the driver: it may have divided."


def _train_reminder(
    situation: Situation, movement: Movement, now: datetime, limits: _ReminderLimits
) -> str:
    age = now - situation.ledger.reported.get(movement.train, now)
    if age < -_CLOCKS_DISAGREE and (movement.departed or movement.needs_read_back):
        return f"{movement.train} may be overdue: {_IN_THE_FUTURE} Call the driver."
    if movement.departed and not movement.failed and age >= limits.running:
        train = contact(situation, movement.train)
        return f"{train} is overdue: no report for {duration(age)}. Call the driver."
    if movement.needs_read_back and age >= limits.read_back:
        return f"{movement.train} has not read back after {duration(age)}. Ask again, or cancel."
    return ""


def _form_reminder(
    train: str, awaited: Undelivered | None, now: datetime, limits: _ReminderLimits
) -> str:
    if awaited is None or now - awaited.issued < limits.read_back:
        return ""
    age = duration(now - awaited.issued)
    return f"{undelivered.in_words(train, awaited)} It was issued {age} ago: chase it, or cancel."


def _past_their_time(situation: Situation, section: SectionView, now: datetime) -> Iterator[str]:
    """Nothing lapses by itself (C1)."""
    for danger in conditions.overdue(situation, section, now):
        upkeep = conditions.upkeep_of(situation, section, danger)
        if upkeep and upkeep.due and danger.kind in (Hazard.WORKSITE, Hazard.POSSESSION):
            work = "the possession" if danger == POSSESSION else condition_name(danger)
            finish, who = situation.times.brief(upkeep.due), upkeep.contact or "whoever has it"
            yield f"{capitalised(work)} was to finish at {finish}. Call {who}."
        else:
            yield f"{capitalised(condition_name(danger))} is due for review. Ask whether it stands."


def _road_reminder(
    situation: Situation, section_id: str, token: Token, now: datetime, limits: _ReminderLimits
) -> str:
    age = now - situation.notes(section_id).tokens_moved.get(token.item, now)
    if token.whereabouts is Whereabouts.ON_ROAD and age < -_CLOCKS_DISAGREE:
        where = situation.view(section_id).token_sentence(token.item)
        return f"{where} It may be overdue: {_IN_THE_FUTURE}"
    if token.whereabouts is Whereabouts.ON_ROAD and age >= limits.on_road:
        where = situation.view(section_id).token_sentence(token.item)
        return f"{where} It left {duration(age)} ago. Call whoever has it."
    return ""
