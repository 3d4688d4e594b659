"""What a rule book must supply. The rules that every book shares do the rest."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any, NamedTuple

from desktop.railway.tokens import TokenId
from desktop.rules.actions import Action, Authorise
from desktop.rules.events import Event
from desktop.rules.state import Authority, FormKind
from desktop.rules.view import SectionView

Decision = Iterable[Event]
Handlers = Mapping[type[Action], Callable[[SectionView, Any], Decision]]


class Grant(NamedTuple):
    """What a driver is handed with an authority."""

    tokens: tuple[TokenId, ...] = ()
    forms: tuple[FormKind, ...] = ()


class Book(NamedTuple):
    handlers: Handlers
    """The book's own actions."""
    authorities: Mapping[Authority, Callable[[SectionView, Authorise], Grant]]
    """The ways that it lets a train in, each with its conditions."""
    vet: Callable[[SectionView, Authorise], None]
    """Conditions on every authority, whatever its kind."""
    after_stock: Callable[[SectionView], Decision] = lambda section: ()
    """How the working follows from the tokens that a stocktaking has found (D3)."""
