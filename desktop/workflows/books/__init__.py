"""The register of each book's procedures, by the name of its profile."""

from desktop.rules.view import SectionView
from desktop.workflows.book_wizards import BookWizards
from desktop.workflows.books import staff_and_ticket
from desktop.workflows.books.half_staff import offers as half_staff
from desktop.workflows.books.pilot_key import offers as pilot_key
from desktop.workflows.books.train_staff import staff

BOOK_WIZARDS = {
    "half-staff": half_staff.WIZARDS,
    "pilot-key": pilot_key.WIZARDS,
    "staff-and-ticket": staff_and_ticket.WIZARDS,
    "train-staff": staff.WIZARDS,
}


def wizards_of(section: SectionView) -> BookWizards:
    return BOOK_WIZARDS[section.book.name]
