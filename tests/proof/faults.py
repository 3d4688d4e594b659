"""Faults that the rules once had, each put back as a change to what `decide` is told or answers.

Each names a setting and the troubles that are enough to show it. The tests use those, to be quick.
The longer proof allows every trouble, so that it is not told where to look.
"""

from collections.abc import Callable
from typing import NamedTuple

from msgspec.structs import replace

from desktop.rules import actions as act
from desktop.rules import events as ev
from desktop.rules.decide import decide
from desktop.rules.refusal import Refusal
from desktop.rules.view import SectionView
from tests.proof.settings import ADJOINING, METAL, SIDING, SIGNALS, TWO_WAY_POST, Setting


class Fault(NamedTuple):
    rules: Callable
    setting: Setting
    kinds: str
    shown_as: str
    """Words of the violation that it must cause."""


def forgetting(kind):
    def rules(state, action, past):
        decision = decide(state, action, past)
        if isinstance(decision, Refusal):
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


CLEAR, ALLOWED, NO_ENTRY = "the desk calls", "the desk allows", "no true entry"

FAULTS = {
    "a failed assistant vanishes in a recovery": Fault(
        recovering_every_assistant, SIGNALS, "failure", CLEAR
    ),
    "a withdrawn recovery forgets the failed train": Fault(
        forgetting(ev.TrainsRecovered), SIGNALS, "failure mistake", NO_ENTRY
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
    "a stray cannot be safe in a siding": Fault(
        refusing(lambda a, s: a.do == "arrive" and s.stray(a.train) and a.at in s.plan.sidings),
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
}
