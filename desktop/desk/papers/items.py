"""The circumstances of a form's issue, and the items that several forms share."""

from collections.abc import Callable, Mapping
from datetime import datetime, timedelta
from typing import Any, NamedTuple

from msgspec.structs import asdict

from desktop.desk.form import NOT_APPLICABLE, Awaits, Item
from desktop.desk.notes.keeping import instructions_in
from desktop.desk.situation import Situation
from desktop.desk.wording import conditions
from desktop.desk.wording.local import local_instructions
from desktop.desk.wording.make_up import make_up
from desktop.railway.tokens import STAFF, TokenId, half_of
from desktop.rules import actions as act
from desktop.rules import events as ev
from desktop.rules.common.briefing import briefing
from desktop.rules.evolving.evolve import evolve_all
from desktop.rules.hazards import Condition, Hazard
from desktop.rules.paper.boxes import Box
from desktop.rules.state import Movement
from desktop.rules.view import SectionView


class Issue(NamedTuple):
    """The circumstances of a form's issue. `section` is as it stood just before."""

    situation: Situation
    section: SectionView
    events: tuple[ev.Event, ...]
    issuer: str
    when: datetime
    given: datetime

    @property
    def section_after(self) -> SectionView:
        here = self.section.layout.id
        return SectionView(evolve_all(self.section.state, here, self.events), here)

    @property
    def movement(self) -> Movement:
        return next(e.movement for e in self.events if isinstance(e, ev.MovementAuthorised))

    @property
    def carried(self) -> list[TokenId]:
        return [event.token.item for event in self.events if isinstance(event, ev.TokenMoved)]

    @property
    def time(self) -> str:
        """When the form was really made out, whatever time its entry was given."""
        times = self.situation.times
        if self.when - self.given < timedelta(minutes=1):
            return times.full(self.when)
        return f"{times.full(self.when)} (given by voice at {times.time(self.given)})"

    def place(self, point: str) -> str:
        return f"{self.section.name(point)} ({self.section.layout.distance_of(point)})"


class FormDesign(NamedTuple):
    title: str
    stands_for: str
    items: Callable[[Issue, Any], list[Item]]
    signatures: tuple[str, ...]
    on_a_pad: Mapping[str, str] = {}
    """The wording that an empty form already has, by box. A table's has a line for each row."""


GAP = "____________"


def limits(issue: Issue, origin: str, destination: str) -> list[Item]:
    return [
        Item(Box.FROM, "From", issue.section.name(origin), vital=True, narrow=True),
        Item(Box.TO, "To", issue.section.name(destination), vital=True, narrow=True),
    ]


def line_and_limits(issue: Issue, origin: str, destination: str) -> Item:
    layout = issue.section.layout
    if origin == destination:
        limits = f"from {issue.place(origin)} into {layout.title}, and back out the same way"
        return Item(Box.LIMITS, "Line and limits", f"{layout.line}: {limits}")
    direction = layout.end(layout.entry_end(origin, destination)).direction
    limits = f"{issue.place(origin)} to {issue.place(destination)}"
    return Item(Box.LIMITS, "Line and limits", f"{layout.line}, {direction} direction: {limits}")


def train_item(order: act.TrainAction) -> Item:
    return Item(Box.TRAIN, "Train", order.train, vital=True, narrow=True)


def issued_to(issue: Issue, order: act.Authorise) -> Item:
    known = issue.situation.state.trains.get(order.train)
    driver = order.driver or (known.driver if known else "")
    crew = f"{issue.section.words.driver} of {order.train}"
    said = (f"{driver}, {crew}" if driver else crew, make_up(known) if known else "")
    return Item(Box.ISSUED_TO, "Issued to", "\n".join(filter(None, said)), narrow=True)


def issued_by(
    issue: Issue, order: act.Action, box: Box = Box.ISSUED_BY, label: str = "Issued by"
) -> Item:
    words = issue.section.words
    through = f", through {order.by}" if order.by else ""
    return Item(
        box, label, f"{issue.issuer}, {words.controller}{through}\n{issue.time}", narrow=True
    )


def last_train(issue: Issue, box: Box, label: str) -> Item:
    section = issue.section
    if section.running:
        ahead = section.running[-1]
        beyond = section.name(section.route(ahead)[ahead.head])
        when = issue.situation.times.full(issue.situation.ledger.reported[ahead.train])
        still = f"{ahead.train} is STILL IN THE SECTION ahead"
        return Item(box, label, f"{still}. It was reported beyond {beyond} at {when}.", vital=True)
    last = issue.situation.notes(section.layout.id).last_train
    if last is None:
        return Item(box, label)
    when = issue.situation.times.full(last.when)
    return Item(box, label, f"{last.train} arrived complete at {section.name(last.at)} at {when}.")


def _table(box: Box, label: str, headings: tuple[str, ...], rows: list[tuple[str, ...]]) -> Item:
    return Item(box, label, rows=(headings, *rows) if rows else ())


def on_the_line(issue: Issue) -> Item:
    """C2. They share the box that a railway's own blank has always had for worksites."""
    section, brief = issue.section, briefing(issue.section, issue.movement)
    news = conditions.news_to(issue.situation, section, issue.movement.train, brief.conditions)
    rows: list[tuple[str, ...]] = [
        (
            _described(section, each, news.marks.get(each.danger, "")),
            conditions.extent(section, each, brief.start),
            conditions.limit(section, each),
        )
        for each in brief.conditions
    ]
    rows += [(conditions.no_longer(each), "", "") for each in news.gone]
    label = "Worksites and conditions, in the order of travel"
    return _table(Box.WORKSITES, label, ("What", "At", "Speed"), rows)


def _described(section: SectionView, condition: Condition, mark: str) -> str:
    said = [conditions.title(condition), conditions.landmark(section, condition)]
    text = ", ".join(filter(None, said))
    if condition.kind is Hazard.CROSSING:
        text += f": {conditions.AT_A_FAILED_CROSSING}"
    elif condition.lie:
        text += f": {condition.lie}"
    return f"{mark}: {text}" if mark else text


def instructions(issue: Issue, order: act.Authorise) -> list[str]:
    return [*instructions_in(asdict(order)), *local_instructions(issue.section, issue.movement)]


def crossings(issue: Issue) -> list[str]:
    section = issue.section
    failed = {each.name for each in section.current.conditions if each.kind is Hazard.CROSSING}
    return [
        f"{each.name}, {section.distance(each.km)}{': FAILED' if each.name in failed else ''}"
        for each in briefing(section, issue.movement).crossings
    ]


def marked(issue: Issue, item: TokenId) -> str:
    return f"{issue.section.token_name(item)}, marked {issue.section.markings(item)}"


def token_seen(issue: Issue) -> str:
    """What the holder of a ticket must have been shown."""
    return marked(issue, STAFF if issue.section.token(STAFF) else half_of(issue.movement.origin))


def assurances(*rows: tuple[str, bool]) -> Item:
    answers: list[tuple[str, ...]] = [
        (text, "Yes" if applies else NOT_APPLICABLE) for text, applies in rows
    ]
    return _table(Box.ASSURANCES, "Assurances", ("Assurance", "Given"), answers)


READ_BACK = Item(Box.READ_BACK, "Read back at", narrow=True, awaits=Awaits.READ_BACK)


FULFILLED = Item(Box.FULFILLED, "Fulfilled at", narrow=True, awaits=Awaits.CLOSED)
BY_RADIO = ("{controller}", "{driver}")
