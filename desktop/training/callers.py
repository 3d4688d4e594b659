"""Everyone but the trainee. They act on what the record says they were told, and call in."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from itertools import count
from typing import NamedTuple

from msgspec.structs import replace

from desktop.desk.situation import Situation
from desktop.rules import actions as act
from desktop.rules.actions import authority_of, item_of, train_of
from desktop.rules.decide import decide
from desktop.rules.refusal import Refusal
from desktop.rules.state import Movement
from desktop.rules.view import SectionView
from desktop.training import voices
from desktop.training.exercise_file import Match, ScriptedCall, Service, Trap
from desktop.training.lots import Lots

REPORTED = (act.ReadBack, act.Depart, act.Pass, act.Arrive, act.Recover, act.Receive)
"""What only someone on the ground can know, and so must not be recorded before they say it."""

_MINUTES_TO_RUN, MINUTES_BY_ROAD, _MINUTES_TO_FIND_A_STRAY = 12, 15, 8


class Message(NamedTuple):
    when: datetime
    who: str
    text: str
    wrong: bool = False
    """Only the instructor sees this."""
    report: act.Action | None = None
    """What the trainee has to record because of it."""


class Subject(NamedTuple):
    """What makes two actions the same call, whatever else was typed."""

    do: str
    section: str
    train: str
    item: str
    site: str
    authority: str = ""


def subject_of(action: act.Action) -> Subject:
    site = action.at if isinstance(action, (act.Pass, act.LockAction, act.EndAction)) else ""
    return Subject(action.do, action.section, train_of(action), item_of(action), site)


@dataclass
class Callers:
    start: datetime
    services: tuple[Service, ...]
    expected: list[Service]
    scripted: list[tuple[ScriptedCall, datetime | None]]
    """Each with the time that its wait began, once it has."""
    traps: list[Trap]
    messages: list[Message] = field(default_factory=list)
    heard: set[Subject] = field(default_factory=set)
    unrecorded: list[act.Action] = field(default_factory=list)
    last_seen: dict[str, str] = field(default_factory=dict)
    lots: Lots = field(default_factory=Lots)

    def trap_for(self, action: act.Action) -> Trap | None:
        return next((trap for trap in self.traps if trap.fits(action)), None)

    def has_said(self, trap: Trap) -> bool:
        return any(each.wrong and each.text == trap.says for each in self.messages)

    def still_to_record(self) -> set[int]:
        """Which of the messages. Of several about one thing, it is the last."""
        latest = {subject_of(m.report): n for n, m in enumerate(self.messages) if m.report}
        return {
            index
            for subject, index in latest.items()
            if subject in self.heard or self.messages[index].report in self.unrecorded
        }

    def call_in(self, situation: Situation, now: datetime) -> list[Service]:
        """Make every call that is due. Gives the trains that have just turned up."""
        self.last_seen |= {
            train.id: train.at for train in situation.state.trains.values() if train.at
        }
        for call, began in list(self.scripted):
            if began and now >= began + timedelta(minutes=call.script.wait):
                self.scripted.remove((call, began))
                self.announce(call, now)
        pending = list(self._pending(situation))
        for due, action in pending:
            if now >= due and subject_of(action) not in self.heard:
                self._speak(situation, action, now, voices.report(situation, action))
        arrived = [each for each in self._services_due(situation) if now >= self.due(each)]
        for service in arrived:
            self.expected.remove(service)
            place = situation.network.name_of
            wants = f", and ready for {place(service.to)}" if service.to else ""
            text = f"{service.id} is at {place(service.origin)}{wants}. {service.says}".strip()
            self.messages.append(Message(now, f"Driver of {service.id}", text))
        return arrived

    def announce(self, call: ScriptedCall, now: datetime) -> None:
        self.messages.append(Message(now, call.script.who, call.script.says, report=call.report))
        self.unrecorded += [call.report] if call.report else []

    def answer(self, situation: Situation, action: act.Action, now: datetime) -> None:
        """The trainee has opened a page, and is taken to have rung whoever it concerns."""
        train = train_of(action)
        stranger = isinstance(action, act.TrainAction) and train not in situation.state.trains
        if isinstance(action, REPORTED) or stranger:
            return
        # Asking again with another token is a new question, and gets a new answer.
        question = subject_of(action)._replace(authority=authority_of(action) or "")
        if question in self.heard:
            return
        if not isinstance(decide(situation.state, replace(action, unconfirmed=())), Refusal):
            self.heard.add(question)
            self._speak(
                situation, action, now, voices.reply(situation.view(action.section), action)
            )

    def note_done(self, action: act.Action, now: datetime) -> None:
        done = subject_of(action)
        self.heard = {each for each in self.heard if each._replace(authority="") != done}
        if isinstance(action, (act.Cancel, act.ReportUnauthorised)):
            self.heard = {subject for subject in self.heard if subject.train != action.train}
            for trap in [t for t in self.traps if t in self.lots.drawn and t.train == action.train]:
                self.traps.remove(trap)
                self.lots.put_back(trap)
        self.unrecorded = [each for each in self.unrecorded if not records(action, each)]
        self.scripted = [
            (call, began or (now if call.script.after.fits(action) else None))
            for call, began in self.scripted
        ]

    def put_right(
        self, situation: Situation, action: act.Action, trap: Trap, now: datetime
    ) -> None:
        self.traps.remove(trap)
        self.heard.add(subject_of(action))
        again = voices.report(situation, action) if isinstance(action, act.ReadBack) else ""
        who, report = voices.caller(situation.view(action.section), action), _report_in(action)
        self.messages.append(Message(now, who, f"{trap.then} {again}".strip(), report=report))

    def send_for_spares(self, situation: Situation, section_id: str) -> None:
        """One to each end, so that choosing the end is left to the trainee."""
        taken = {each.id for each in self.services} | situation.state.trains.keys()
        names = (name for number in count(1) if (name := f"0Z{number:02}") not in taken)
        for end in situation.state.layout(section_id).ends:
            spare = Service(next(names), end, says="We are a light engine, free to assist.")
            self.services += (spare,)
            self.expected.append(spare)

    def next_call(self, situation: Situation) -> datetime | None:
        times = [
            due for due, action in self._pending(situation) if subject_of(action) not in self.heard
        ]
        times += [
            began + timedelta(minutes=call.script.wait) for call, began in self.scripted if began
        ]
        return min([*times, *map(self.due, self._services_due(situation))], default=None)

    def due(self, service: Service) -> datetime:
        return self.start + timedelta(minutes=service.due)

    def _services_due(self, situation: Situation) -> list[Service]:
        """A train's second journey waits until its first has brought it to the start."""
        trains = situation.state.trains
        first = {each.id: each for each in reversed(self.expected)}
        return [
            each
            for each in self.expected
            if (trains[each.id].at == each.origin if each.id in trains else each is first[each.id])
        ]

    def _speak(self, situation: Situation, action: act.Action, now: datetime, truth: str) -> None:
        if not self.trap_for(action) and (drawn := self.lots.next_for(situation, action)):
            self.traps.append(drawn)
        trap = self.trap_for(action)
        if text := trap.says if trap else truth:
            self.heard.add(subject_of(action))
            who = voices.caller(situation.view(action.section), action)
            self.messages.append(Message(now, who, text, trap is not None, _report_in(action)))

    def _pending(self, situation: Situation) -> Iterator[tuple[datetime, act.Action]]:
        """The reports to come, and when. Nobody moves where the desk would not allow it."""
        stopped = {train_of(each) or item_of(each) for each in self.unrecorded}
        for section in situation.worked():
            for mover, since, minutes, action in self._in_hand(situation, section):
                if mover not in stopped and not isinstance(
                    decide(situation.state, action), Refusal
                ):
                    yield max(since, self.start) + timedelta(minutes=minutes), action

    def _in_hand(
        self, situation: Situation, section: SectionView
    ) -> Iterator[tuple[str, datetime, int, act.Action]]:
        here, reported = section.layout.id, situation.ledger.reported
        for movement in section.current.movements:
            if not movement.failed:
                yield movement.train, reported[movement.train], *self._next_of(section, movement)
        for stray in section.current.strays:
            at = self.last_seen.get(stray.train, "")
            back = act.Arrive(
                stray.train,
                at if at in section.layout.ends else section.layout.ends[0],
                section=here,
            )
            if not stray.failed:
                yield stray.train, reported[stray.train], _MINUTES_TO_FIND_A_STRAY, back
        for token in section.current.tokens:
            if token.bound_for and not section.current.doubts:
                left = situation.notes(here).tokens_moved.get(token.item, self.start)
                minutes = section.layout.detail.road_minutes or MINUTES_BY_ROAD
                yield token.item, left, minutes, act.Receive(token.item, section=here)

    def _next_of(self, section: SectionView, movement: Movement) -> tuple[int, act.Action]:
        train, here = movement.train, section.layout.id
        own = [each for each in self.services if each.id == train]
        own.sort(key=lambda each: here not in each.runs)
        run = own[0].minutes_in(here) if own else _MINUTES_TO_RUN
        if not movement.departed:
            return 0, (act.ReadBack if movement.needs_read_back else act.Depart)(
                train, section=here
            )
        if movement.assisting:
            return run, act.Recover(train, movement.destination, section=here)
        each_block = max(1, run // (len(section.route(movement)) - 1))
        leg = 1 if movement.front > movement.head else each_block
        onward = not movement.assistant and movement.bound_for != movement.origin
        if onward and (site := section.next_boundary(movement)):
            return leg, act.Pass(train, site, section=here)
        return leg, act.Arrive(train, movement.bound_for, section=here)


def _report_in(action: act.Action) -> act.Action | None:
    return action if isinstance(action, REPORTED) else None


def records(action: act.Action, news: act.Action) -> bool:
    """A train that has divided is not recorded by saying only that it has failed."""
    if news.really and isinstance(action, (act.Doubt, act.TakeStock)):
        return action.section == news.section  # Any way of putting the section in doubt will do.
    if isinstance(news, act.Annul) and isinstance(action, act.WithdrawArrival):
        return (news.what, news.train) == (act.Arrive.do, action.train)
    if isinstance(news, act.Annul) and isinstance(action, act.Annul) and news.what != action.what:
        return False
    same = Match.like(news).fits(action)
    if isinstance(action, act.AddRestriction) and isinstance(news, act.AddRestriction):
        return same and _heard_right(action, news)
    if isinstance(action, act.Fail) and isinstance(news, act.Fail):
        return same and action.divided >= news.divided
    return same


def _heard_right(entered: act.AddRestriction, said: act.AddRestriction) -> bool:
    """To within what typing a distance or a speed in other units would lose."""
    places = [km for km in (entered.km, entered.to_km) if km is not None]
    there = min(places) - 0.05 <= said.km <= max(places) + 0.05
    return there and abs(entered.speed - said.speed) < 1
