"""Moving and restoring, so that one railway never has two live records.

A live record that has moved ends with a seal, an entry that says where it went. Its successor
has that entry too, and then one that takes it up again.
"""

from bisect import bisect
from contextlib import suppress

import msgspec

from desktop.desk.body import (
    Body,
    EntryKind,
    RecordMoved,
    RecordOpened,
    RecordTakenUp,
    body_of,
    moved_to,
)
from desktop.desk.clock import system_clock
from desktop.desk.desk import as_entry
from desktop.desk.drafting import EntryDraft
from desktop.desk.safekeeping.backups import Copied, backup_path
from desktop.desk.safekeeping.bookmark import Bookmark
from desktop.desk.safekeeping.whereabouts import (
    Found,
    is_a_stranger,
    is_worked,
    leads_from,
    look_for,
    successor_of,
)
from desktop.record.copying import agree, copy_record, fill, sound_head, target_for
from desktop.record.entry import Entry
from desktop.record.errors import RecordError, RecordUnavailable, RecordUnusable
from desktop.record.store import Reader, Record, Writer
from desktop.record.verify import Progress

_AUTHOR = "Command line"
_BY_HAND = "this PC cannot tell whether it is the original, or was copied by hand from one"


def bring(
    source: Record,
    location: str,
    progress: Progress | None = None,
    *,
    restoring: bool = False,
    original_lost: bool = False,
) -> Copied:
    """Bring the record at `location` up to `source`, leaving at most one of them to be worked."""
    if not _is_live(source):
        return Copied(copy_record(source, location, progress))
    newest = sound_head(source, progress=progress)
    unvouched = restoring and not original_lost and is_a_stranger(source)
    with target_for(source, location) as target:
        caught_up = restoring and target.newest() >= newest.number and is_worked(target)
        if caught_up or _are_one(source, target):
            remark = ""
        elif target.is_backup and not restoring:
            remark = _top_up(source, target, progress)
        elif _can_be_moved(source, target, original_lost) and not unvouched:
            remark = _move(source, target, progress)
        elif restoring or not successor_of(source):
            remark = _restore(source, target, progress, original_lost)
        else:
            remark = _top_up(source, target, progress)
            if successor_of(source) == target.address:
                remark = _finish_move(source, target)
        return Copied(sound_head(target, newest, progress), remark)


def seal_in_favour_of(record: Record, successor: Record) -> range:
    """Close a live record that has been replaced. Gives the entries that only it has."""
    if not _is_live(record) or record.is_backup:
        raise RecordUnusable(record.name, "is not a live record, and needs no seal")
    with successor.reading() as other:
        itself = other.is_standby() or _are_one(record, successor)
    if itself or successor.identity != record.identity or not is_worked(successor):
        raise RecordUnusable(successor.name, f"is not another live copy of {record.name}")
    _seal(record, successor.address)
    numbers = range(1, record.newest())  # The newest is the seal.
    shared = bisect(numbers, False, key=lambda each: record.entry(each) != successor.entry(each))
    return numbers[shared:]


def _are_one(record: Record, other: Record) -> bool:
    with record.reading() as first, other.reading() as second:
        return first.fingerprint() == second.fingerprint()


def _can_be_moved(source: Record, target: Record, original_lost: bool) -> bool:
    """A file copied by hand looks live, though its original may be."""
    if not is_worked(source) or source.database.is_write_protected():
        return False
    elsewhere = look_for(source, besides=(source.address, target.address))
    return elsewhere is None or (original_lost and bool(elsewhere.unseen))


def _seal(record: Record, successor: str) -> None:
    with record.writing() as writer:
        if not (earlier := moved_to(_last(writer))):
            _enter_seal(writer, successor)
        elif earlier != successor:
            raise RecordUnusable(record.name, f"has already been moved to {earlier}")


def _top_up(source: Record, target: Record, progress: Progress | None) -> str:
    with target.writing() as writer:
        fill(writer, source, progress)
    if successor := successor_of(target):
        return f"Like its original, this copy is sealed: the record has moved to {successor}"
    return ""


def _move(source: Record, target: Record, progress: Progress | None) -> str:
    """The source is sealed before the target can be seen, and worked on until then."""
    with Record(source.location) as closing:
        try:
            if target.newest() < source.newest() or target.is_backup:
                with target.writing() as writer:
                    fill(writer, source, progress)
                    _seal(closing, target.address)
                    fill(writer, source)
                    target.database.unmark(writer.connection)
            else:
                # This may be the source under another name, whose lock cannot be held twice.
                _seal(closing, target.address)
                if agree(source, target):
                    _top_up(source, target, progress)
            return _finish_move(source, target)
        except RecordUnavailable as error:
            cause = f"{error.cause}. The move is not finished: give the same command again"
            raise RecordUnavailable(error.record, cause) from None


def _finish_move(source: Record, target: Record) -> str:
    with source.reading() as reader:
        sealing = _last(reader)
    with target.writing() as writer:
        if _last(writer) == sealing:
            _enter_taking_up(writer, f"Record taken up here, after its move from {source.address}.")
    if further := successor_of(target):
        return f"Both are sealed: the record has moved on to {further}"
    Bookmark.place(target)
    return f"The live record is now {target.name}. {source.name} is sealed, and can only be read."


def _restore(source: Record, target: Record, progress: Progress | None, original_lost: bool) -> str:
    leads = leads_from(source)
    in_place = target.newest() and is_worked(target) and not successor_of(source)
    both = source.address, target.address
    found = None if in_place else look_for(source, both, also=[successor_of(target)])
    if not (found or in_place) and is_a_stranger(source):
        found = Found(source.address, _BY_HAND)
    worked_at = found.address if found and not (original_lost and found.unseen) else ""
    with target.writing() as writer:
        fill(writer, source, progress)
        sealed = moved_to(_last(writer))
        if not worked_at:
            target.database.unmark(writer.connection)
            if sealed:
                _enter_taking_up(writer, f"Record restored here from {source.address}.")
        elif target.database.path:
            target.database.mark_as_backup(writer.connection, worked_at)
        elif not sealed:
            _enter_seal(writer, worked_at)
    if found and worked_at and found.unseen:
        return (
            f"This copy can only be read, because {worked_at} may still be live: {found.unseen}. "
            "If the original is lost, restore again with --original-lost."
        )
    if worked_at:
        return (
            f"This copy can only be read, because the record is still live at {worked_at}. "
            "To work here instead, move that one with `record copy`."
        )
    Bookmark.place(target)
    former = [source.address] if is_worked(source) else leads
    return _cautions(target, [each for each in former if each not in ("", target.address)])


def _cautions(restored: Record, former: list[str]) -> str:
    said = ["Whatever was entered after the backup is missing: check every train and token."]
    with suppress(RecordError), Record(backup_path(restored), read_only=True) as standing:
        if standing.newest() > restored.newest() and agree(standing, restored):
            said.append(f"A newer backup is at {standing.name}: restore that too, before working.")
    if former:
        said.append(f"If {former[0]} can ever be worked again, close it with `record seal`.")
    return "\n".join(said)


def _is_live(record: Record) -> bool:
    first = record.entry(1)
    try:
        events = body_of(first).events if first else ()
    except msgspec.DecodeError:
        raise RecordUnusable(record.name, "has a first entry that cannot be read") from None
    return any(isinstance(each, RecordOpened) and each.live for each in events)


def _last(reader: Reader) -> Entry:
    return reader.page(reader.newest())[0]


def _enter_seal(writer: Writer, successor: str) -> None:
    text = f"Record moved to {successor}. Nothing more is entered where it was."
    _enter(writer, EntryDraft(EntryKind.MOVED, text, Body(events=(RecordMoved(successor),))))


def _enter_taking_up(writer: Writer, text: str) -> None:
    _enter(writer, EntryDraft(EntryKind.TAKEN_UP, text, Body(events=(RecordTakenUp(),))))


def _enter(writer: Writer, draft: EntryDraft) -> None:
    last = _last(writer)
    writer.append([as_entry(draft, last.number + 1, system_clock(), _AUTHOR).chained_to(last.hash)])
