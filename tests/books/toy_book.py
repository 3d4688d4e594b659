"""A fourth rule book, written as docs/contributing.md says: one baton, and one train at a time."""

from desktop.planning.search.problem import Worked
from desktop.planning.tactics import Tactics
from desktop.railway.profile import Profile, Words
from desktop.railway.tokens import STAFF
from desktop.rules import actions as act
from desktop.rules import events as ev
from desktop.rules.book import Book, Grant
from desktop.rules.common.guards import require_lying_at, require_token_is
from desktop.rules.state import Authority, Token, Whereabouts
from desktop.workflows.book_wizards import BookWizards
from desktop.workflows.checks import Check
from desktop.workflows.common import movements
from desktop.workflows.procedure import Procedure

PROFILE = Profile(
    name="baton",
    words=Words(
        book="Toy Tramway Book",
        staff="baton",
        ticket="chit",
        lock="hook",
        working="baton working",
        controller="Dispatcher",
        signaller="Porter",
        driver="Motorman",
        worker="Porter",
    ),
    has_signals=False,
    has_halves=False,
    has_boards=True,
    in_cabinet=(STAFF,),
    source="Toy Tramway Book, page {}",
    rules={"G4": "7"},
)


def with_baton(section, order):
    require_lying_at(section, STAFF, order.origin, "G4")
    return Grant((STAFF,))


def unhook(section, order):
    require_token_is(section, STAFF, Whereabouts.IN_LOCK, "G4")
    yield ev.TokenMoved(Token(STAFF, Whereabouts.HELD, section.layout.cabinet))


BOOK = Book(
    handlers={act.Withdraw: unhook},
    authorities={Authority.STAFF: with_baton},
    vet=lambda section, order: None,
)


def authorise_by_baton(job):
    yield movements.authority_page(job, job["origin"], Authority(job["authority"]))
    yield from movements.setting_off(job, job["train"], authorised=job.did("authorise"))


def steps(section, action):
    if isinstance(action, act.Authorise):
        yield Check("Motorman", "Has the baton in hand.")


WIZARDS = BookWizards(
    steps=steps,
    authorise=Procedure("authorise_by_baton", "Authorise a tram", authorise_by_baton),
    usual=lambda section, origin: Authority.STAFF,
    offer=lambda menu: None,
    drop=lambda menu, dragged, target: None,
    driver_says=lambda section, order: "I have the baton.",
)

TACTICS = Tactics(
    by_token=((Authority.STAFF, Worked.BY_STAFF_ALONE),),
    preparations=lambda section, goal: [act.Withdraw(item=STAFF, section=section.layout.id)],
)
