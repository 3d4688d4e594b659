"""Putting a changed network into use."""

from collections.abc import Iterator
from datetime import datetime

from desktop.desk.body import (
    Body,
    ChargePassed,
    EntryKind,
    NetworkRevised,
    Role,
    declaring,
)
from desktop.desk.desk import Actor
from desktop.desk.drafting import EntryDraft
from desktop.desk.permissions import check_role
from desktop.desk.situation import Situation
from desktop.desk.wording.consequences import now_in_doubt
from desktop.railway.network import Network
from desktop.record.entry import Entry
from desktop.rules.revision import tokens_after_revision, vet_revision


def revise_network(actor: Actor, network: Network) -> Entry:
    def compose(situation: Situation, _: datetime) -> EntryDraft:
        check_role(situation, actor.name, (Role.SUPERVISOR,))
        if refusal := vet_revision(situation.state, network):
            raise refusal
        old, new = situation.network.all_open.sections, network.sections
        changed = sum(1 for each in old.keys() & new.keys() if old[each] != new[each])
        counts = f"{len(new.keys() - old.keys())} added, {len(old.keys() - new.keys())} removed"
        text = f"Network revised: {network.name}. Sections: {counts}, {changed} changed."
        tokens = tuple(tokens_after_revision(situation.network, network))
        text = " ".join([text, *now_in_doubt(network, "", tokens)])
        events = (
            NetworkRevised(network),
            *declaring(network),
            *tokens,
            *_charge_following(situation, network),
        )
        return EntryDraft(EntryKind.REVISE_NETWORK, text, Body(events=events))

    return actor.commit(compose)


def _charge_following(situation: Situation, network: Network) -> Iterator[ChargePassed]:
    """A line with a new name stays with whoever had its sections, if that was one person."""
    old, charge = situation.network.all_open.sections, situation.ledger.charge
    for line in network.lines:
        former = {old[each].line for each in line.section_ids if each in old}
        holders = {charge[name].person for name in former if name in charge}
        if line.name not in charge and len(holders) == 1:
            yield ChargePassed((line.name,), holders.pop())
