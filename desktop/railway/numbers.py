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


def abbreviated(number: str, most: int) -> str:
    """Trains with long names differ at the end, so `SANTA SPECIAL 2` is `SS 2`."""
    if len(number) <= most:
        return number
    *words, last = number.split()
    initials = f"{''.join(each[0] for each in words)} {last}"
    return initials if words and len(initials) <= most else f"{number[: most - 3]}…{number[-2:]}"
