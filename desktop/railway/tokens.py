"""The names of a section's tokens: the pieces of metal that give a train its authority."""

from typing import NewType

TokenId = NewType("TokenId", str)
"""`staff`, `ticket`, or `half:` and the id of the half's own end."""

STAFF, TICKET, NO_TOKEN = TokenId("staff"), TokenId("ticket"), TokenId("")


def half_of(end: str) -> TokenId:
    return TokenId(f"half:{end}")


def home_of(item: TokenId) -> str:
    """The end that a half belongs at; nothing for a staff or ticket."""
    return unqualified(item)[0].partition(":")[2]


def qualified(item: TokenId, section: str) -> TokenId:
    """How a token is named in any section but its own: `staff@ASH-CHM`."""
    return TokenId(f"{item}@{section}")


def unqualified(item: TokenId) -> tuple[TokenId, str]:
    """The token's own name, and its section if that was given."""
    name, _, section = item.partition("@")
    return TokenId(name), section
