"""What can be entered from a paper register, and the columns that each needs.

It is every action of the section's book, whether or not the rules would now allow it.
"""

from collections.abc import Iterator
from datetime import datetime, timedelta
from typing import Any

import msgspec

from desktop.desk.catching_up import PaperLine
from desktop.desk.clock import time_typed
from desktop.railway.tokens import STAFF, TICKET
from desktop.rules import actions as act
from desktop.rules.attempts import in_general
from desktop.rules.common.conditions import must_be_read_back
from desktop.rules.decide import actions_in, authorities_in
from desktop.rules.naming import known_as
from desktop.rules.state import Authority, Duty, Movement
from desktop.rules.view import SectionView
from desktop.rules.words import capitalised
from desktop.rules.wrong.stock_tokens import token_sets
from desktop.workflows.common.arrivals import tokens_next_door
from desktop.workflows.procedure import Ask, Job, Options

WENT_IN = "went-in"
"""One line of a register: the authority, its read-back and the departure."""
_FIRST: tuple[type[act.Action], ...] = (
    act.Arrive,
    act.Pass,
    act.Authorise,
    act.ReadBack,
    act.Depart,
    act.Cancel,
)
_AT_THE_DESK: tuple[type[act.Action], ...] = (
    act.EntryAction,
    act.Rename,
    act.TakeStock,
    act.ReportDeparture,
)
"""These have wizards, which need what the record holds. On paper, the last is `WENT_IN`."""
_CROSSINGS = (act.FailCrossing, act.RepairCrossing)
_NOTHING = "nothing"
_YES_OR_NO = ("divided", "renewed", "damaged", "at_stop", "behind", "published")
_LABELS = {
    "train": "Train",
    "from": "From",
    "next_from": "The next train is from",
    "with": "On",
    "item": "Token",
    "at": "At",
    "to": "To",
    "as": "Its new number",
    "carry": "Also carrying",
    "handed_in": "It handed in",
    "portion": "How much of it",
    "divided": "It has divided",
    "renewed": "It is a new one",
    "damaged": "It is damaged, not lost",
    "tail_marker": "Its tail marker",
    "at_stop": "The signal was at Stop",
    "behind": "The danger was behind it",
    "beyond": "It overran",
    "bringing": "Bringing (with commas)",
    "duty": "Whose job",
    "assisting": "To assist",
    "caution": "Caution",
    "facing_points": "Facing points",
    "instructions": "Instructions",
    "km": "Where",
    "to_km": "As far as",
    "speed": "Speed",
    "landmark": "Landmark",
    "lie": "How they lie",
    "published": "It is published",
    "until": "Expected to finish",
    "title": "What was done",
    "name": "Name",
    "holder": "Held by",
    "approved_by": "Approved by",
    "reason": "Reason",
}
_IF_NOT_SAID = {
    "to": "The other end",
    "carry": "Nothing",
    "portion": "All of it",
    "tail_marker": "It was seen",
    "beyond": "No station",
    **dict.fromkeys(_YES_OR_NO, "No"),
    "from": "Either end",
    "next_from": "Not said",
}
_ONLY_WITH = {"assisting": Authority.ASSIST, "approved_by": Authority.SPECIAL}


def kinds_of_line(section: SectionView) -> Options:
    left_out = _AT_THE_DESK if section.layout.detail.level_crossings else _AT_THE_DESK + _CROSSINGS
    rest = (each for each in actions_in(section) if not issubclass(each, left_out))
    kinds = dict.fromkeys([*_FIRST, *sorted(rest, key=lambda each: in_general(each, section))])
    went_in = (WENT_IN, "A train was authorised, read back and went in")
    return [went_in, *((each.do, capitalised(in_general(each, section))) for each in kinds)]


def columns(job: Job, kind: str) -> list[Ask]:
    action = act.Authorise if kind == WENT_IN else act.ACTIONS[kind]
    fields = {each.encode_name: each for each in msgspec.structs.fields(action)}
    keys = [key for key in _LABELS if key in fields and _applies(job, action, key)]
    asks = [_column(job, action, key, needed=fields[key].required) for key in keys]
    if kind == WENT_IN:
        asks.append(job.text("left", "It left at, if later (HH:MM)"))
    if issubclass(action, act.WITH_FORMS):
        asks.append(job.text("numbers", "Paper form numbers, any notice’s first"))
    return [*asks, job.text("remarks", "Remarks")]


def paper_lines(job: Job, kind: str, happened: datetime) -> list[PaperLine]:
    """Raises ValueError, with what to say, until the answers make an entry."""
    asks = {each.key: each for each in columns(job, kind)}
    for ask in asks.values():
        if not ask.answered:
            raise ValueError(f"Still to answer: {ask.label}")
    left, numbers = (asks.pop(key).value if key in asks else "" for key in ("left", "numbers"))
    fields = {key: _value(ask) for key, ask in asks.items() if ask.value.strip()}
    here, wanted = job.section_id, act.Authorise if kind == WENT_IN else act.ACTIONS[kind]
    action = msgspec.convert({"section": here, **fields}, wanted)
    lines = [PaperLine(action, happened, tuple(numbers.replace(",", " ").split()))]
    if kind == WENT_IN and isinstance(action, act.Authorise):
        times = job.situation.times
        went = time_typed(left, times, happened + timedelta(hours=12)) or happened
        if went < happened:
            raise ValueError("It cannot have left before it was authorised.")
        held = job.section.movement(known_as(job.situation.state.trains, action.train))
        if (
            held
            and not held.departed
            and (held.origin, held.authority) == (action.origin, action.authority)
        ):
            lines = []  # It was given its authority just before the computer stopped.
        cautioned = action.caution or action.facing_points or action.instructions
        if action.authority is not Authority.SIGNAL or cautioned or must_be_read_back(job.section):
            lines.append(
                PaperLine(act.ReadBack(action.train, section=here), happened, implied=True)
            )
        lines.append(PaperLine(act.Depart(action.train, section=here), went))
    return lines


def _applies(job: Job, action: type[act.Action], key: str) -> bool:
    if action is act.Authorise:
        return key != "reason" and _ONLY_WITH.get(key, job["with"]) == job["with"]
    if issubclass(action, act.LockAction):
        return key != ("item" if job.section.book.has_halves else "at")
    return True


def _column(job: Job, action: type[act.Action], key: str, *, needed: bool) -> Ask:
    label = _LABELS[key]
    if key in ("km", "to_km", "speed"):
        return job.figure(key, label, "speed" if key == "speed" else "distance", needed=needed)
    if key == "name" and action in _CROSSINGS:
        crossings = job.section.layout.detail.level_crossings
        return job.choice(key, "Level crossing", [(each.name, each.name) for each in crossings])
    if key in ("train", "as") or (key == "to" and action is act.Couple):
        return job.text(key, label, needed=needed)._replace(kind="train")
    # The desk knows neither where a train with no authority came out, nor what it had.
    astray = action is act.Arrive and job.section.movement(job["train"]) is None
    needed |= key in ("at", "item") and issubclass(action, act.LockAction)
    needed |= astray and key in ("at", "handed_in")
    if options := list(_options(job.section, key)):
        usual = [] if needed else [("", _IF_NOT_SAID.get(key, "As the desk expects"))]
        return job.choice(key, label, [*usual, *options], None if needed else "")
    return job.text(key, label, needed=needed)


def _options(section: SectionView, key: str) -> Iterator[tuple[str, str]]:
    layout = section.layout
    tokens = list(dict.fromkeys([STAFF, *(item for way in token_sets(section) for item in way)]))
    if key in ("at", "from", "to", "next_from"):
        sites = [each.id for each in layout.sites] if key == "at" else []
        yield from ((each, section.name(each)) for each in dict.fromkeys((*layout.stops, *sites)))
    elif key == "with":
        for each in (*authorities_in(section), Authority.ASSIST):
            yield each, capitalised(section.authority_name(Movement("", "", "", each)))
    elif key in ("item", "carry", "handed_in"):
        if key == "handed_in":
            yield _NOTHING, "No token"
        yield from ((each, capitalised(section.token_name(each))) for each in tokens)
        if key == "handed_in" and TICKET in tokens:
            yield f"{STAFF} {TICKET}", "Both"
        if key == "handed_in":
            yield from (
                (each, capitalised(section.token_name(each))) for each in tokens_next_door(section)
            )
    elif key == "portion":
        yield "front", "Only the front portion"
    elif key in _YES_OR_NO:
        yield "yes", "Yes"
    elif key == "tail_marker":
        yield "no", "It was NOT seen"
    elif key == "beyond":
        yield from ((each, section.name(each)) for each in layout.ends)
    elif key == "duty":
        yield from ((each, capitalised(each)) for each in Duty)


def _value(ask: Ask) -> Any:
    if ask.kind in ("distance", "speed"):
        return ask.number
    if ask.key == "handed_in":
        return [each for each in ask.value.split() if each != _NOTHING]
    if ask.key in ("beyond", "bringing"):
        return [each.strip() for each in ask.value.split(",") if each.strip()]
    return ask.value == "yes" if ask.key in (*_YES_OR_NO, "tail_marker") else ask.value.strip()
