"""How much room is left on a disk."""

import shutil
from pathlib import Path

FULL, NEARLY_FULL = 256_000, 500_000_000
"""Bytes free. SQLite needs some room of its own even to read a record."""


def free_bytes(path: Path) -> int | None:
    """None if that cannot be told, as when the disk is unplugged."""
    try:
        return shutil.disk_usage(path).free
    except OSError:
        return None


def is_full(path: Path) -> bool:
    return (free := free_bytes(path)) is not None and free < FULL
