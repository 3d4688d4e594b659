"""A form as it is stored with the entry that issued it."""

from enum import StrEnum

from desktop.desk import released
from desktop.railway.line import Staff, Value
from desktop.rules.paper.boxes import Box
from desktop.rules.state import FormRef

NOT_APPLICABLE = "NA"
"""The last cell of a table's row that does not apply."""


class Delivery(StrEnum):
    PRINTED = "printed"
    SAVED = "saved"
    DICTATED = "dictated"


class Awaits(StrEnum):
    """What an item is filled in by, after the form has been issued."""

    READ_BACK = "read-back"
    CLOSED = "closed"


class Item(Value, frozen=True):
    """A numbered box on a form. One with nothing to say is printed struck out."""

    key: str = ""
    """Its `Box`. Read it through `box`."""
    label: str = ""
    text: str = ""
    rows: tuple[tuple[str, ...], ...] = ()
    """A table, with its headings first."""
    vital: bool = False
    """It is the authority itself, and is printed large."""
    narrow: bool = False
    awaits: Awaits | None = None
    when_empty: str = ""
    """What it is called on an empty form, if its label has a place's name in it."""

    @property
    def box(self) -> str:
        return self.key or released.box_labelled(self.label)

    @property
    def heading(self) -> str:
        return self.when_empty or self.label

    @property
    def words(self) -> str:
        return self.text or "\n".join(", ".join(filter(None, row)) for row in self.rows[1:])


class Form(Value, frozen=True):
    """All that a form said when it was issued, so that a reprint says the same."""

    ref: FormRef
    title: str
    stands_for: str
    section: str
    items: tuple[Item, ...]
    signatures: tuple[str, ...]
    issued: str
    network_entry: int
    train: str = ""
    operator: str = ""
    training: bool = False
    blank_entry: int = 0
    """The entry that holds the railway's own blank, if it was issued on one."""
    on_paper: bool = False
    """It was written by hand, and entered afterwards."""
    paper_number: str = ""
    design: str = ""
    """The key of its `FormDesign`. Read it through `design_key`."""
    staffs: tuple[Staff, ...] = ()
    """Those that a ticket's book must match."""
    date: str = ""
    time: str = ""
    """The parts of `issued`, for a railway's own blank."""

    @property
    def design_key(self) -> str:
        return self.design or released.design_titled(self.title)

    @property
    def besides_its_items(self) -> dict[str, str]:
        return {Box.HEADING: self.section, Box.DATE: self.date, Box.TIME: self.time}
