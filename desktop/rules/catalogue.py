"""Every rule that a refusal can cite: its name, and what it is there to prevent."""

from typing import NamedTuple

from desktop.railway.profile import Profile


class Rule(NamedTuple):
    title: str
    risk: str
    """What could have happened without it, as a trainee is told."""


HARMLESS = ""
_HEAD_ON = "A train could have been let in against another, with nothing to keep them apart."
_FROM_BEHIND = "A following train could have run into the one ahead."

RULES = {
    "G0": Rule("An action must make sense", HARMLESS),
    "G1": Rule(
        "One train, one place",
        "One train would have been in two places on paper, and a line taken as clear was not.",
    ),
    "G2": Rule(
        "Never opposing", "Two trains would have been running towards each other on one line."
    ),
    "G3": Rule("One to a block", _FROM_BEHIND),
    "G4": Rule("The right token, here", _HEAD_ON),
    "G5": Rule("It stays until the train has gone", _HEAD_ON),
    "G6": Rule("Read back", "A driver could have set off with the wrong idea of their authority."),
    "G7": Rule("Restraint", "A train that was being held could have moved."),
    "G8": Rule(
        "Out of date", "A driver could have run into a danger that their papers did not mention."
    ),
    "G9": Rule("Only a report clears the line", _FROM_BEHIND),
    "G10": Rule(
        "A train without authority", "A train could have met one whose whereabouts nobody knew."
    ),
    "G11": Rule("A failed train", "A train could have run into the one that had failed."),
    "G12": Rule("Every confirmation must be Yes", HARMLESS),
    "G13": Rule("Possession", "A train could have run into people working on the track."),
    "G14": Rule("Lost or damaged", _HEAD_ON),
    "G15": Rule("What was handed in", _HEAD_ON),
    "G16": Rule("A blocked line", "A train could have run into whatever was blocking the line."),
    "G17": Rule("There and back", "A train that was coming back could have met another behind it."),
    "G18": Rule("Time runs forward", HARMLESS),
    "D1": Rule("What has happened is always taken", HARMLESS),
    "D2": Rule(
        "A section in doubt grants nothing",
        "A train could have been let in on a picture that was known to be wrong.",
    ),
    "D3": Rule("Taking stock", "A train that nobody had accounted for could have been forgotten."),
    "D4": Rule("Entered in error", HARMLESS),
    "D5": Rule("A wrong time or number", "Two trains could have been taken for one."),
    "D6": Rule(
        "Every way of letting a train move is an authority",
        "A train that was safely at a stand could have been sent towards the danger.",
    ),
    "D7": Rule("Tokens by name", _HEAD_ON),
    "C1": Rule("A condition belongs to the line", HARMLESS),
    "C2": Rule(
        "Every train is told", "A driver could have met a restriction or points at line speed."
    ),
    "C3": Rule(
        "A possession round a failed train",
        "A train could have moved among the people at work on it.",
    ),
    "L1": Rule("Closing a station", _HEAD_ON),
    "L2": Rule(
        "A closed station is like a siding",
        "A train could have run into one that was standing at a closed station.",
    ),
    "L3": Rule("Opening a station", _HEAD_ON),
    "L4": Rule("A siding needs the staff", _HEAD_ON),
    "F1": Rule(
        "A train changes only while it stands",
        "A restraint, a doubt or a token could have been lost with the old number.",
    ),
    "H1": Rule("Working on signals", _HEAD_ON),
    "H2": Rule("Introducing pilot staff working", _HEAD_ON),
    "H3": Rule("One-way tickets", _HEAD_ON),
    "H4": Rule("Transferring a half-staff", _HEAD_ON),
    "H5": Rule("Two-way working", _HEAD_ON),
    "H7": Rule("Ending pilot staff working", _HEAD_ON),
    "H8": Rule("Replacing and testing", _HEAD_ON),
    "B1": Rule("Establishing a block post", _FROM_BEHIND),
    "B2": Rule(
        "What a block post has been told",
        "A train could have come upon a block post that was not protecting against it.",
    ),
    "B3": Rule("Passing a block post or intermediate signal", _FROM_BEHIND),
    "B4": Rule("Removing a block post", _FROM_BEHIND),
    "B5": Rule("Manual block working", _HEAD_ON),
    "K1": Rule("Working on signals", _HEAD_ON),
    "K2": Rule("Alternative Proceed Authority", _HEAD_ON),
    "K3": Rule("Taking a Half Pilot Key by rail", _HEAD_ON),
    "K4": Rule("Introduction by road", _HEAD_ON),
    "K5": Rule("Pilot Key Working", _HEAD_ON),
    "K6": Rule("Following rail traffic", _FROM_BEHIND),
    "K7": Rule("Intermediate sidings", _HEAD_ON),
    "K8": Rule("Resuming normal working", _HEAD_ON),
    "K9": Rule("Cutting out a key's contact", _HEAD_ON),
    "T1": Rule("One train in the section", _HEAD_ON),
    "T2": Rule("Staff or ticket", _HEAD_ON),
    "T3": Rule("The cabinet", _HEAD_ON),
    "T4": Rule("Working by pilot", _HEAD_ON),
    "T5": Rule(
        "Speaking directly to the driver",
        "A warning passed on second-hand might never have reached the driver.",
    ),
    "S1": Rule("One train in the section", _HEAD_ON),
    "S2": Rule("The staff, or a ticket where it is", _HEAD_ON),
    "S3": Rule("Moving the staff without a train", _HEAD_ON),
    "S4": Rule("Worked by stationmasters", HARMLESS),
    "A1": Rule("Who may act", HARMLESS),
    "N1": Rule("Changing the network", _HEAD_ON),
}


def citation(rule: str, book: Profile) -> str:
    """A rule's number, name and source, as it is shown under a refusal."""
    where = book.rules.get(rule)
    source = book.source.format(where) if where else "Pilotstaff’s own reading"
    return f"Rule {rule}, {RULES[rule].title} ({source})"
