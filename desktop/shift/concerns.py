"""Whatever is abnormal on some lines, and what stands there, as a relief must be told it."""

from collections.abc import Iterator
from datetime import datetime
from enum import StrEnum
from typing import NamedTuple

from desktop.desk.situation import Situation
from desktop.desk.upkeep import POSSESSION
from desktop.desk.wording import conditions, status
from desktop.desk.wording.dangers import not_yet_told, sharing_a_block
from desktop.desk.wording.make_up import parts_of
from desktop.rules.common.closed_stations import stands_inside
from desktop.rules.hazards import Hazard
from desktop.rules.state import Stray, Train, Working
from desktop.rules.view import SectionView
from desktop.rules.words import capitalised, form_name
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


class Concern(NamedTuple):
    """Something abnormal, which the incoming controller acknowledges by itself."""

    where: str
    topic: Topic
    text: str


def concerns(situation: Situation, lines: list[str]) -> list[Concern]:
    """The gravest first."""
    found = [
        Concern(section.layout.title, topic, text)
        for section in situation.worked()
        if section.layout.line in lines
        for topic, text in _abnormal(situation, section)
    ]
    network = situation.network
    for train in situation.state.trains.values():
        if train.restraint and _on_lines(situation, train.at, lines):
            text = f"{train.id} is held by {form_name(train.restraint)}."
            found.append(
                Concern(network.name_of(train.at) or "In a section", Topic.RESTRAINT, text)
            )
    return sorted(
        found,
        key=lambda each: (
            each.topic != Topic.IN_DOUBT,
            each.topic not in (Topic.DANGER, Topic.LOST),
        ),
    )


def standing(situation: Situation, lines: list[str]) -> list[str]:
    """The trains and staffs that are at rest."""
    trains = [
        f"At {situation.network.name_of(place)}: {', '.join(map(_with_its_parts, trains))}."
        for place, roads in trains_by_place(situation).items()
        for trains in [filter(None, roads)]
        if place and _on_lines(situation, place, lines)
    ]
    staffs = _loose_staffs(situation, lines)
    return [" ".join(trains), *staffs] if trains else staffs


def _with_its_parts(train: Train) -> str:
    return f"{train.id} (with {parts_of(train)})" if train.parts else train.id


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


def _abnormal(situation: Situation, section: SectionView) -> Iterator[tuple[Topic, str]]:
    current, notes = section.current, situation.notes(section.layout.id)

    def dated(lead: str, when: datetime | None) -> str:
        return f" {lead} {situation.times.brief(when)}." if when else ""

    for reason in status.doubt_reasons(section):
        yield Topic.IN_DOUBT, f"{reason} Nothing may be granted until stock is taken."
    yield from ((Topic.DANGER, each) for each in sharing_a_block(section))
    for train in current.occupants:
        danger = isinstance(train, Stray) or train.failed or train.tail_missed_at
        crew = "none" if train.rear_of else status.crew(situation, train.train)
        heard = dated("Last reported", situation.ledger.reported.get(train.train))
        yield (
            Topic.DANGER if danger else Topic.TRAIN,
            f"{status.whereabouts(section, train)}{heard} Crew: {crew}.",
        )
    for standing in section.at_closed_stations:
        yield Topic.TRAIN, stands_inside(section, standing.id, standing.at)
    for place in section.layout.closed_places:
        yield Topic.WORKING, f"{place.name} is closed, and its staffs are bound together."
    yield from ((Topic.LOST, each) for each in notes.missing_tickets)
    for warning in status.line_warnings(section):
        yield Topic.DANGER, warning
    if current.working is not Working.NORMAL or current.pilot:
        form = f", under Introduction {current.introduction.number}" if current.introduction else ""
        since = "" if current.pilot else dated("Since", notes.working_since)
        yield Topic.WORKING, f"{capitalised(status.working_in_force(section))}{form}.{since}"
    if current.possession:
        upkeep = conditions.looked_after(situation, section, POSSESSION)
        yield Topic.POSSESSION, f"Under possession, held by {current.possession}. {upkeep}".strip()
    for token in current.tokens:
        if not section.put_away(token):
            since = dated("Since", notes.tokens_moved.get(token.item))
            if holder := notes.holders.get(token.item):
                since += f" With {holder}."
            yield (
                Topic.LOST if token in section.lost else Topic.TOKEN,
                section.token_sentence(token.item) + since,
            )
    for item in current.renewed:
        yield (
            Topic.LOST,
            f"The original of {section.token_name(item)} is missing, and has been renewed.",
        )
    for fault in status.faults(section):
        yield Topic.FAULT, f"{capitalised(fault)}."
    for post in current.posts:
        yield Topic.BLOCK_POST, status.post_sentence(section, post)
    for awaited in current.posts_awaited:
        until = "has been removed" if section.post(awaited) else "is ready"
        yield (
            Topic.BLOCK_POST,
            f"Nothing may enter until the post at {section.name(awaited)} {until}.",
        )
    for each in current.on_the_line:
        topic = Topic.WORKSITE if each.kind is Hazard.WORKSITE else Topic.CONDITION
        yield topic, conditions.in_full(situation, section, each)
    for name, news in not_yet_told(section).items():
        yield Topic.DANGER, f"{name} has not been told of {news}."
    if current.speak_directly:
        yield (
            Topic.NEXT_TRAIN,
            f"Speak to the next driver directly, because {current.speak_directly}.",
        )
    for underway in notes.underway:
        yield Topic.HALF_DONE, f"{underway.title}: begun and not finished."
