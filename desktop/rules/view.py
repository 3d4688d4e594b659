"""One section as it stands: its plan, its state, and the questions that rules ask of them."""

from collections.abc import Iterable

from desktop.railway.numbers import called
from desktop.railway.tokens import STAFF, TokenId, half_of, home_of, unqualified
from desktop.rules.events import Event
from desktop.rules.evolving.evolve import evolve_all
from desktop.rules.hazards import Condition, in_order_from
from desktop.rules.state import (
    Authority,
    FormKind,
    FormRef,
    Movement,
    Occupant,
    Post,
    State,
    Stray,
    Token,
    Train,
    Whereabouts,
)
from desktop.rules.words import form_name


class SectionView:
    __slots__ = ("book", "current", "layout", "state", "words")

    def __init__(self, state: State, section_id: str) -> None:
        self.state = state
        self.layout = state.layout(section_id)
        self.current = state.section(section_id)
        self.book = self.layout.book
        self.words = self.book.words

    def name(self, point: str) -> str:
        return self.state.network.name_of(point)

    def distance(self, km: float) -> str:
        return self.layout.measure.distance(km)

    def speed(self, km_an_hour: float) -> str:
        return self.layout.measure.speed(km_an_hour)

    def neighbour(self, section_id: str) -> "SectionView":
        return self if section_id == self.layout.id else SectionView(self.state, section_id)

    @property
    def in_use(self) -> bool:
        return self.layout.id in self.state.network.sections

    @property
    def worked_as(self) -> list["SectionView"]:
        """The sections in use on its track: itself, unless stations have been closed or opened."""
        return [self.neighbour(each.id) for each in self.state.network.in_use_on(self.layout)]

    def shares_track(self, section_id: str) -> bool:
        other = self.state.network.layout(section_id)
        return other is not None and self.layout.shares_track(other)

    def after(self, events: Iterable[Event]) -> "SectionView":
        """As it will stand, for a decision whose later events depend on its earlier ones."""
        return SectionView(evolve_all(self.state, self.layout.id, events), self.layout.id)

    def next_form(self, kind: FormKind) -> FormRef:
        return FormRef(kind, self.state.issued.get(kind, 0) + 1)

    # Tokens

    def token(self, item: TokenId) -> Token | None:
        """Nothing if it does not exist just now, as a half does not while it is joined."""
        for token in self.current.tokens:
            if token.item == item:
                return token
        return None

    def token_is(self, item: TokenId, whereabouts: Whereabouts) -> bool:
        token = self.token(item)
        return token is not None and token.whereabouts is whereabouts

    def lies_at(self, item: TokenId, place: str) -> bool:
        token = self.token(item)
        return token is not None and token.lies_at(place)

    def put_away(self, token: Token) -> bool:
        """It is where it is kept between trains."""
        loose = token.item in self.book.loose and token.lying and token.place in self.layout.ends
        return loose or token.whereabouts is Whereabouts.IN_LOCK

    def half_in_lock(self, end: str) -> bool:
        return self.token_is(half_of(end), Whereabouts.IN_LOCK)

    def carried_by(self, train: str) -> tuple[TokenId, ...]:
        return tuple(token.item for token in self.current.tokens if token.train == train)

    def on_the_line_from(self, place: str = "") -> list[Condition]:
        """Conditions and worksites as a train would meet them; by default, from the first end."""
        start = self.layout.km_of(place or self.layout.ends[0])
        return in_order_from(start, self.current.on_the_line)

    @property
    def lost(self) -> list[Token]:
        return [token for token in self.current.tokens if token.whereabouts is Whereabouts.LOST]

    def token_name(self, item: TokenId) -> str:
        item, owner = unqualified(item)
        if owner != self.layout.id and self.state.network.layout(owner):
            there = self.neighbour(owner)
            return f"{there.token_name(item)} of {there.layout.title}"
        if home := home_of(item):
            return f"the {self.name(home)} {self.words.half}"
        return f"the {self.words.staff if item == STAFF else item}"

    def whereabouts(self, item: TokenId) -> str:
        """Where a token is, in words that follow "is"."""
        token = self.token(item)
        if token is None:
            if not (self.book.has_halves and (item == STAFF or home_of(item) in self.layout.ends)):
                return "not one of this section’s tokens"
            return "in two halves" if item == STAFF else f"part of the {self.words.staff}"
        place = self.name(token.place)
        return {
            Whereabouts.IN_LOCK: f"in its {self.words.lock} at {place}",
            Whereabouts.HELD: f"held at {place}",
            Whereabouts.SECURED: f"secured out of use at {place}",
            Whereabouts.WITH_TRAIN: f"with {called(token.train)}",
            Whereabouts.ON_ROAD: f"on the road to {self.name(token.bound_for)}",
            Whereabouts.LOST: "damaged" if token.damaged else "lost",
        }[token.whereabouts]

    def markings(self, item: TokenId) -> str:
        """What a half says, or a staff that is made of two."""
        ends = [home_of(item)] if home_of(item) else self.layout.ends
        return " and ".join(f"“{self.layout.end(end).marking}”" for end in ends)

    def token_sentence(self, item: TokenId) -> str:
        return f"T{self.token_name(item)[1:]} is {self.whereabouts(item)}."

    # Trains

    def movement(self, train: str) -> Movement | None:
        return next((each for each in self.current.movements if each.train == train), None)

    def stray(self, train: str) -> Stray | None:
        return next((each for each in self.current.strays if each.train == train), None)

    def occupant(self, train: str) -> Occupant | None:
        return self.stray(train) or self.movement(train)

    def rear_of(self, train: str) -> Occupant | None:
        """The portion that a train has left behind here."""
        return next(
            (each for each in self.current.occupants if train and each.rear_of == train), None
        )

    def standing_at(self, place: str) -> list[str]:
        return [train.id for train in self.state.trains.values() if train.at == place]

    @property
    def at_closed_stations(self) -> list[Train]:
        """L2: they are still in the section."""
        closed = self.layout.closed
        return [each for each in self.state.trains.values() if each.at in closed] if closed else []

    @property
    def running(self) -> list[Movement]:
        """Every movement that keeps to the blocks, which an assistant does not."""
        return [each for each in self.current.movements if not each.assistant]

    @property
    def casualties(self) -> list[Occupant]:
        return [each for each in self.current.occupants if each.failed]

    def assistants_of(self, train: str) -> list[Movement]:
        return [each for each in self.current.movements if each.assisting == train]

    def entry_of(self, movement: Movement) -> str:
        return self.entry_for(movement.origin, movement.destination)

    def entry_for(self, origin: str, destination: str) -> str:
        """The end behind a train as it sets out."""
        return origin if origin in self.layout.ends else self.layout.entry_end(origin, destination)

    def authority_name(self, movement: Movement) -> str:
        """What the driver holds, in words that follow "on"."""
        if movement.authority in (Authority.TICKET, Authority.APA) and movement.written_authority:
            return form_name(movement.written_authority[-1])
        return {
            Authority.SIGNAL: "the signal",
            Authority.STAFF: f"the {self.words.staff}",
            Authority.TICKET: f"the {self.words.ticket}",
            Authority.HALF: f"a {self.words.half}",
            Authority.APA: "an APA",
            Authority.BLOCK: "a manual block authority",
            Authority.PILOT: "the pilot’s authority",
            Authority.POSSESSION: "the possession holder’s authority",
            Authority.ASSIST: f"an authority to assist {movement.assisting}".strip(),
            Authority.SPECIAL: "special arrangements",
        }[movement.authority]

    def signal_at(self, place: str) -> str:
        """The signal that a train passes to enter from there, if there is one."""
        has_one = self.book.has_signals and place in self.layout.ends
        return self.layout.end(place).signal if has_one else ""

    # Blocks

    def post(self, site: str) -> Post | None:
        return next((each for each in self.current.posts if each.site == site), None)

    def boundaries(self, origin: str, destination: str) -> list[str]:
        """The posts and intermediate signals that a train meets, in the order of travel."""
        entry = self.layout.entry_end(origin, destination)
        sites = [post.site for post in self.current.posts if post.serves in ("", entry)]
        sites += [signal.id for signal in self.layout.detail.intermediate_signals]
        start = self.layout.km_of(origin)
        finish = self.layout.km_of(destination)
        low, high = sorted((start, finish))
        met = [site for site in sites if low < self.layout.km_of(site) < high]
        return sorted(met, key=lambda site: abs(self.layout.km_of(site) - start))

    def route(self, movement: Movement) -> list[str]:
        """Every limit of a movement's blocks: block `n` lies between items `n` and `n + 1`."""
        limit = movement.destination
        if limit == movement.origin:
            limit = self.layout.other_end(self.entry_of(movement))
        return [movement.origin, *self.boundaries(movement.origin, limit), limit]

    def next_boundary(self, movement: Movement) -> str:
        """The post or signal that the train has next to be reported beyond, if there is one."""
        ahead = self.route(movement)[movement.head + 1 : -1]
        return ahead[0] if ahead else ""
