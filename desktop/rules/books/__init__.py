"""The register of each book's own rules, by the name of its profile."""

from desktop.rules.books import pilot_key, staff_and_ticket
from desktop.rules.books.half_staff import pilot_staff
from desktop.rules.books.train_staff import staff

BOOKS = {
    "half-staff": pilot_staff.BOOK,
    "pilot-key": pilot_key.BOOK,
    "staff-and-ticket": staff_and_ticket.BOOK,
    "train-staff": staff.BOOK,
}
