"""The first format. It is made from `schema.py`, so there is nothing to change."""

revision = "0001"
down_revision = None


def upgrade() -> None:
    """Later revisions build on this one."""
