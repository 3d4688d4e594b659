"""The register of rule books' profiles."""

from desktop.railway.books import half_staff, pilot_key, staff_and_ticket, train_staff

PROFILES = {
    each.name: each
    for each in (
        half_staff.PROFILE,
        pilot_key.PROFILE,
        staff_and_ticket.PROFILE,
        train_staff.PROFILE,
    )
}
