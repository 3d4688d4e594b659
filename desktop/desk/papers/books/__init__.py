"""The register of the forms that belong to one book."""

from desktop.desk.papers.books import half_staff, pilot_key, staff_and_ticket, train_staff

DESIGNS = {
    "half-staff": half_staff.DESIGNS,
    "pilot-key": pilot_key.DESIGNS,
    "train-staff": train_staff.DESIGNS,
}
SPECIMENS = {
    "half-staff": half_staff.SPECIMEN,
    "pilot-key": pilot_key.SPECIMEN,
    "train-staff": train_staff.SPECIMEN,
}
"""Work on the specimen railway that issues each of the book's forms."""
SHEETS = {"half-staff": half_staff.SHEETS, "staff-and-ticket": staff_and_ticket.SHEETS}
