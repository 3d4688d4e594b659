"""Train numbers, as people type them."""

from collections.abc import Iterable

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


def abbreviated(number: str, most: int, among: Iterable[str]) -> str:
    """In the first way that tells it from the rest: `SANTA SPECIAL 2` may be `SS 2`."""
    if len(number) <= most:
        return number
    others = [_short_forms(each, most) for each in among if each != number]
    own = enumerate(_short_forms(number, most))
    return next((short for n, short in own if all(e[n] != short for e in others)), number)


def _short_forms(number: str, most: int) -> list[str]:
    *words, last = number.split() or [""]
    initials = f"{''.join(each[0] for each in words)} {last}"
    cuts = [
        f"{number[:head]}…{number[len(number) + head + 1 - most :]}" for head in (3, 0, most - 1)
    ]
    return [initials if words and len(initials) <= most else cuts[0], *cuts]
