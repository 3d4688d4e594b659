"""What a rule book must supply to the planner. `decide` has the last word on all of it."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from desktop.planning.search.problem import Worked
from desktop.rules.actions import Action, Authorise
from desktop.rules.state import Authority
from desktop.rules.view import SectionView


class Tactics(NamedTuple):
    by_token: tuple[tuple[Authority, Worked], ...]
    """If a train could be sent on this authority, that is how the section is worked. Best first."""
    without_token: tuple[Authority, ...] = ()
    """The authorities that need no token to be at the entry. Best first."""
    usual: Callable[[SectionView], Authority] = lambda section: Authority.STAFF
    """The one whose refusal best says why no train can go."""
    preparations: Callable[[SectionView, Action], Iterable[Action]] = lambda section, goal: ()
    """Whatever might have to be done first. None ends a working that was not already ending."""
    also_sent: Callable[[Authorise], Iterable[Authorise]] = lambda with_the_staff: ()
    """The ways to send a train besides the plain staff, to be weighed against it."""
    may_follow: Callable[[SectionView], bool] = lambda section: False
    """Whether the plan may have trains follow each other from block to block."""
    may_be_set_up: bool = False
    """A working can be begun from either end, on one half or with the other sent by road."""
