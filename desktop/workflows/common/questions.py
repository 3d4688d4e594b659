"""Open questions, each with the answers that the right one could be confused with."""

from collections.abc import Iterator
from itertools import chain
from operator import ne

from msgspec.structs import replace

from desktop.desk.wording import conditions
from desktop.desk.wording.local import staff_in_words
from desktop.railway.tokens import STAFF, TokenId, half_of, home_of
from desktop.rules.common.briefing import Briefing
from desktop.rules.hazards import Condition
from desktop.rules.state import Movement
from desktop.rules.view import SectionView
from desktop.rules.words import capitalised, listed, without_article
from desktop.workflows.checks import MixUp, Question, Reply

_NOT_THIS_SECTION = (
    "That belongs to {}, and is no authority here. Have it put back, and the right one fetched."
)
_UNSEEN = "Nobody may enter on a token that they have not seen for themselves."
_SOME_OTHER = "Some other train"
_NOT_KNOWN = Reply(
    "They do not know, or nobody has looked",
    "Wait until someone knows.",
    other_entry=False,
    unsure=True,
)


def either(put: str, right: str, wrong: str, means: str) -> Question:
    """For a fact that is so or is not. That nobody has looked is the third possibility."""
    return Question(put, (Reply(right), Reply(wrong, means), _NOT_KNOWN))


def which_token(
    section: SectionView, item: TokenId, put: str = "Read me the markings.", *more: Reply
) -> Question:
    right = _engraving(section, item)
    wrong = {
        _engraving(
            section, other
        ): f"That is {section.token_name(other)}, and {section.token_name(item)} is wanted."
        for other in _other_tokens(section, item)
    }
    for piece in section.layout.parts[:1]:
        unbound = "The staffs have come apart. One alone is no authority for the long section."
        wrong[_engraving(section.neighbour(piece.id), item)] = unbound
    for there, other in _tokens_next_door(section, item):
        wrong.setdefault(_engraving(there, other), _NOT_THIS_SECTION.format(there.layout.title))
    replies = [
        Reply(words, means, "correct-token") for words, means in wrong.items() if words != right
    ]
    other_words = Reply(
        "Something else",
        f"That is not {section.token_name(item)}. Find out what it is.",
        "correct-token",
        catch_all=True,
    )
    return Question(put, (Reply(right), *replies[: 3 - len(more) // 2], *more, other_words))


def token_seen(section: SectionView, item: TokenId, *more: Reply) -> Question:
    unseen = Reply("The driver has not seen it", _UNSEEN, "sighted")
    return which_token(
        section, item, "What is in front of you? What does it say on it?", unseen, *more
    )


def signal_aspect(signal: str, *, at_stop: bool) -> Question:
    put = f"What does {signal} show?"
    if at_stop:
        return either(put, "Stop", "Proceed", "It could let a train in. Have it put to Stop first.")
    return either(
        put,
        "Proceed",
        "Stop, or no light",
        "It gives no authority. If it will not clear, it has failed.",
    )


def signal_tested(signal: str) -> Question:
    return either(
        f"What did {signal} do when it was tried?",
        "It cleared, and went back to Stop",
        "It did not clear, or stuck",
        "It is not fit to work trains.",
    )


def section_empty() -> Question:
    means = "The record has it clear, so that train is there without authority."
    occupied = Reply("A train, or part of one", means, stray="")
    return Question("What is in the section?", (Reply("Nothing"), occupied, _NOT_KNOWN))


def train_complete(section: SectionView, train: str, doing: str = "has come in") -> Question:
    other = another_train(section, train) or _SOME_OTHER
    divided = "Part of it may have been left behind, so the line is not clear."
    not_yet = "The line stays occupied until someone has seen its last vehicle."
    parts, whole = section.state.last_known(train).parts, f"{train}, with its tail marker"
    short = [Reply(f"{whole}, but without {each.name}", divided) for each in parts[-2:]]
    replies = (
        Reply(f"{whole}, and {listed([each.name for each in parts])}" if parts else whole),
        *short,
        Reply(
            f"{train}, with no tail marker, or part missing", divided, mix_up=MixUp.NO_TAIL_MARKER
        ),
        _wrong_train(f"{other}, with its tail marker", train),
        Reply("It is not there yet, or nobody has looked", not_yet, other_entry=False),
    )
    return Question(f"Which train {doing}, and what is on its last vehicle?", replies)


def which_train(section: SectionView, train: str, doing: str, *, inside: bool = True) -> Question:
    """`inside` is whether a train that is doing so must be in the section."""
    not_yet = Reply(
        "None yet", "Record it when it has happened, and not before.", other_entry=False
    )
    other = another_train(section, train)
    stray = other if inside and not section.occupant(other) else None
    wrong = _wrong_train(other or _SOME_OTHER, train)._replace(stray=stray)
    return Question(f"Which train {doing}?", (Reply(train), wrong, not_yet))


def limits_read_back(section: SectionView, movement: Movement) -> Question:
    """Two trains by two journeys, so that the right answer is not the one most like the others."""
    origin, to, train = (
        section.name(movement.origin),
        section.name(movement.destination),
        movement.train,
    )
    further = _beyond(section, movement.destination)
    mistaken = f"{origin} to {further}" if further else f"{to} to {origin}"
    journey = f"{origin} to {to}"
    if movement.destination not in section.layout.ends:
        mistaken = (
            f"{origin} to {section.name(section.layout.other_end(section.entry_of(movement)))}"
        )
    if movement.origin == movement.destination:
        far = section.name(section.layout.other_end(section.entry_of(movement)))
        journey, mistaken = f"in and back out at {origin}", f"{origin} to {far}"
    again = "Read it out again, and have all of it read back."
    other = another_train(section, train) or _SOME_OTHER
    wrong = f"The authority is for {train}, {journey}. {again}"
    replies = (
        Reply(f"{train}, {journey}"),
        Reply(f"{train}, {mistaken}", wrong, mix_up=MixUp.LIMITS),
        Reply(f"{other}, {journey}", wrong, mix_up=MixUp.TRAIN),
        Reply(f"{other}, {mistaken}", wrong),
    )
    slip = Reply("Some other part was wrong, or left out", again, catch_all=True)
    if not movement.forms:
        return Question("Read that back.", (*replies, slip))
    unsent = Reply("They have no form to read from", "Print it or dictate it first.")
    return Question("Read that back, from the form in your hand.", (*replies, unsent, slip))


def condition_read_back(section: SectionView, brief: Briefing, index: int) -> Question:
    """Two places by two speeds, so that the right answer is not the one most like the others."""
    condition, others = brief.conditions[index], brief.conditions[index + 1 :] + brief.conditions
    elsewhere = (each for each in others if each.kms and each.kms != condition.kms)
    misplaced = next(elsewhere, None) or _misplaced(section, condition)
    places = (
        conditions.where(section, each, brief.start, named=True) for each in (condition, misplaced)
    )
    orders = [conditions.what_to_do(section, condition), _mistaken_for(section, condition)]
    right, *wrong = (f"{place}: {order}" for place in dict.fromkeys(places) for order in orders)
    again = f"It is {right}. Say it again, until it comes back right."
    left_out = Reply("Something else, or they left it out", again, catch_all=True)
    put = "And next" if index else "What is the first thing on your way"
    replies = (Reply(right), *(Reply(each, again) for each in wrong), left_out)
    return Question(f"{put}? Where is it, and what must you do?", replies)


def _misplaced(section: SectionView, condition: Condition) -> Condition:
    """A whole kilometre or mile out, as when one figure is misheard."""
    measure = section.layout.measure
    step = measure.read_distance("1")
    if not all(section.layout.covers(km + step) for km in condition.kms):
        step = -step
    km, to_km = (
        None if each is None else measure.rounded(each + step)
        for each in (condition.km, condition.to_km)
    )
    inside = all(section.layout.covers(each + step) for each in condition.kms)
    return replace(condition, km=km, to_km=to_km) if inside else condition


def _mistaken_for(section: SectionView, condition: Condition) -> str:
    if condition.speed is None:
        return "Set for the usual road" if condition.lie else "Go over it at caution"
    faster = condition.speed + section.layout.measure.read_speed("20")
    return conditions.what_to_do(section, replace(condition, speed=faster))


def repeated(put: str, words: str) -> Question:
    """For one thing that a driver has been told, and does not expect."""
    again = "Say it again, until it comes back right."
    return Question(
        put, (Reply(words), Reply("Something different", again), Reply("They left it out", again))
    )


def another_train(section: SectionView, train: str) -> str:
    """The likeliest to be taken for it: one nearby, or any that is one character out."""
    near = [each.train for each in section.current.occupants]
    near += [name for stop in section.layout.stops for name in section.standing_at(stop)]
    alike = (
        each
        for each in section.state.trains
        if len(each) == len(train) and sum(map(ne, each, train)) == 1
    )
    return next((each for each in chain(near, alike) if each != train), "")


def _wrong_train(words: str, train: str) -> Reply:
    return Reply(
        words,
        f"This page is about {train}. Find out which train the caller means.",
        other_entry=False,
        mix_up=MixUp.TRAIN,
    )


def _engraving(section: SectionView, item: TokenId) -> str:
    if section.book.has_halves:
        return section.markings(item)
    words = staff_in_words(section.layout) if section.book.loose else f"“{section.layout.title}”"
    return f"{capitalised(without_article(section.token_name(item)))}: {words}"


def _other_tokens(section: SectionView, item: TokenId) -> list[TokenId]:
    halves = [half_of(end) for end in section.layout.ends if section.book.has_halves]
    return [each for each in (*halves, *section.book.in_cabinet) if each != item][:1]


def _tokens_next_door(section: SectionView, item: TokenId) -> Iterator[tuple[SectionView, TokenId]]:
    """The same kind of token of each section that meets this one, nearest first."""
    home = home_of(item)
    for end in [home] if home in section.layout.ends else section.layout.ends:
        for layout in section.state.network.sections_at[end]:
            if layout.id != section.layout.id:
                there = section.neighbour(layout.id)
                yield there, half_of(end) if home and there.book.has_halves else STAFF


def _beyond(section: SectionView, place: str) -> str:
    onward = (
        each
        for each in section.state.network.sections_at.get(place, ())
        if each.id != section.layout.id
    )
    return next((section.name(each.other_end(place)) for each in onward), "")
