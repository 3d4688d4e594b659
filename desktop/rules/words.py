"""The names of forms, and the joinery of sentences."""

from desktop.rules.hazards import Danger, Hazard
from desktop.rules.state import SPOKEN_RESTRAINT, FormKind, FormRef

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
    FormKind.CONDITIONS_WARNING: "Warning of Conditions",
    FormKind.SPECIAL_AUTHORITY: "Special Authority",
}


def form_name(form: FormRef) -> str:
    if form == SPOKEN_RESTRAINT:
        return "a restraint that has no form"
    return f"{FORM_NAMES[form.kind]} {form.number}"


def condition_name(danger: Danger) -> str:
    return {
        Hazard.WORKSITE: f"worksite {danger.name}",
        Hazard.RESTRICTION: f"speed restriction {danger.name}",
        Hazard.CROSSING: f"the failure of level crossing {danger.name}",
        Hazard.POINTS: f"the lie of {_points(danger.name)}",
    }[danger.kind]


def _points(name: str) -> str:
    return name if "points" in name.casefold() else f"points {name}"


def capitalised(text: str) -> str:
    """Begin with a capital and leave the rest alone, as `str.capitalize` would not."""
    return text[:1].upper() + text[1:]


def without_article(name: str) -> str:
    """For a cell of a table: `the staff` becomes `staff`."""
    return name.removeprefix("the ").removeprefix("a ")


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}" if number == 1 else f"{number:,} {noun}s"


def listed(items: list[str], joiner: str = "and") -> str:
    return f" {joiner} ".join(filter(None, (", ".join(items[:-1]), *items[-1:])))
