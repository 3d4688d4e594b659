"""The register of the forms that belong to one book."""

from desktop.desk.papers.books import half_staff, pilot_key

BLANKS = half_staff.BLANKS | pilot_key.BLANKS
