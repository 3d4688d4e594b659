"""A situation packed for storing, so that opening a record need not replay all of it."""

import zlib

import msgspec
from msgspec import Struct

from desktop.desk.situation import Ledger, Situation
from desktop.railway.network import Network
from desktop.record.entry import Entry
from desktop.rules.state import FormKind, FormRef, SectionState, State, Train

# Raise this whenever what a snapshot holds changes: older ones are then passed over.
_SNAPSHOT_FORMAT = 8


class Frozen(Struct, frozen=True):
    """A situation as a snapshot holds it: without the network, which stays in its own entry."""

    format: int
    sections: dict[str, SectionState]
    trains: dict[str, Train]
    issued: dict[FormKind, int]
    gone: dict[str, Train]
    notices: dict[str, tuple[FormRef, ...]]
    ledger: Ledger
    closed: frozenset[str]

    def thaw(self, network: Network, entry: Entry) -> Situation:
        network = network.with_closed(self.closed)
        state = State(network, self.sections, self.trains, self.issued, self.gone, self.notices)
        return Situation(state, self.ledger, entry)


def freeze(situation: Situation) -> bytes:
    state = situation.state
    frozen = Frozen(
        _SNAPSHOT_FORMAT,
        state.sections,
        state.trains,
        state.issued,
        state.gone,
        state.notices,
        situation.ledger,
        state.network.closed,
    )
    return zlib.compress(msgspec.json.encode(frozen), level=1)


def unpack(data: bytes) -> Frozen | None:
    try:
        frozen = msgspec.json.decode(zlib.decompress(data), type=Frozen)
    except (zlib.error, msgspec.DecodeError):
        return None
    return frozen if frozen.format == _SNAPSHOT_FORMAT else None
