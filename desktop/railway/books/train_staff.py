"""The ordinary train staff and paper tickets. Each railway has its own book, so none is cited."""

from desktop.railway.profile import Profile, Words
from desktop.railway.tokens import STAFF

PROFILE = Profile(
    name="train-staff",
    words=Words(
        book="Ordinary train staff",
        staff="train staff",
        ticket="Train Staff Ticket",
        lock="place",
        working="train staff working",
        controller="Controller",
        signaller="Signaller",
        driver="Driver",
        worker="Signaller",
    ),
    has_signals=False,
    has_halves=False,
    loose=(STAFF,),
    may_lack_tickets=True,
    closes_stations=True,
    may_have_stationmasters=True,
    sites=("sidings", "level_crossings"),
    register="places",
)
