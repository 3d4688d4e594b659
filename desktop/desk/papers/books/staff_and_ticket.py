"""Network Rail's staff and ticket need no forms, only a register."""

from desktop.desk.papers.record_sheets import RecordSheet

SHEETS = (
    RecordSheet(
        "Train register",
        "Shunter",
        "GW178 3.2",
        "Write a line each time that the staff or the ticket leaves the cabinet.",
        ("Shunter", "Phone", "Train", "Staff or ticket", "Taken out", "Put back"),
        (3, 2.6, 1.6, 1.8, 1.4, 1.4),
    ),
)
