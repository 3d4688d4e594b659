"""The register of each book's procedures, by the name of its profile."""

from desktop.rules.view import SectionView
from desktop.workflows.books import staff_and_ticket, train_staff
from desktop.workflows.books.half_staff import offers as half_staff
from desktop.workflows.books.pilot_key import offers as pilot_key
from desktop.workflows.manual import Manual

MANUALS = {
    "half-staff": half_staff.MANUAL,
    "pilot-key": pilot_key.MANUAL,
    "staff-and-ticket": staff_and_ticket.MANUAL,
    "train-staff": train_staff.MANUAL,
}


def manual_of(section: SectionView) -> Manual:
    return MANUALS[section.book.name]
