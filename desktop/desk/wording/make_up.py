"""What a train is made of, and which of its drivers holds the token (F1)."""

from desktop.rules.state import CoupledAs, Part, Train
from desktop.rules.words import listed

COUPLED_AS = {
    CoupledAs.SECOND_ENGINE: "second engine",
    CoupledAs.BANKER: "banker",
    CoupledAs.VEHICLES: "extra vehicles",
}


def parts_of(train: Train) -> str:
    """In words that follow "with"; nothing if it is in one part."""
    return listed([part_name(each) for each in train.parts])


def part_name(part: Part) -> str:
    return f"{part.name} as {COUPLED_AS[part.role]}"


def token_holder(train: Train) -> str:
    return next((each.name for each in train.parts if each.holds_token), train.id)


def make_up(train: Train) -> str:
    if not train.parts:
        return ""
    holder = f"The driver of {token_holder(train)} holds the token, and shows it to the other crew."
    return f"{train.id} runs with {parts_of(train)}. {holder}"
