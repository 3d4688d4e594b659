"""Taking charge of lines, and giving them up, without a handover."""

from datetime import datetime

from desktop.desk.body import Body, ChargePassed, EntryKind, Role
from desktop.desk.desk import Actor
from desktop.desk.drafting import EntryDraft
from desktop.desk.permissions import check_charge, check_role
from desktop.desk.situation import Situation
from desktop.rules.refusal import Refusal
from desktop.rules.words import listed
from desktop.shift.concerns import concerns
from desktop.shift.people import check_live


def take_charge(actor: Actor, lines: list[str]) -> None:
    """Take lines that nobody has. A supervisor may also take them from someone."""

    def compose(situation: Situation, _: datetime) -> EntryDraft:
        _check_choice(situation, actor.name, lines)
        holders = {held.person for line in lines if (held := situation.ledger.charge.get(line))}
        displaced = sorted(holders - {actor.name})
        if displaced and situation.ledger.people[actor.name].role is not Role.SUPERVISOR:
            remedy = "Ask for a handover, or have a supervisor take over."
            raise Refusal("A1", f"{listed(displaced)} already has charge.", remedy)
        how = f", taking over from {listed(displaced)}" if displaced else ""
        body = Body(events=(ChargePassed(tuple(lines), actor.name),))
        return EntryDraft(
            EntryKind.TAKE_CHARGE, f"{actor.name} took charge of {listed(lines)}{how}.", body
        )

    actor.commit(compose)


def give_up_charge(actor: Actor, lines: list[str]) -> None:
    """Leave lines free for another controller, if there is nothing on them to tell of."""

    def compose(situation: Situation, _: datetime) -> EntryDraft:
        _check_choice(situation, actor.name, lines)
        for line in lines:
            check_charge(situation, actor.name, line)
        for concern in concerns(situation, lines):
            remedy = "Only a quiet line can be given up. Hand this one over instead."
            raise Refusal("A1", f"{concern.where}: {concern.text}", remedy)
        body = Body(events=(ChargePassed(tuple(lines), ""),))
        return EntryDraft(
            EntryKind.GIVE_UP_CHARGE, f"{actor.name} gave up charge of {listed(lines)}.", body
        )

    actor.commit(compose)


def _check_choice(situation: Situation, user: str, lines: list[str]) -> None:
    check_live(situation)
    check_role(situation, user)
    if not lines or not {line.name for line in situation.network.lines}.issuperset(lines):
        raise Refusal("A1", "Choose lines from this network.")
