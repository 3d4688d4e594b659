"""Network Rail Sectional Appendix GW178, train staff and ticket."""

from desktop.railway.profile import Clauses, Profile, Words
from desktop.railway.tokens import STAFF, TICKET

PROFILE = Profile(
    name="staff-and-ticket",
    words=Words(
        book="Network Rail GW178",
        staff="train staff",
        ticket="ticket",
        lock="cabinet",
        working="staff and ticket working",
        controller="Signaller",
        signaller="Shunter",
        driver="Driver",
        worker="Shunter",
    ),
    has_signals=False,
    has_halves=False,
    in_cabinet=(STAFF, TICKET),
    orders_relayed=True,
    has_boards=True,
    register="cabinet",
    clauses=Clauses(pilot="GW178 3.1"),
    source="Network Rail GW178, section {}",
    rules={
        "G2": "2.1",
        "G3": "2.1",
        "G4": "3.1",
        "G11": "2.3 and 3.1",
        "T1": "2.1",
        "T2": "3.1",
        "T3": "2.2",
        "T4": "3.1",
        "T5": "2.3",
    },
)
