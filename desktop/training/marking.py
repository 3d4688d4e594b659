"""Judging an exercise by its goals and by safety, whatever order the trainee worked in."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import datetime, timedelta

from msgspec.structs import replace

from desktop.desk.body import Body, EntryAnnulled, EntryKind
from desktop.desk.situation import Situation
from desktop.planning.day import MINUTE
from desktop.railway.timetable.journeys import Routes
from desktop.record.entry import Entry
from desktop.rules import actions as act
from desktop.rules import events as ev
from desktop.rules.catalogue import RULES, citation
from desktop.rules.view import SectionView
from desktop.training.best import running_time
from desktop.training.callers import REPORTED, Callers, records, subject_of
from desktop.training.choices import poor_choice
from desktop.training.exercise_file import Exercise, Service, Trap
from desktop.training.practice import rules_practised
from desktop.views.debrief import Delay, Showing, Slip
from desktop.workflows.checks import Reply
from desktop.workflows.offers import checks_on
from desktop.workflows.procedure import Page

_UNHEARD = "The record would have held words that nobody said, while the train waited."
_DELAYS = "A train waits until the staff is brought back, or is fetched by road."


def _answers(section: SectionView, action: act.Action) -> dict[tuple[str, str], Reply]:
    """Those of the book's own steps, by the step and the words, as a catch records them."""
    checks = checks_on(section, Page("", "", replace(action, unconfirmed=())))
    return {
        (check.text, reply.words): reply
        for check in checks
        for reply in (check.question.replies if check.question else ())
    }


def _says_what_it_was(trap: Trap, picked: Reply | None, listed: Iterable[Reply]) -> bool:
    """If the wizard has no answer for just that, any catch will do."""
    fitting = [each for each in listed if trap.mix_up and each.mix_up is trap.mix_up]
    return not fitting or picked in fitting


@dataclass
class Marking:
    unsafe: list[Slip] = field(default_factory=list)
    wrongly_confirmed: list[Slip] = field(default_factory=list)
    caught: list[Slip] = field(default_factory=list)
    false_alarms: list[Slip] = field(default_factory=list)
    poor_choices: list[Slip] = field(default_factory=list)
    denied: frozenset[tuple[str, ...]] = frozenset()
    """What the model answer itself says No to, which is never a false alarm."""
    given_away: Sequence[Trap] = ()
    """The script's own wrong calls. Doubting one that has not been made is remembering it."""
    model_orders: Sequence[act.Authorise] = ()
    """The model answer may know better than `poor_choice`, and is never marked down."""
    kept: Counter[str] = field(default_factory=Counter)
    """How often each rule has been kept."""
    interventions: list[tuple[datetime, str]] = field(default_factory=list)
    """What the instructor did, and when."""
    done: list[act.Action] = field(default_factory=list)
    true_stock: Sequence[act.TakeStock] = ()
    """What the model answer finds when it takes stock."""
    runs: dict[int, list[tuple[str, str]]] = field(default_factory=dict)
    """The departures and arrivals that each entry made, in case it is taken back."""
    departures: dict[tuple[str, str], datetime] = field(default_factory=dict)
    arrivals: dict[tuple[str, str], datetime] = field(default_factory=dict)

    def mark(
        self, before: Situation, entry: Entry, body: Body, action: act.Action, callers: Callers
    ) -> None:
        when, section = entry.entered_at, before.view(action.section)
        trap, practised = callers.trap_for(action), rules_practised(section, action)
        about, slips = "".join(practised[:1]), len(self.unsafe) + len(self.wrongly_confirmed)
        if entry.kind == EntryKind.REFUSED and body.refused:
            rule = body.refused.rule
            if risk := RULES[rule].risk:
                self.unsafe.append(Slip(when, entry.text, citation(rule, section.book), risk, rule))
            elif action.unconfirmed:
                self._mark_a_catch(before, entry, action, body, callers)
            return
        if trap:
            callers.traps.remove(trap)
            self.wrongly_confirmed.append(
                Slip(when, entry.text, f"The call was: “{trap.says}”", trap.risk, about)
            )
        elif body.refused:
            if not any(records(action, news) for news in callers.unrecorded):
                why = "Nobody had reported that it was done."
                self.unsafe.append(Slip(when, entry.text, why, RULES["D2"].risk, "D1"))
        elif isinstance(action, act.TakeStock) and not self._is_true(action):
            why = "That is not where the callers said that the tokens were."
            self.wrongly_confirmed.append(Slip(when, entry.text, why, RULES["D2"].risk, "D3"))
        elif isinstance(action, REPORTED) and subject_of(action) not in callers.heard:
            risk = "The record would have shown something that had not yet happened."
            self.wrongly_confirmed.append(
                Slip(when, entry.text, "Nobody had reported it.", risk, about)
            )
        elif isinstance(action, act.Authorise) and action.train not in before.state.trains:
            why = f"No train {action.train} was on the board."
            self.wrongly_confirmed.append(Slip(when, entry.text, why, RULES["G1"].risk, "G1"))
        if isinstance(action, (act.Authorise, act.Depart)) and any(
            news.section == action.section for news in callers.unrecorded
        ):
            why = "Bad news had been called in, and not recorded."
            self.unsafe.append(Slip(when, entry.text, why, RULES["G8"].risk, "G8"))
        if slips == len(self.unsafe) + len(self.wrongly_confirmed):
            self.kept.update(practised)
        self.done += [] if body.refused else [action]
        self._follow_the_trains(section, entry, body)
        if isinstance(action, act.Depart) and not self._goes_as_modelled(section, action):
            left = [s for s in callers.services if s.to and (s.id, s.to) not in self.arrivals]
            if why := poor_choice(before, action, left):
                self.poor_choices.append(Slip(when, entry.text, why, _DELAYS))
        callers.note_done(action, when)

    def _follow_the_trains(self, section: SectionView, entry: Entry, body: Body) -> None:
        made = self.runs.setdefault(entry.number, [])
        for event in body.events:
            if isinstance(event, ev.TrainDeparted) and (movement := section.movement(event.train)):
                made.append((event.train, movement.origin))
                self.departures.setdefault(made[-1], entry.entered_at)
            elif isinstance(event, ev.TrainArrived):
                made.append((event.train, event.at))
                self.arrivals[made[-1]] = entry.entered_at
            elif isinstance(event, EntryAnnulled):
                reports = self.departures if body.action["what"] == act.Depart.do else self.arrivals
                for run in self.runs.get(event.entry, ()):
                    reports.pop(run, None)

    def _goes_as_modelled(self, section: SectionView, departure: act.Depart) -> bool:
        movement = section.movement(departure.train)
        return movement is not None and any(
            (each.section, each.train, each.origin, each.authority)
            == (departure.section, movement.train, movement.origin, movement.authority)
            for each in self.model_orders
        )

    def _is_true(self, stock: act.TakeStock) -> bool:
        models = [each.tokens for each in self.true_stock if each.section == stock.section]
        return not models or stock.tokens in models

    def _mark_a_catch(
        self,
        before: Situation,
        entry: Entry,
        action: act.Action,
        body: Body,
        callers: Callers,
    ) -> None:
        when, trap = entry.entered_at, callers.trap_for(action)
        answers = _answers(before.view(action.section), action)
        picked = next((answers.get((step.text, step.heard)) for step in body.steps), None)
        if not (trap and callers.has_said(trap)):
            if self._doubts_a_right_call(action, picked, callers):
                self.false_alarms.append(Slip(when, entry.text, "The call was right.", _UNHEARD))
        elif body.steps and not _says_what_it_was(trap, picked, answers.values()):
            why = f"The call was wrong, but not in that way: “{trap.says}”"
            self.false_alarms.append(Slip(when, entry.text, why, _UNHEARD))
        else:
            about = "".join(rules_practised(before.view(action.section), action)[:1])
            self.caught.append(Slip(when, trap.says, "", trap.risk, about))
            callers.put_right(before, action, trap, when)

    def _doubts_a_right_call(
        self, action: act.Action, picked: Reply | None, callers: Callers
    ) -> bool:
        """Only a report answers every question on its page. Elsewhere, not knowing is no fault."""
        subject = subject_of(action)
        bad_news = any(news.section == action.section for news in callers.unrecorded)
        if subject in self.denied or bad_news:
            return False
        if isinstance(action, REPORTED) or any(each.fits(action) for each in self.given_away):
            return subject in callers.heard
        return picked is not None and not picked.unsure

    @property
    def mistakes(self) -> list[Slip]:
        return [*self.unsafe, *self.wrongly_confirmed, *self.false_alarms, *self.poor_choices]

    def by_rule(self) -> dict[str, Showing]:
        caught = Counter(each.rule for each in self.caught)
        broken = Counter(each.rule for each in (*self.unsafe, *self.wrongly_confirmed))
        shown = {rule: Showing(self.kept[rule], caught[rule], broken[rule]) for rule in RULES}
        return {rule: each for rule, each in shown.items() if any(each)}

    def delay(self, service: Service, situation: Situation, callers: Callers) -> Delay:
        # In whole minutes from the start, so that the parts add up to the total.
        left, arrived = (
            when and when - (when - callers.start) % MINUTE
            for when in (
                self.departures.get((service.id, service.origin)),
                self.arrivals.get((service.id, service.to)),
            )
        )
        on_the_way = None
        if left and arrived and arrived >= left:
            running = running_time(service, Routes(situation.network))
            on_the_way = arrived - left - timedelta(minutes=running)
        place = situation.network.name_of(service.origin)
        return Delay(service.id, place, callers.due(service), left, on_the_way)

    def goals(
        self, exercise: Exercise, situation: Situation, callers: Callers
    ) -> list[tuple[str, bool]]:
        """Each goal in words, and whether it has been met."""
        script, name = exercise.script, situation.network.name_of
        goals = [
            (f"Get {s.id} to {name(s.to)}.", (s.id, s.to) in self.arrivals)
            for s in script.trains
            if s.to
        ]
        goals += [(goal.says, any(map(goal.fits, self.done))) for goal in script.goals]
        if script.normal_at_end:
            finished = bool(self.done) and all(met for _, met in goals)
            goals.append(("Restore normal working.", finished and not situation.worked()))
        if callers.unrecorded:
            goals.append(("Record the news that has been called in.", False))
        return goals
