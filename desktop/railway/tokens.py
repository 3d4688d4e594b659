"""The names of a section's tokens: the pieces of metal that give a train its authority."""

from typing import NewType

TokenId = NewType("TokenId", str)
"""`staff`, `ticket`, or `half:` and the id of the half's own end."""

STAFF, TICKET, NO_TOKEN = TokenId("staff"), TokenId("ticket"), TokenId("")


def half_of(end: str) -> TokenId:
    return TokenId(f"half:{end}")


def home_of(item: TokenId) -> str:
    """The end that a half belongs at; nothing for a staff or ticket."""
    return item.partition(":")[2]
