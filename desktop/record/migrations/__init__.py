"""Alembic revisions. They are loaded only when a record is older than this program."""
