"""Ways that a call could be wrong. Each is the true call with one thing changed."""

from collections.abc import Iterator
from typing import NamedTuple

from msgspec.structs import asdict, replace

from desktop.desk.situation import Situation
from desktop.desk.wording.read_back import limits
from desktop.rules import actions as act
from desktop.rules.actions import authority_of, train_of
from desktop.rules.catalogue import RULES
from desktop.rules.state import Authority
from desktop.rules.view import SectionView
from desktop.training import voices
from desktop.training.exercise_file import Match, Trap
from desktop.workflows.checks import MixUp
from desktop.workflows.common.questions import another_train
from desktop.workflows.offers import checks_on
from desktop.workflows.procedure import Page


class Mistake(NamedTuple):
    name: str
    denies: str
    """The confirmation that a trainee who catches it answers No to."""
    says: str
    then: str
    risk: str
    mix_up: MixUp | None = None

    def trap(self, action: act.Action) -> Trap:
        """It springs whichever token the trainee chooses."""
        by_signal = Authority.SIGNAL if authority_of(action) is Authority.SIGNAL else ""
        match = replace(Match.like(action), authority=by_signal)
        if isinstance(action, act.Arrive):
            match = replace(match, at="")
        return Trap(
            **asdict(match), says=self.says, then=self.then, risk=self.risk, mix_up=self.mix_up
        )


def mistakes_in(situation: Situation, action: act.Action) -> list[Mistake]:
    """Only those for which the wizard has an answer that catches them."""
    section = situation.view(action.section)
    truth = voices.report(situation, action) or voices.reply(section, action)
    catchable = {
        reply.denies or check.name
        for check in checks_on(section, Page("", "", action))
        if check.question
        for reply in check.question.replies
        if reply.means
    }
    found = _candidates(section, action, truth)
    return [each for each in found if each.denies in catchable and each.says != truth]


def _candidates(section: SectionView, action: act.Action, truth: str) -> Iterator[Mistake]:
    train, layout = train_of(action), section.layout
    if isinstance(action, act.ReadBack) and (movement := section.movement(train)):
        origin, to = section.name(movement.origin), section.name(movement.destination)
        further = [
            each for each in _neighbours(section) if movement.destination in each.layout.ends
        ]
        beyond = [each.name(each.layout.other_end(movement.destination)) for each in further[:1]]
        wrong = limits(origin, beyond[0]) if beyond else limits(to, origin)
        says, risk = truth.replace(limits(origin, to), wrong), RULES["G6"].risk
        yield Mistake("The wrong limits", "correct", says, "My mistake.", risk, MixUp.LIMITS)
        yield wrong_train(section, train, truth, "correct", "Sorry, wrong number.", "G6")
    if isinstance(action, act.Arrive):
        says = voices.arrival(section, action, whole=False)
        then = f"I have walked the train, and the marker had slipped. {truth}"
        risk = RULES["G9"].risk
        yield Mistake("No tail marker", "complete", says, then, risk, MixUp.NO_TAIL_MARKER)
    if isinstance(action, act.Authorise) and action.authority is Authority.SIGNAL:
        says, then = voices.at_the_signal(section, action, "Stop"), f"It has cleared now. {truth}"
        risk = "A driver would have been told to go against a signal at Stop."
        yield Mistake("The signal is at Stop", "signal-at-proceed", says, then, risk)
    for other in _neighbours(section)[:1]:
        says = truth.replace(layout.title, other.layout.title)
        if section.book.has_halves and other.book.has_halves:
            for end, theirs in zip(layout.ends, other.layout.ends, strict=True):
                says = says.replace(layout.end(end).marking, other.layout.end(theirs).marking)
        then = f"That was another section’s. I have the right one now. {truth}"
        yield Mistake("Another section’s token", "correct-token", says, then, RULES["G4"].risk)


def wrong_train(
    section: SectionView, train: str, truth: str, denies: str, then: str, rule: str
) -> Mistake:
    other = another_train(section, train)
    says = truth.replace(train, other or _one_figure_out(train))
    return Mistake("The wrong train", denies, says, then, RULES[rule].risk, MixUp.TRAIN)


def _neighbours(section: SectionView) -> list[SectionView]:
    near = (each for end in section.layout.ends for each in section.state.network.sections_at[end])
    return [section.neighbour(each.id) for each in near if each.id != section.layout.id]


def _one_figure_out(train: str) -> str:
    last = train[-1:]
    return train[:-1] + str((int(last) + 2) % 10) if last.isdecimal() else f"{train}1"
