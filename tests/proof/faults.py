"""Faults, each put into the rules as a change to what `decide` is told or answers.

Each names a setting, and the troubles and errors that are enough to show it.
"""

from collections.abc import Callable
from typing import NamedTuple

from msgspec.structs import replace

from desktop.rules import actions as act
from desktop.rules import events as ev
from desktop.rules.decide import decide
from desktop.rules.refusal import Refusal
from desktop.rules.view import SectionView
from desktop.rules.wrong.annulment import Subjects
from tests.proof.ground.happening import ERRORS, TROUBLES
from tests.proof.settings import (
    ADJOINING,
    JUNCTION,
    METAL,
    SIDING,
    SIGNALS,
    TWO_WAY_POST,
    WHOLE_BOOKS,
    Setting,
)


class Fault(NamedTuple):
    rules: Callable
    setting: Setting
    kinds: str
    shown_as: str
    """Words of the violation that it must cause."""
    slow: bool = False
    """It is left to the longer proof."""

    @property
    def narrowed(self):
        """Its setting, with no more troubles and errors than those that it names."""
        kinds = tuple(self.kinds.split())
        troubles, errors = (sum(kind in each for kind in kinds) for each in (TROUBLES, ERRORS))
        return self.setting._replace(kinds=kinds, troubles=troubles, errors=errors)


def forgetting(kind, which=lambda action: True):
    def rules(state, action, past):
        decision = decide(state, action, past)
        if isinstance(decision, Refusal) or not which(action):
            return decision
        return tuple(event for event in decision if not isinstance(event, kind))

    return rules


def ignoring(kind, **fields):
    return lambda state, action, past: decide(
        state, replace(action, **fields) if isinstance(action, kind) else action, past
    )


def refusing(which):
    def rules(state, action, past):
        refused = which(action, SectionView(state, action.section))
        return (
            Refusal("G0", "The old rules had no such entry.")
            if refused
            else decide(state, action, past)
        )

    return rules


def recovering_every_assistant(state, action, past):
    if isinstance(action, act.Recover):
        section = SectionView(state, action.section)
        helpers = [
            m.train for name in action.bringing for m in section.assistants_of(name) if m.failed
        ]
        decision = decide(state, action, past)
        gone = [name for name in helpers if name not in action.bringing]
        ends = (
            event
            for name in gone
            for event in (ev.MovementEnded(name), ev.TrainArrived(name, action.at))
        )
        return decision if isinstance(decision, Refusal) else (*decision, *ends)
    return decide(state, action, past)


def blind_to_restraints_at_a_boundary(state, action, past):
    if isinstance(action, (act.Proceed, act.Pass)):
        state = replace(
            state, trains={k: replace(t, restraint=None) for k, t in state.trains.items()}
        )
    return decide(state, action, past)


def blind_to_a_speed_of_nothing(state, action, past):
    if isinstance(action, act.AddWorksite):
        action = replace(action, speed=action.speed or 1)
    return decide(state, action, past)


def deaf_to_people_round_a_train(state, action, past):
    if isinstance(action, (act.Resume, act.SetBack)):
        now = replace(state.section(action.section), possession="")
        state = replace(state, sections=state.sections | {action.section: now})
    return decide(state, action, past)


def undoing_whatever_came_since(state, action, past):
    return decide(state, action, past and past._replace(since=Subjects()))


def blind_to_doubt(state, action, past):
    if isinstance(action, act.Authorise):
        sections = {key: replace(now, doubts=()) for key, now in state.sections.items()}
        state = replace(state, sections=sections)
    return decide(state, action, past)


def deaf_to_the_other_sections(state, action, past):
    if isinstance(action, act.Arrive) and action.handed_in is not None:
        own = tuple(item for item in action.handed_in if "@" not in item)
        action = replace(action, handed_in=own)
    return decide(state, action, past)


def forgetting_the_branch(state, action, past):
    decision = decide(state, action, past)
    if isinstance(decision, Refusal):
        return decision
    return tuple(each for each in decision if getattr(each, "section", "") != "GOR-CHM")


def really(action):
    return action.really


_ONE_TRAIN, _ONE_AT_A_POST = SIGNALS._replace(trains=1), TWO_WAY_POST._replace(trains=1)
_AT_THE_JUNCTION = JUNCTION._replace(trains=1)
CLEAR, ALLOWED, NO_ENTRY = "the desk calls", "the desk allows", "no true entry"

FAULTS = {
    "a failed assistant vanishes in a recovery": Fault(
        recovering_every_assistant, _ONE_TRAIN, "failure failure", CLEAR, slow=True
    ),
    "a withdrawn recovery forgets the failed train": Fault(
        forgetting(ev.TrainsRecovered), _ONE_TRAIN, "failure mistake", CLEAR, slow=True
    ),
    "later news erases a division": Fault(
        forgetting(ev.StrayDescribed), SIGNALS, "division overrun", NO_ENTRY
    ),
    "an overrun leaves the next section free": Fault(
        ignoring(act.ReportUnauthorised, beyond=()), ADJOINING, "overrun", CLEAR
    ),
    "no tail marker frees the block behind": Fault(
        ignoring(act.Pass, tail_marker=True), TWO_WAY_POST, "division", CLEAR
    ),
    "what a post was told binds nothing": Fault(
        forgetting(ev.PostTold), TWO_WAY_POST, "misdirection", ALLOWED
    ),
    "a restrained train is let past": Fault(
        blind_to_restraints_at_a_boundary, TWO_WAY_POST, "restraint", "is restrained"
    ),
    "a train is signalled into a worksite of 0 km/h": Fault(
        blind_to_a_speed_of_nothing, SIGNALS, "obstruction", "obstructed"
    ),
    "the line cannot be blocked": Fault(
        refusing(lambda action, _: action.do == "block-line"), SIGNALS, "obstruction", NO_ENTRY
    ),
    "an arrival moves the token on the desk’s say-so": Fault(
        ignoring(act.Arrive, handed_in=None), METAL, "drop", "wrong about a token"
    ),
    "news outdates nothing": Fault(
        forgetting(ev.MovementOutdated), SIGNALS, "worksite", "not been told"
    ),
    "a signalled train does not read a restriction back": Fault(
        forgetting(ev.ReadBackRequired), _ONE_TRAIN, "restriction", "has not read back"
    ),
    "a restriction is changed, and the desk keeps the old speed": Fault(
        ignoring(act.AddRestriction, speed=40),
        _ONE_TRAIN,
        "restriction restriction",
        "not been told",
    ),
    "a train moves among the people who are rerailing it": Fault(
        deaf_to_people_round_a_train,
        METAL._replace(trains=1),
        "failure possession",
        "working round",
        slow=True,
    ),
    "a stray cannot be safe in a siding": Fault(
        refusing(lambda a, s: a.do == "arrive" and s.stray(a.train) and a.at in s.layout.sidings),
        SIDING,
        "intruder",
        NO_ENTRY,
    ),
    "a failed train cannot restart": Fault(
        refusing(lambda action, _: action.do == "resume"), SIGNALS, "failure", NO_ENTRY
    ),
    "a divided train cannot be recoupled": Fault(
        refusing(lambda action, _: action.do == "found-complete"), SIGNALS, "division", NO_ENTRY
    ),
    "portions cannot leave by different ends": Fault(
        refusing(lambda action, _: getattr(action, "portion", False)), SIGNALS, "division", NO_ENTRY
    ),
    "a work train or an assistant cannot come out where it went in": Fault(
        refusing(
            lambda a, s: (
                a.do == "arrive"
                and (m := s.movement(a.train))
                and m.authority in ("assist", "possession")
                and a.at == m.origin
            )
        ),
        METAL,
        "possession",
        NO_ENTRY,
    ),
    "a train cannot set back": Fault(
        refusing(lambda action, _: action.do == "set-back"), SIGNALS, "stall", NO_ENTRY
    ),
    "a lost token can never be renewed": Fault(
        refusing(lambda action, _: getattr(action, "renewed", False)), METAL, "drop", NO_ENTRY
    ),
    "nothing can assist a failed train": Fault(
        refusing(lambda action, _: getattr(action, "authority", "") == "assist"),
        SIGNALS,
        "failure",
        "lead back",
    ),
    "an overrun at a junction leaves the branch free": Fault(
        forgetting_the_branch, _AT_THE_JUNCTION, "overrun", CLEAR
    ),
    "another section’s staff is not taken in": Fault(
        deaf_to_the_other_sections, _AT_THE_JUNCTION, "overrun", "wrong about a token"
    ),
    "a train is let past a post without a word of a worksite": Fault(
        forgetting(ev.CrewWarned, lambda action: action.do == "proceed"),
        _ONE_AT_A_POST,
        "worksite",
        "proceed.*not been told",
    ),
    "a failed train restarts towards an obstruction": Fault(
        ignoring(act.Resume, behind=True), _ONE_TRAIN, "failure obstruction", "resume.*obstructed"
    ),
    "a restraint is lifted towards a stray": Fault(
        ignoring(act.LiftRestraint, behind=True),
        SIGNALS,
        "intruder",
        "lift-restraint.*ahead without authority",
    ),
    "an annulment changes nothing": Fault(
        forgetting(ev.Restored), _ONE_TRAIN, "phantom", "the desk (allows|calls|is wrong)"
    ),
    "an entry for the wrong token is never taken back": Fault(
        forgetting(ev.Restored),
        WHOLE_BOOKS[3]._replace(trains=0),
        "mix-up",
        "the desk (allows|calls|is wrong)",
    ),
    "an annulment undoes what was built on it": Fault(
        undoing_whatever_came_since, _ONE_TRAIN, "phantom", "the desk (allows|calls|is wrong)"
    ),
    "a late annulment leaves a protection off": Fault(
        forgetting(ev.LineBlocked, lambda action: action.do == "annul"),
        _ONE_TRAIN,
        "obstruction phantom",
        "annul(?s:.*)track: blocked",
        slow=True,
    ),
    "what has really been done is refused": Fault(
        refusing(lambda action, _: action.really), _ONE_TRAIN, "breach", NO_ENTRY
    ),
    "a section in doubt grants an authority": Fault(blind_to_doubt, _ONE_TRAIN, "breach", ALLOWED),
    "a possession that was really taken lapses with the doubt": Fault(
        forgetting(ev.PossessionTaken, lambda action: action.do == "take-stock"),
        _ONE_TRAIN,
        "breach",
        "people are working",
    ),
    "what a post was really told lapses with the doubt": Fault(
        forgetting(ev.PostTold, really), _ONE_AT_A_POST, "breach", "lifted its protection"
    ),
    "taking stock never ends a doubt": Fault(
        forgetting(ev.StockTaken), _ONE_TRAIN, "doubt", "lead back"
    ),
}
