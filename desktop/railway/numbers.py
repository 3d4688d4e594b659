"""Train numbers, as people type them."""

_LONGEST_PLAIN_NUMBER = 3


def number_key(typed: str) -> str:
    """Spaces and capitals make no difference to a number."""
    return "".join(typed.split()).casefold()


def is_plain_number(train: str) -> bool:
    """Such as 3 or 114, which nobody would spell out."""
    return len(train) <= _LONGEST_PLAIN_NUMBER and train.isdecimal()


def called(train: str) -> str:
    """In a sentence, where a bare 3 would read as a count."""
    return f"number {train}" if is_plain_number(train) else train
