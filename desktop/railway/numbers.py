"""Train numbers, as people type them."""


def number_key(typed: str) -> str:
    """Spaces and capitals make no difference to a number."""
    return "".join(typed.split()).casefold()
