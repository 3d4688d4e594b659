"""What a wizard is made of. A procedure is a function from a job to its pages.

It is called afresh whenever an answer or the record changes, and the wizard shows the first page
that is not done. So a page that was done from a menu, at another desk or before a crash is
simply passed over.
"""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from typing import Literal, NamedTuple

from desktop.desk.situation import Situation
from desktop.railway.measure import Measure
from desktop.railway.tokens import TokenId
from desktop.rules.actions import Action, TakeStep
from desktop.rules.state import Authority, Train
from desktop.rules.view import SectionView
from desktop.views.picture.marks import DiagramElement, Kind
from desktop.workflows.checks import Check
from desktop.workflows.rank import Rank

Options = Sequence[tuple[str, str]]
"""Each answer, and how it is shown."""


MOST_OPTIONS = 6
"""More than this are put in a list, and have no keys."""
YES_OR_NO = (("yes", "Yes"), ("no", "No"))


def as_answers(**answers: str | bool) -> dict[str, str]:
    """Answers are stored with a half-done procedure, and always as text."""
    return {
        key: "yes" if value is True else value
        for key, value in answers.items()
        if value is not False
    }


class Ask(NamedTuple):
    """Something to type or choose. `value` is the answer so far, or what the desk already knows."""

    key: str
    label: str
    value: str
    kind: Literal["text", "speed", "distance", "count", "choice", "train"] = "text"
    options: Options = ()
    needed: bool = False
    tucked_away: bool = False
    heard: bool = False
    """Only the caller knows it, so its options come in no set order."""
    measure: Measure = Measure.METRIC
    drops_down: bool = False
    """Its options are in a list, however few they are, since its page has many to ask."""

    @property
    def number(self) -> float | None:
        if self.kind == "count":
            return int(self.value) if re.fullmatch(r"\s*[0-9]{1,9}\s*", self.value) else None
        if self.kind == "distance" and self.measure.reads_two_ways(self.value):
            return None
        try:
            read = (
                self.measure.read_distance if self.kind == "distance" else self.measure.read_speed
            )
            return read(self.value)
        except ValueError:
            return None

    @property
    def has_buttons(self) -> bool:
        return self.kind == "choice" and len(self.options) <= MOST_OPTIONS and not self.drops_down

    @property
    def answered(self) -> bool:
        if self.kind in ("speed", "distance", "count"):
            return self.number is not None or not (self.needed or self.value.strip())
        return bool(self.value.strip()) or not self.needed


class Instead(NamedTuple):
    """What may be true when a confirmation has to be answered No (G12)."""

    confirmation: str
    label: str
    procedure: str
    answers: Mapping[str, str]
    bad_news: bool = False


class Page(NamedTuple):
    """One commit to the record."""

    key: str
    title: str
    action: Action
    asks: Sequence[Ask] = ()
    checks: Sequence[Check] = ()
    """Besides those that the section's book has for the action."""
    done: bool | None = None
    """Whether the state shows it done. If None, it is done once this wizard has committed it."""
    say: str = ""
    warning: str = ""
    button: str = ""
    """Only if the action's own words would not say what follows from it."""
    instead: Sequence[Instead] = ()
    for_typing: bool = False
    """It is opened only to type in, so its first box has the keyboard, optional or not."""
    about: str = ""
    """What the controller needs to know first."""


@dataclass(frozen=True)
class Job:
    """One run of a procedure in one section."""

    situation: Situation
    section_id: str
    answers: Mapping[str, str] = field(default_factory=dict)
    pages_done: tuple[str, ...] = ()
    rehearsal: bool = False
    """Fill in whatever is missing, to ask `decide` whether this could be done at all."""
    when: datetime | None = None
    """The time that the page in hand would be recorded at, if a wizard has it open."""

    @property
    def section(self) -> SectionView:
        return self.situation.view(self.section_id)

    def __getitem__(self, key: str) -> str:
        return self.answers.get(key, "")

    def flag(self, key: str) -> bool:
        return self[key] == "yes"

    def token(self, key: str = "item") -> TokenId:
        return TokenId(self[key])

    def did(self, page: str) -> bool:
        return page in self.pages_done

    def text(
        self,
        key: str,
        label: str,
        known: str = "",
        *,
        needed: bool = False,
        tucked_away: bool = False,
    ) -> Ask:
        value = self.answers.get(key, known)
        if self.rehearsal and needed and not value.strip():
            value = "not yet given"
        return Ask(key, label, value, needed=needed, tucked_away=tucked_away)

    def figure(
        self, key: str, label: str, kind: Literal["speed", "distance"], *, needed: bool = True
    ) -> Ask:
        layout = self.section.layout
        ask = Ask(key, label, self[key], kind, needed=needed, measure=layout.measure)
        stand_in = f"{layout.first.place.km} km" if kind == "distance" else "20"
        return ask._replace(value=stand_in) if self.rehearsal and not ask.answered else ask

    def choice(
        self,
        key: str,
        label: str,
        options: Options,
        known: str | None = None,
        *,
        tucked_away: bool = False,
    ) -> Ask:
        """With nothing `known`, the controller must choose."""
        values = [value for value, _ in options]
        fallback = known if known is not None else values[0] if self.rehearsal else ""
        value = self[key] if key in self.answers and self[key] in values else fallback
        return Ask(key, label, value, "choice", options, known is None, tucked_away)

    def place(self, key: str, label: str, places: Iterable[str], known: str | None = None) -> Ask:
        return self.choice(key, label, [(each, self.section.name(each)) for each in places], known)

    def step(
        self, key: str, title: str, checks: Sequence[Check], asks: Sequence[Ask], recorded_as: str
    ) -> Page:
        """A page that changes nothing on the line, and is recorded all the same."""
        return Page(key, title, TakeStep(recorded_as, section=self.section_id), asks, checks)


@dataclass(frozen=True)
class Procedure:
    key: str
    title: str
    pages: Callable[[Job], Iterable[Page]]
    ends_with: tuple[type[Action], ...] = ()
    """Only a procedure that names the actions that end it is kept in the record as under way."""

    def remaining(self, job: Job) -> list[Page]:
        return [page for page in self.pages(job) if not is_done(job, page)]


PROCEDURES: dict[str, Procedure] = {}


def procedure(
    title: str, ends_with: tuple[type[Action], ...] = ()
) -> Callable[[Callable[[Job], Iterable[Page]]], Procedure]:
    """The function's name is stored with a half-done procedure, so it must not change."""

    def declare(pages: Callable[[Job], Iterable[Page]]) -> Procedure:
        assert pages.__name__ not in PROCEDURES, pages.__name__
        return PROCEDURES.setdefault(
            pages.__name__, Procedure(pages.__name__, title, pages, ends_with)
        )

    return declare


def hh_mm(typed: str) -> str:
    """`2340` and `23.40` are both `23:40`. Anything else is left for the rules to refuse."""
    time = typed.strip().replace(".", ":")
    return f"{time[:-2]}:{time[-2:]}" if time.isdigit() else time


def where_along(section: SectionView) -> str:
    first, second = map(section.layout.distance_of, section.layout.ends)
    return f"At what point? Between {first} and {second}"


def is_done(job: Job, page: Page) -> bool:
    return job.did(page.key) if page.done is None else page.done


class Offer(NamedTuple):
    """A procedure with its answers filled in, as a button, a menu item or a drop offers it."""

    label: str
    procedure: Procedure
    section: str
    answers: Mapping[str, str]
    rank: Rank = Rank.UNLIKELY
    about: tuple[DiagramElement, ...] = ()
    bad_news: bool = False
    """It is recorded as soon as it is chosen."""
    others: tuple["Offer", ...] = ()
    """What may be meant instead, if the desk has had to guess which way a train is going."""
    then: "Offer | None" = None
    """What it was put in front of, and goes back to."""
    doubts_the_desk: bool = False
    """It is for when the desk's picture is wrong, and a long menu keeps those together."""
    too_soon: str = ""
    """Why the thing should not happen yet, though a report that it has would be taken."""


class Offering:
    """Collects the offers for one section."""

    def __init__(self, situation: Situation, section_id: str) -> None:
        self.situation = situation
        self.section = situation.view(section_id)
        self.offers: list[Offer] = []

    def add(
        self,
        label: str,
        procedure: Procedure,
        rank: Rank = Rank.UNLIKELY,
        about: Sequence[DiagramElement] = (),
        *,
        bad_news: bool = False,
        **answers: str | bool,
    ) -> None:
        here, given = self.section.layout.id, as_answers(**answers)
        self.offers.append(Offer(label, procedure, here, given, rank, tuple(about), bad_news))

    def authorise(
        self, procedure: Procedure, train: str, origin: str, authority: Authority, **more: str
    ) -> None:
        """For a drop, which needs no label or rank."""
        answers = {"train": train, "origin": origin, "authority": authority, **more}
        self.offers.append(Offer(procedure.title, procedure, self.section.layout.id, answers))

    def train_of(self, element: DiagramElement) -> Train | None:
        return self.situation.state.trains.get(element.id) if element.kind == "train" else None

    def element(self, kind: Kind, name: str) -> list[DiagramElement]:
        return [
            DiagramElement(kind, "" if kind in ("train", "place") else self.section.layout.id, name)
        ]
