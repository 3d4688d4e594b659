"""What may be corrected on a form that has been issued (G6)."""

from desktop.rules.refusal import Refusal

# Matched by label, which is all that forms stored by every release have in common.
_NAMES_AND_NUMBERS = ("Issued to", "Issued by", "Authorised by", "Handsignallers")


def correctable(label: str) -> bool:
    return label.startswith(_NAMES_AND_NUMBERS)


def require_correctable(label: str) -> None:
    if not correctable(label):
        message = f"“{label}” is part of what its holder was told, and cannot be corrected."
        remedy = (
            "Cancel the form and issue a new one. Only names and numbers to ring are corrected."
        )
        raise Refusal("G6", message, remedy)
