"""Backing up, moving and restoring a record, and noticing when entries are lost."""
