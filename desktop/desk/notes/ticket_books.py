"""The serial numbers on stationmasters' own tickets. A gap may be a ticket that is still about."""

from collections.abc import Sequence

from msgspec.structs import replace

from desktop.desk.body import SectionNotes
from desktop.desk.form import Form
from desktop.rules.actions import ReportDeparture

_REASONS = {"spoiled": "spoiled, and kept in the book", "new-book": "a new book has been begun"}


def out_of_sequence(notes: SectionNotes, origin: str, serial: int | None) -> str:
    """What is odd about a ticket's number; nothing if it follows the last from its book."""
    last = notes.serials.get(origin)
    if last is None or serial is None or serial == last + 1:
        return ""
    if serial <= last:
        return f"no. {serial} does not follow no. {last}, the last from that book"
    if serial == last + 2:
        return f"no. {last + 1} has not been reported"
    return f"nos. {last + 1} to {serial - 1} have not been reported"


def remark_on(notes: SectionNotes, report: ReportDeparture) -> str:
    """For the record."""
    odd = out_of_sequence(notes, report.origin, report.serial)
    return odd and f"In the ticket book, {odd}: {_REASONS.get(report.gap, 'NOBODY KNOWS WHY')}."


def with_ticket(
    notes: SectionNotes, report: ReportDeparture, place: str, forms: Sequence[Form]
) -> SectionNotes:
    if report.serial is None:
        return notes
    if (odd := out_of_sequence(notes, report.origin, report.serial)) and not report.gap:
        said = f"In the ticket book at {place}, {odd}."
        notes = replace(notes, missing_tickets=(*notes.missing_tickets, said))
    serials, written = notes.serials | {report.origin: report.serial}, (f.ref for f in forms)
    return replace(notes, serials=serials, latest_ticket=next(written, None))
