"""A refusal, and the rules that one can cite."""

from typing import NamedTuple

from desktop.railway.network import Rulebook


class Refusal(Exception):
    """What is wrong, by which rule, and what would put it right."""

    def __init__(self, rule: str, message: str, remedy: str = "") -> None:
        super().__init__(message)
        self.rule = rule
        self.message = message
        self.remedy = remedy


class Rule(NamedTuple):
    title: str
    sources: dict[Rulebook, str]
    """Where each book says so. In a book with no entry the rule is Pilotstaff's own reading."""


def _rule(title: str, half: str = "", key: str = "", ticket: str = "") -> Rule:
    sources = {
        Rulebook.HALF_STAFF: half and f"ARTC ANPR {half}",
        Rulebook.PILOT_KEY: key and f"Brookfield Rail rule 5003, section {key}",
        Rulebook.STAFF_AND_TICKET: ticket and f"Network Rail GW178, section {ticket}",
    }
    return Rule(title, {book: source for book, source in sources.items() if source})


RULES = {
    "G0": _rule("An action must make sense"),
    "G1": _rule("One train, one place"),
    "G2": _rule("Never opposing", "726, two-way working", "5.2", "2.1"),
    "G3": _rule("One to a block", "726, two-way working step 4", "5.2", "2.1"),
    "G4": _rule("The right token, here", "726, two-way working step 5", "3.1 and 5.1", "3.1"),
    "G5": _rule("It stays until the train has gone"),
    "G6": _rule("Read back"),
    "G7": _rule("Restraint", key="4.4"),
    "G8": _rule("Out of date"),
    "G9": _rule("Only a report clears the line", "726, two-way working step 8", "7"),
    "G10": _rule("A train without authority"),
    "G11": _rule("A failed train", ticket="2.3 and 3.1"),
    "G12": _rule("Every confirmation must be Yes"),
    "G13": _rule("Possession"),
    "G14": _rule("Lost or damaged", key="2.2 and 6"),
    "G15": _rule("What was handed in"),
    "G16": _rule("A blocked line"),
    "G17": _rule("There and back"),
    "G18": _rule("Time runs forward"),
    "H1": _rule("Working on signals", "726, introduction"),
    "H2": _rule("Introducing pilot staff working", "726, authorising"),
    "H3": _rule("One-way tickets", "726, one-way working"),
    "H4": _rule("Transferring a half-staff", "726, joining and ending"),
    "H5": _rule("Two-way working", "726, joining and two-way working"),
    "H7": _rule("Ending pilot staff working", "726, ending steps 1 to 12"),
    "H8": _rule("Replacing and testing", "726, ending steps 13 to 15"),
    "B1": _rule("Establishing a block post", "723, establishing"),
    "B2": _rule("What a block post has been told", "723, working"),
    "B3": _rule("Passing a block post or intermediate signal", "723, working", "5"),
    "B4": _rule("Removing a block post", "723, removing"),
    "B5": _rule("Manual block working"),
    "K1": _rule("Working on signals", key="2.1"),
    "K2": _rule("Alternative Proceed Authority", key="4.1"),
    "K3": _rule("Taking a Half Pilot Key by rail", key="4.1 and 4.2"),
    "K4": _rule("Introduction by road", key="4.4"),
    "K5": _rule("Pilot Key Working", key="4.3 and 5.1"),
    "K6": _rule("Following rail traffic", key="5.2"),
    "K7": _rule("Intermediate sidings", key="5.3"),
    "K8": _rule("Resuming normal working", key="8"),
    "K9": _rule("Cutting out a key's contact", key="2.2"),
    "T1": _rule("One train in the section", ticket="2.1"),
    "T2": _rule("Staff or ticket", ticket="3.1"),
    "T3": _rule("The cabinet", ticket="2.2"),
    "T4": _rule("Working by pilot", ticket="3.1"),
    "T5": _rule("Speaking directly to the driver", ticket="2.3"),
    "A1": _rule("Who may act"),
    "N1": _rule("Changing the network"),
}


def citation(rule: str, rulebook: Rulebook | None) -> str:
    """A rule's number, name and source, as it is shown under a refusal."""
    title, sources = RULES[rule]
    source = sources.get(rulebook) if rulebook else None
    return f"Rule {rule}, {title} ({source or 'Pilotstaff’s own reading'})"
