"""The entries that belong to a failed train's story, though they bear its assistant's number."""

from desktop.desk.body import EntryKind, body_of
from desktop.railway.numbers import number_key
from desktop.record.entry import Entry
from desktop.record.store import Query, Record
from desktop.rules import actions as act
from desktop.rules import events as ev

_KINDS = (act.Authorise.do, act.Recover.do, EntryKind.BREACH)
_MOST = 200


def with_assistance(record: Record, wanted: Query) -> Query:
    if not wanted.train:
        return wanted
    also: list[int] = []
    for entry in record.search(Query(words=wanted.train, kinds=_KINDS), _MOST):
        if number_key(entry.train) != number_key(wanted.train):
            also += _part_played(record, entry, wanted.train)
    return wanted._replace(also=tuple(also))


def _part_played(record: Record, entry: Entry, train: str) -> list[int]:
    """A rear portion is known by its train's number, with a word after it."""
    for event in body_of(entry).events:
        match event:
            case ev.MovementAuthorised(movement) if _is_part_of(movement.assisting, train):
                return _until_it_is_out(record, entry)
            case ev.TrainArrived(name) | ev.MovementEnded(name) if _is_part_of(name, train):
                return [entry.number]
    return []


def _is_part_of(name: str, train: str) -> bool:
    return number_key(train) in (number_key(name), number_key(name.rpartition(" ")[0]))


def _until_it_is_out(record: Record, sent: Entry) -> list[int]:
    numbers = []
    later = Query(train=sent.train, after=sent.number - 1)
    for entry in record.search(later, _MOST, oldest_first=True):
        numbers.append(entry.number)
        if ev.MovementEnded(sent.train) in body_of(entry).events:
            break
    return numbers
