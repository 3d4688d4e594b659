"""Sets of minutes, each held as the bits of one integer.

A whole day is then shifted or intersected in one step, which is what makes the search quick.
A negative integer is a set that goes on for ever.
"""

from itertools import pairwise


def span(first: int, last: int) -> int:
    return (2 << last) - (1 << first) if first <= last else 0


def onwards(first: int) -> int:
    return -1 << first


def earliest(minutes: int) -> int:
    return (minutes & -minutes).bit_length() - 1


def latest(minutes: int) -> int:
    return minutes.bit_length() - 1


def waiting(starts: int, free: int) -> int:
    """Each start, and the free minutes that follow it without a break. A carry runs along them."""
    return ((starts + free) ^ free | starts) & free


def running_into(busy: int, length: int) -> int:
    """The minutes from which one of the next `length`, or the minute itself, is busy."""
    covered = 1
    while 2 * covered <= length:
        busy |= busy >> covered
        covered *= 2
    return busy | busy >> (length + 1 - covered)


Tally = tuple[int, ...]
"""The minutes in which at least 0, 1, 2... roads are held, up to as many as there are."""


def nothing_held(roads: int) -> Tally:
    return (onwards(0), *[0] * roads)


def hold(tally: Tally, minutes: int) -> Tally:
    return (-1, *[more | fewer & minutes for fewer, more in pairwise(tally)])


def release(tally: Tally, minutes: int) -> Tally:
    counts = zip(tally[1:], (*tally[2:], 0), strict=False)
    return (-1, *[fewer ^ (fewer ^ more) & minutes for fewer, more in counts])
