"""Pilotstaff: a train controller's desk for working single lines by staff, key and ticket."""

__version__ = "2.0.0"
