"""Dialogs for people, records, entries and the handover."""
