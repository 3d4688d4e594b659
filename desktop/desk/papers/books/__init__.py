"""The register of the forms that belong to one book."""

from desktop.desk.papers.books import half_staff, pilot_key, train_staff

BLANKS = {
    "half-staff": half_staff.BLANKS,
    "pilot-key": pilot_key.BLANKS,
    "train-staff": train_staff.BLANKS,
}
