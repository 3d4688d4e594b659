"""The records that the books have people on the ground keep for themselves."""

from typing import NamedTuple


class RecordSheet(NamedTuple):
    title: str
    kept_by: str
    clause: str
    says: str
    headings: tuple[str, ...]
    widths: tuple[float, ...]
