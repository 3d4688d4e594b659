"""Each rule book's own words for the same things."""

from typing import NamedTuple

from desktop.railway.network import Rulebook
from desktop.rules.state import FormKind, FormRef


class Words(NamedTuple):
    book: str
    staff: str
    ticket: str
    half: str
    lock: str
    working: str
    controller: str
    signaller: str
    driver: str
    worker: str
    manager: str

    @property
    def paper(self) -> str:
        """The ticket, as it is called in passing."""
        return "Caution Authority" if self.ticket.endswith("Authority") else "ticket"


WORDS = {
    Rulebook.HALF_STAFF: Words(
        book="ARTC ANPR 726",
        staff="pilot staff",
        ticket="Pilot Staff Ticket",
        half="half-staff",
        lock="lock",
        working="pilot staff working",
        controller="Train Controller",
        signaller="Signaller",
        driver="Driver",
        worker="Qualified Worker",
        manager="operations manager",
    ),
    Rulebook.PILOT_KEY: Words(
        book="Brookfield Rail rule 5003",
        staff="Pilot Key",
        ticket="Pilot Key Caution Authority",
        half="Half Pilot Key",
        lock="switch",
        working="Pilot Key Working",
        controller="Network Controller",
        signaller="Competent Worker",
        driver="Rail Traffic Crew",
        worker="Competent Worker",
        manager="Manager Network Operations",
    ),
    Rulebook.STAFF_AND_TICKET: Words(
        book="Network Rail GW178",
        staff="train staff",
        ticket="ticket",
        half="",
        lock="cabinet",
        working="staff and ticket working",
        controller="Signaller",
        signaller="Shunter",
        driver="Driver",
        worker="Shunter",
        manager="operations manager",
    ),
}

FORM_NAMES = {
    FormKind.INTRODUCTION: "Introduction",
    FormKind.NOTICE: "Notice",
    FormKind.TICKET: "Ticket",
    FormKind.WORKSITE_WARNING: "Worksite Warning",
    FormKind.APA: "APA",
    FormKind.CAUTION_AUTHORITY: "Caution Authority",
    FormKind.RESTRAINT: "Restraint Authority",
    FormKind.SPECIAL_TRAIN_NOTICE: "Special Train Notice",
    FormKind.ASSISTANCE: "Assistance Authority",
}


def form_name(form: FormRef) -> str:
    return f"{FORM_NAMES[form.kind]} {form.number}"


def capitalised(text: str) -> str:
    """Begin with a capital and leave the rest alone, as `str.capitalize` would not."""
    return text[:1].upper() + text[1:]


def listed(items: list[str], joiner: str = "and") -> str:
    return f" {joiner} ".join(filter(None, (", ".join(items[:-1]), *items[-1:])))
