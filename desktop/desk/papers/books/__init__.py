"""The register of the forms that belong to one book."""

from desktop.desk.papers.books import half_staff, pilot_key, train_staff

LAYOUTS = {
    "half-staff": half_staff.LAYOUTS,
    "pilot-key": pilot_key.LAYOUTS,
    "train-staff": train_staff.LAYOUTS,
}
SPECIMENS = {
    "half-staff": half_staff.SPECIMEN,
    "pilot-key": pilot_key.SPECIMEN,
    "train-staff": train_staff.SPECIMEN,
}
"""Work on the specimen railway that issues each of the book's forms."""
