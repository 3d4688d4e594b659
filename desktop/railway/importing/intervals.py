"""Tables that give the distance between each station and the next, and not along the line."""

from itertools import accumulate, pairwise

from desktop.files.reading import BadInput
from desktop.railway.importing.headings import Steps, steps_in, words_of
from desktop.railway.importing.table import Row, Table

_ADVICE = "say what they are measured from (--distances from-start, from-previous or to-next)"


def steps_of(
    table: Table, heading: str, rows: list[Row], kms: list[float | None], said: Steps
) -> Steps:
    """How a line's distances are measured. What could honestly be either is asked about."""
    steps = said or steps_in(heading)
    first_is_empty, last_is_empty = not kms[0], not kms[-1]
    if steps == "between" and first_is_empty != last_is_empty:
        return "from-previous" if first_is_empty else "to-next"
    if steps == "between" or (not steps and _could_be_intervals(heading, kms)):
        cause = f"these look like distances between stations; {_ADVICE}"
        cause += "" if steps else ". If they are along the line, one is missing or out of order"
        raise BadInput(table.source, f"rows {rows[0].number} to {rows[-1].number}", cause)
    return steps or "from-start"


def along_the_line(
    table: Table, rows: list[Row], kms: list[float | None], steps: Steps
) -> list[float | None]:
    if steps == "from-start":
        return kms
    lengths = list(zip(rows, kms, strict=True))[
        slice(1, None) if steps == "from-previous" else slice(-1)
    ]
    if steps == "to-next" and kms[-1]:
        cause = "has a distance to the next station, but is the last"
        raise BadInput(table.source, f"row {rows[-1].number}", cause)
    for row, km in lengths:
        if km is None or km <= 0:
            cause = "needs its distance, since every later station is measured from it"
            raise BadInput(table.source, f"row {row.number}", cause)
    start = kms[0] or 0 if steps == "from-previous" else 0
    return [round(km, 3) for km in accumulate((km or 0 for _, km in lengths), initial=start)]


def _could_be_intervals(heading: str, kms: list[float | None]) -> bool:
    """There is one fewer than there are stations, so the first or last is blank or nought."""
    given = [km for km in kms if km]
    if len(given) != len(kms) - 1 or (kms[0] and kms[-1]) or len(given) < 2 or min(given) < 0:
        return False
    along = [km for km in kms if km is not None]
    in_order = len({after > before for before, after in pairwise(along)}) == 1
    vague = not {"distance", "dist"}.isdisjoint(words_of(heading))
    if None in kms:
        return vague or not in_order
    alike = len(given) > 2 and 2 * min(given) > max(given)
    return not in_order and (vague or alike)
