"""Changing the network under a running railway (N1)."""

from msgspec.structs import replace

from desktop.railway.network import Network
from desktop.rules.refusal import Refusal
from desktop.rules.state import SectionState, State


def vet_revision(state: State, network: Network) -> Refusal | None:
    """Refuse to alter or remove any section that is not clear and in normal working."""
    for section_id, now in state.sections.items():
        plan = state.network.sections[section_id]
        if network.sections.get(section_id) != plan and now != SectionState.at_rest(plan):
            return Refusal(
                "N1",
                f"{plan.title} would change, and it is not clear and in normal working.",
                "Wait until its trains, faults and worksites are gone and its tokens are put away.",
            )
    for train in state.trains.values():
        if train.at and train.at not in network.sections_at:
            message = f"{train.id} stands at {state.network.name_of(train.at)}, which would go."
            return Refusal("N1", message, "Move the train, or take it off the board, first.")
    return None


def revise(state: State, network: Network) -> State:
    """A section that has changed starts again at rest."""
    unchanged = {
        section_id: now
        for section_id, now in state.sections.items()
        if network.sections.get(section_id) == state.network.sections[section_id]
    }
    return replace(state, network=network, sections=unchanged)
