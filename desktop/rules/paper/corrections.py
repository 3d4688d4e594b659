"""What may be corrected on a form that has been issued (G6)."""

from desktop.rules.paper.boxes import Box
from desktop.rules.refusal import Refusal

NAMES_AND_NUMBERS = (
    Box.ISSUED_TO,
    Box.ENTRY_SIGNALLER,
    Box.EXIT_SIGNALLER,
    Box.ISSUED_BY,
    Box.AUTHORISED_BY,
    Box.HANDSIGNALLERS,
)


def require_correctable(box: str, label: str) -> None:
    if box not in NAMES_AND_NUMBERS:
        message = f"“{label}” is part of what its holder was told, and cannot be corrected."
        remedy = (
            "Cancel the form and issue a new one. Only names and numbers to ring are corrected."
        )
        raise Refusal("G6", message, remedy)
