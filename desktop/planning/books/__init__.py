"""The register of each rule book's part in the planning."""

from desktop.planning.books import half_staff, pilot_key, staff_and_ticket, train_staff
from desktop.planning.tactics import Tactics
from desktop.rules.view import SectionView

TACTICS = {
    "half-staff": half_staff.TACTICS,
    "pilot-key": pilot_key.TACTICS,
    "staff-and-ticket": staff_and_ticket.TACTICS,
    "train-staff": train_staff.TACTICS,
}


def tactics_of(section: SectionView) -> Tactics:
    return TACTICS[section.book.name]
