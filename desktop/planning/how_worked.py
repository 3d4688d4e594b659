"""How a section can be worked once it is clear, found by asking what would be allowed."""

from collections.abc import Mapping
from typing import NamedTuple

from desktop.planning.books import tactics_of
from desktop.planning.groundwork import after, groundwork
from desktop.planning.search.problem import Worked
from desktop.railway.tokens import TICKET
from desktop.rules.actions import Authorise
from desktop.rules.common.returns import MAY_RETURN
from desktop.rules.decide import decide
from desktop.rules.refusal import Refusal
from desktop.rules.signals import ANY_TRAIN
from desktop.rules.state import Authority, State, Working
from desktop.rules.view import SectionView


class HowWorked(NamedTuple):
    worked: Worked = Worked.FREELY
    authorities: Mapping[str, Authority] = {}
    """From each end that a train can leave with no token."""
    staff_at: str = ""
    """Nothing if the working has yet to be introduced, which it can be from either end."""
    ticket_in_hand: bool = True
    in_halves: bool = False
    """One half does for the staff, until it has been taken to the other and joined."""
    closed: str = ""
    """Why a train that has no other way in cannot be planned."""

    def bars(self, origin: str, destination: str) -> str:
        """Why a train cannot make this journey, if it cannot."""
        freely = self.worked is Worked.FREELY
        if freely and origin not in self.authorities:
            return self.closed
        may_return = self.authorities[origin] in MAY_RETURN if freely else not self.in_halves
        barred = origin == destination and not may_return
        return "No train can go there and back under this working." if barred else ""


def how_worked(state: State, section_id: str) -> HowWorked:
    section = SectionView(state, section_id)
    authorities = {
        end: authority
        for end in section.layout.ends
        for authority in tactics_of(section).without_token[::-1]
        if _way_in(section, end, authority)
    }
    if len(authorities) == len(section.layout.ends):
        return HowWorked(authorities=authorities)
    return _by_staff(section) or HowWorked(
        authorities=authorities, closed=_why_not(section, authorities)
    )


def _by_staff(section: SectionView) -> HowWorked | None:
    for authority, worked in tactics_of(section).by_token:
        ways = {
            end: way for end in section.layout.ends if (way := _way_in(section, end, authority))
        }
        if not ways:
            continue
        at = next(iter(ways)) if len(ways) == 1 else ""
        if worked is not Worked.BY_METAL_TICKET:
            one_way = any(way.current.working is Working.ONE_WAY for way in ways.values())
            return HowWorked(worked, staff_at=at, in_halves=one_way)
        if (ticket := section.token(TICKET)) and ticket.place in section.layout.ends:
            return HowWorked(worked, staff_at=at, ticket_in_hand=ticket.place == at)
        return HowWorked(Worked.BY_STAFF_ALONE, staff_at=at)
    return None


def _way_in(section: SectionView, end: str, authority: Authority) -> SectionView | None:
    """The section as it would be when ready for such a train, if it can be made so."""
    steps = groundwork(
        section.state, Authorise(ANY_TRAIN, end, authority, section=section.layout.id)
    )
    return None if steps is None else SectionView(after(section.state, steps), section.layout.id)


def _why_not(section: SectionView, authorities: Mapping[str, Authority]) -> str:
    for token in section.lost:
        return section.token_sentence(token.item)
    end = next(each for each in section.layout.ends if each not in authorities)
    usual = tactics_of(section).usual(section)
    verdict = decide(section.state, Authorise(ANY_TRAIN, end, usual, section=section.layout.id))
    assert isinstance(verdict, Refusal)
    return verdict.message
