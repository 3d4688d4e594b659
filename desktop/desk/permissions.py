"""Who may do what on a live record (A1). A practice record lets anyone do anything."""

from desktop.desk.body import Role
from desktop.desk.situation import Situation
from desktop.rules import actions as act
from desktop.rules.common.conditions import is_bad_news
from desktop.rules.common.trains import sections_that_free
from desktop.rules.naming import known_as
from desktop.rules.refusal import Refusal
from desktop.rules.state import State

WORKERS = (Role.CONTROLLER, Role.SUPERVISOR)


def check_not_moved(situation: Situation) -> None:
    if successor := situation.moved_to:
        raise Refusal("A1", f"This record has moved to {successor}.", "Open it there.")


def check_role(situation: Situation, user: str, roles: tuple[Role, ...] = WORKERS) -> None:
    if not situation.ledger.live:
        return
    check_not_moved(situation)
    person = situation.ledger.people.get(user)
    if person is None:
        raise Refusal("A1", "Nobody is signed in at this desk.", "Sign in first.")
    if person.role not in roles:
        needed = " or ".join(roles)
        raise Refusal("A1", f"{user} is not a {needed}.", f"A {needed} must do this.")


def check_charge(situation: Situation, user: str, line: str) -> None:
    check_role(situation, user)
    if _has_charge(situation, user, line):
        return
    charge = situation.ledger.charge.get(line)
    if charge and charge.person:
        remedy = f"Ask {charge.person} to do it or to hand over, or have a supervisor take over."
        raise Refusal("A1", f"{charge.person} is in charge of the {line}.", remedy)
    raise Refusal("A1", f"Nobody is in charge of the {line}.", "Take charge of it first.")


def forbidden(situation: Situation, user: str, action: act.Action) -> Refusal | None:
    section = situation.network.layout(action.section)
    try:
        check_role(situation, user)
        if section and not (action.really or is_bad_news(situation.view(section.id), action)):
            _check_one_of(situation, user, _lines_that_may(situation, action) or [section.line])
    except Refusal as refusal:
        return refusal
    return None


def _lines_that_may(situation: Situation, action: act.Action) -> list[str]:
    """D6: freeing a train is for whoever has the line that it would move on."""
    if not isinstance(action, (act.LiftRestraint, act.Resume)):
        return []
    train = known_as(situation.state.trains, action.train)
    return _lines_that_free(situation, train)


def check_may_free(situation: Situation, user: str, after: State) -> None:
    """D6 again: taking an entry back, or taking stock, may end a restraint too."""
    for name, train in situation.state.trains.items():
        if train.restraint and not after.last_known(name).restraint:
            _check_one_of(situation, user, _lines_that_free(situation, name))


def _lines_that_free(situation: Situation, train: str) -> list[str]:
    sections = situation.network.sections
    return [sections[each].line for each in sections_that_free(situation.state, train)]


def _check_one_of(situation: Situation, user: str, lines: list[str]) -> None:
    if lines and not any(_has_charge(situation, user, each) for each in lines):
        check_charge(situation, user, lines[0])


def lines_of(situation: Situation, user: str) -> list[str]:
    """The lines that a person answers for; on a practice record, all of them."""
    return [
        line.name for line in situation.network.lines if _has_charge(situation, user, line.name)
    ]


def _has_charge(situation: Situation, user: str, line: str) -> bool:
    charge = situation.ledger.charge.get(line)
    return not situation.ledger.live or bool(charge and charge.person == user)
