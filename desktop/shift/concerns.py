"""Whatever is abnormal on some lines, and what stands there, as a relief must be told it."""

from collections.abc import Iterator
from datetime import datetime, timedelta
from enum import StrEnum
from functools import partial
from typing import NamedTuple

from desktop.desk.notes import undelivered
from desktop.desk.notes.upkeep import POSSESSION
from desktop.desk.situation import Contact, Situation
from desktop.desk.wording import conditions, status
from desktop.desk.wording.dangers import not_yet_told, sharing_a_block
from desktop.desk.wording.make_up import parts_of
from desktop.files.settings import Settings
from desktop.rules.common.closed_stations import stands_inside
from desktop.rules.hazards import Danger, Hazard
from desktop.rules.state import Occupant, Stray, Train, Working
from desktop.rules.view import SectionView
from desktop.rules.words import capitalised, form_name, listed
from desktop.views.picture.whole import trains_by_place


class Topic(StrEnum):
    IN_DOUBT = "IN DOUBT"
    DANGER = "Danger"
    LOST = "Lost"
    NOTES = "Notes"
    TRAIN = "Train"
    WORKING = "Working"
    POSSESSION = "Possession"
    TOKEN = "Token"
    FAULT = "Fault"
    BLOCK_POST = "Block post"
    WORKSITE = "Worksite"
    CONDITION = "Condition"
    RESTRAINT = "Restraint"
    NEXT_TRAIN = "Next train"
    HALF_DONE = "Half done"


_GRAVE = (Topic.IN_DOUBT, Topic.DANGER, Topic.LOST)
_CONTROL, _AT_ONCE, _BEFORE_THE_NEXT = "You", "At once", "Before the next train"


class FollowUp(NamedTuple):
    what: str
    who: str = _CONTROL
    by: str = _AT_ONCE

    def __str__(self) -> str:
        return f"{self.what} {self.who}; {self.by[:1].lower()}{self.by[1:]}."


class Concern(NamedTuple):
    """Something abnormal, which the incoming controller acknowledges by itself."""

    where: str
    topic: Topic
    text: str
    next: FollowUp | None = None

    @property
    def grave(self) -> bool:
        return self.topic in _GRAVE


_Found = tuple[Topic, str, FollowUp]


def concerns(situation: Situation, lines: list[str]) -> list[Concern]:
    """The gravest first."""
    found = [
        Concern(section.layout.title, *each)
        for section in situation.worked()
        if section.layout.line in lines
        for finder in (_dangers, _trains, _working, _tokens, _on_the_line)
        for each in finder(situation, section)
    ]
    network = situation.network
    for train in situation.state.trains.values():
        if train.restraint and _on_lines(situation, train.at, lines):
            text = f"{train.id} is held by {form_name(train.restraint)}."
            lift = FollowUp("Keep it in force, and then lift it.", by="Once its reason has gone")
            inside = situation.state.movement_of(train.id)
            where = network.name_of(train.at) or (
                network.sections[inside[0]].title if inside else "In a section"
            )
            found.append(Concern(where, Topic.RESTRAINT, text, lift))
    order = list(dict.fromkeys(each.where for each in found))
    found.sort(key=lambda each: order.index(each.where))
    return sorted(found, key=lambda each: (each.topic != Topic.IN_DOUBT, not each.grave))


def standing(situation: Situation, lines: list[str]) -> list[str]:
    """The trains and staffs that are at rest."""
    named = partial(_standing, situation)
    trains = [
        f"At {situation.network.name_of(place)}: {', '.join(map(named, filter(None, roads)))}."
        for place, roads in trains_by_place(situation).items()
        if place and _on_lines(situation, place, lines)
    ]
    staffs = _loose_staffs(situation, lines)
    return [" ".join(trains), *staffs] if trains else staffs


def _standing(situation: Situation, train: Train) -> str:
    if situation.state.doubting(train.id):
        return f"{train.id} (IN DOUBT: it may not be there)"
    return f"{train.id} (with {parts_of(train)})" if train.parts else train.id


def whom_to_ring(situation: Situation, lines: list[str]) -> list[str]:
    """At the ends of each section that is not at rest."""
    worked = (each.layout for each in situation.worked() if each.layout.line in lines)
    places = {end.place.id: end.place for each in worked for end in (each.first, each.second)}
    found = []
    for place in places.values():
        known = (situation.contact_at(place.id, place), Contact(place.contact, place.phone))
        said = dict.fromkeys(" ".join(filter(None, each)) for each in known if any(each))
        found.append(f"{place.name}: {', '.join(said) or 'no number recorded'}.")
    return found


def _loose_staffs(situation: Situation, lines: list[str]) -> list[str]:
    """Nothing is abnormal about which end one lies at, but the next train depends on it."""
    layouts = (each for each in situation.network.sections.values() if each.line in lines)
    sections = (situation.view(each.id) for each in layouts if each.book.loose)
    return [
        f"{each.layout.title}: {each.token_sentence(token.item)}"
        for each in sections
        for token in each.current.tokens
        if each.put_away(token)
    ]


def _on_lines(situation: Situation, place: str, lines: list[str]) -> bool:
    """A train in a section has no place, and is taken to matter to everyone."""
    return not place or any(each.line in lines for each in situation.network.sections_at[place])


def _dated(situation: Situation, lead: str, when: datetime | None) -> str:
    return f" {lead} {situation.times.brief(when)}." if when else ""


def _by(situation: Situation, since: datetime | None, minutes: float = 0) -> str:
    due = since and since + timedelta(minutes=minutes)
    return f"By {situation.times.brief(due)}" if due else "No time was set"


def _dangers(situation: Situation, section: SectionView) -> Iterator[_Found]:
    stock = FollowUp("Stop every train in it. Ring both ends, and take stock of what is where.")
    for reason in status.doubt_reasons(section):
        yield Topic.IN_DOUBT, f"{reason} Nothing may be granted until stock is taken.", stock
    inside = [each.train for each in section.current.occupants if not each.rear_of]
    doubted = {each.train: None for doubt in section.current.doubts for each in doubt.trains}
    for name in (each for each in doubted if each not in inside):
        others = f", with {listed(inside)}" if inside else ""
        find = FollowUp(f"Ring {status.contact(situation, name)}, stop it, and ask where it is.")
        yield Topic.DANGER, f"{name} is not accounted for, and may be in the section{others}.", find
    for each in sharing_a_block(section):
        yield Topic.DANGER, each, FollowUp("Stop each train, and find out where it is.")
    for name, news in not_yet_told(section).items():
        warn = FollowUp(f"Ring {status.contact(situation, name)}, and record the warning.")
        yield Topic.DANGER, f"{name} has not been told of {news}.", warn
    for each in status.line_warnings(section):
        yield Topic.DANGER, each, FollowUp("Let no train in until it is put right.")
    for each in situation.notes(section.layout.id).missing_tickets:
        yield Topic.LOST, each, FollowUp("Ask the stationmaster why, and take stock.")


def _trains(situation: Situation, section: SectionView) -> Iterator[_Found]:
    for train in section.current.occupants:
        danger = isinstance(train, Stray) or train.failed or train.tail_missed_at
        crew = "none" if train.rear_of else status.crew(situation, train.train)
        heard = _dated(situation, "Last reported", situation.ledger.reported.get(train.train))
        text = f"{status.whereabouts(section, train)}{heard} Crew: {crew}."
        if section.state.last_known(train.train).restraint:
            text += " It has been told to stand."
        if awaited := situation.notes(section.layout.id).undelivered.get(train.train):
            text += f" {undelivered.in_words(train.train, awaited)}"
        topic = Topic.DANGER if danger else Topic.TRAIN
        yield topic, text, _next_for(situation, section, train)
    for standing in section.at_closed_stations:
        onward = FollowUp("Authorise it onward, or open the station.", by=_BEFORE_THE_NEXT)
        yield Topic.TRAIN, stands_inside(section, standing.id, standing.at), onward


def _next_for(situation: Situation, section: SectionView, train: Occupant) -> FollowUp:
    limits, heard = Settings(), situation.ledger.reported.get(train.train)
    driver = f"Driver of {train.train}"
    if train.failed:
        sent = [each.train for each in section.current.movements if each.assisting == train.train]
        if sent:
            return FollowUp("Stay still until it is reached.", driver, f"Until {sent[0]} comes")
        return FollowUp("Have it secured, and send a train to assist it.")
    if isinstance(train, Stray):
        return FollowUp("Reach the driver, stop it, and get it out of the section.")
    if train.tail_missed_at:
        return FollowUp("Ring the driver, and have its last vehicle checked.")
    if train.outdated and not train.departed:
        return FollowUp("Ring the driver, cancel its authority, and issue another.")
    if section.current.doubts or section.state.last_known(train.train).restraint:
        return FollowUp("Stand still, and say where.", driver, "Until you say")
    if not train.departed and train.train in situation.notes(section.layout.id).undelivered:
        return FollowUp("Get the form to the driver, and have it read.", by="Before it leaves")
    if train.needs_read_back:
        by = _by(situation, heard, limits.read_back_minutes)
        return FollowUp("Read the authority back.", driver, by)
    if not train.departed:
        return FollowUp("Report entering the section.", driver, "On leaving")
    site = section.next_boundary(train) if not train.assistant else ""
    report = f"beyond {section.name(site)}" if site else f"at {section.name(train.bound_for)}"
    by = _by(situation, heard, limits.overdue_minutes)
    return FollowUp(f"Report complete {report}, or you ring them.", driver, by)


def _working(situation: Situation, section: SectionView) -> Iterator[_Found]:
    current, notes = section.current, situation.notes(section.layout.id)
    for place in section.layout.closed_places:
        opening = FollowUp("Open it, with the section clear.", by="Before trains cross there")
        yield Topic.WORKING, f"{place.name} is closed, and its staffs are bound together.", opening
    if current.working is not Working.NORMAL or current.pilot:
        form = f", under Introduction {current.introduction.number}" if current.introduction else ""
        since = "" if current.pilot else _dated(situation, "Since", notes.working_since)
        end = FollowUp("Keep it in force, and then end it.", by="Once its cause is mended")
        if current.working is Working.ENDING:
            end = FollowUp("Get each half home, and have the signals tested.", by=_BEFORE_THE_NEXT)
        yield Topic.WORKING, f"{capitalised(status.working_in_force(section))}{form}.{since}", end
    for fault in status.faults(section):
        mend = FollowUp(
            "Mend it, test it and report.", "Signal maintainer", "Before normal working"
        )
        yield Topic.FAULT, f"{capitalised(fault)}.", mend
    for post in current.posts:
        report = FollowUp("Report each train complete.", "Handsignaller", "As it passes")
        yield Topic.BLOCK_POST, status.post_sentence(section, post), report
    for awaited in current.posts_awaited:
        until = "has been removed" if section.post(awaited) else "is ready"
        text = f"Nothing may enter until the post at {section.name(awaited)} {until}."
        yield Topic.BLOCK_POST, text, FollowUp("Report that.", "Handsignaller", _BEFORE_THE_NEXT)
    if current.speak_directly:
        text = f"Speak to the next driver directly, because {current.speak_directly}."
        yield Topic.NEXT_TRAIN, text, FollowUp("Ring that driver.", by=_BEFORE_THE_NEXT)
    for underway in notes.underway:
        finish = FollowUp("Carry on with it, or abandon it.", by=_BEFORE_THE_NEXT)
        yield Topic.HALF_DONE, f"{underway.title}: begun and not finished.", finish


def _tokens(situation: Situation, section: SectionView) -> Iterator[_Found]:
    notes = situation.notes(section.layout.id)
    for token in (each for each in section.current.tokens if not section.put_away(each)):
        moved, holder = notes.tokens_moved.get(token.item), notes.holders.get(token.item)
        text = section.token_sentence(token.item) + _dated(situation, "Since", moved)
        text += f" With {holder}." if holder else ""
        text += f" To be left: {notes.left_in}." if notes.left_in and not token.train else ""
        if token in section.lost:
            tell = FollowUp(f"Tell the {section.words.manager}, and have it searched for.")
            yield Topic.LOST, text, tell
        elif token.bound_for:
            by = _by(situation, moved, Settings().on_road_minutes)
            yield Topic.TOKEN, text, FollowUp("Report it handed over.", "Its carrier", by)
        elif token.train:
            yield (
                Topic.TOKEN,
                text,
                FollowUp("Hand it in.", f"Driver of {token.train}", "On arrival"),
            )
        else:
            yield Topic.TOKEN, text, FollowUp("Keep it safe.", "Its holder", "Until you say")
    for item in section.current.renewed:
        text = f"The original of {section.token_name(item)} is missing, and has been renewed."
        yield Topic.LOST, text, FollowUp("Have the original locked away.", by="If it is found")


def _on_the_line(situation: Situation, section: SectionView) -> Iterator[_Found]:
    current = section.current

    def by(danger: Danger) -> str:
        upkeep = conditions.upkeep_of(situation, section, danger)
        return _by(situation, upkeep.due if upkeep else None)

    if current.possession:
        upkeep = conditions.looked_after(situation, section, POSSESSION)
        text = f"Under possession, held by {current.possession}. {upkeep}".strip()
        give_up = FollowUp("Give it up, or ask for longer.", current.possession, by(POSSESSION))
        yield Topic.POSSESSION, text, give_up
    for each in section.on_the_line_from():
        topic = Topic.WORKSITE if each.kind is Hazard.WORKSITE else Topic.CONDITION
        review = FollowUp("Ask whether it still stands.", by=by(each.danger))
        yield topic, conditions.in_full(situation, section, each), review
