"""Taking charge of lines, and giving them up, without a handover."""

from datetime import datetime

from desktop.desk.body import Body, ChargePassed, EntryKind, Role
from desktop.desk.desk import Desk
from desktop.desk.drafting import EntryDraft
from desktop.desk.permissions import check_charge, check_role
from desktop.desk.situation import Situation
from desktop.rules.refusal import Refusal
from desktop.rules.words import listed
from desktop.shift.handover import concerns
from desktop.shift.people import check_live


def take_charge(desk: Desk, lines: list[str]) -> None:
    """Take lines that nobody has. A supervisor may also take them from someone."""

    def compose(situation: Situation, _: datetime) -> EntryDraft:
        _check_choice(situation, desk.user, lines)
        holders = {held.person for line in lines if (held := situation.ledger.charge.get(line))}
        displaced = sorted(holders - {desk.user})
        if displaced and situation.ledger.people[desk.user].role is not Role.SUPERVISOR:
            remedy = "Ask for a handover, or have a supervisor take over."
            raise Refusal("A1", f"{listed(displaced)} already has charge.", remedy)
        how = f", taking over from {listed(displaced)}" if displaced else ""
        body = Body(events=(ChargePassed(tuple(lines), desk.user),))
        return EntryDraft(
            EntryKind.TAKE_CHARGE, f"{desk.user} took charge of {listed(lines)}{how}.", body
        )

    desk.commit(compose)


def give_up_charge(desk: Desk, lines: list[str]) -> None:
    """Leave lines free for another controller, if there is nothing on them to tell of."""

    def compose(situation: Situation, _: datetime) -> EntryDraft:
        _check_choice(situation, desk.user, lines)
        for line in lines:
            check_charge(situation, desk.user, line)
        for concern in concerns(situation, lines):
            remedy = "Only a quiet line can be given up. Hand this one over instead."
            raise Refusal("A1", f"{concern.where}: {concern.text}", remedy)
        body = Body(events=(ChargePassed(tuple(lines), ""),))
        return EntryDraft(
            EntryKind.GIVE_UP_CHARGE, f"{desk.user} gave up charge of {listed(lines)}.", body
        )

    desk.commit(compose)


def _check_choice(situation: Situation, user: str, lines: list[str]) -> None:
    check_live(situation)
    check_role(situation, user)
    if not lines or not {line.name for line in situation.network.lines}.issuperset(lines):
        raise Refusal("A1", "Choose lines from this network.")
