"""Saving a file so that a crash or a full disk leaves the old one whole."""

import errno
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """What is written takes the file's place only once all of it is on disk."""
    if path.exists() and not path.is_file():
        with path.open("wb") as device:  # A pipe or a device must not be replaced by a file.
            yield device
        return
    target = path.resolve()
    if _is_database(target):
        raise OSError(errno.EEXIST, "is a record, and is never written over", str(path))
    scratch = target.with_name(f".{target.name}.{os.getpid()}.part")
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        with scratch.open("wb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        scratch.replace(target)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from error
    finally:
        if scratch.exists():
            scratch.unlink()


def _is_database(path: Path) -> bool:
    # One that is in use is known by its log: opening and closing it would drop SQLite's locks.
    if Path(f"{path}-wal").exists():
        return True
    if not path.exists():
        return False
    with path.open("rb") as file:
        return file.read(16) == b"SQLite format 3\0"


def write_atomically(path: Path, data: bytes) -> None:
    with replacing(path) as file:
        file.write(data)


def legal_name(name: str) -> str:
    """A file's name that Windows would accept too."""
    name = re.sub(r'[<>:"/\\|?*\x00-\x1f]+', "-", name).strip(" .") or "unnamed"
    is_a_device = re.fullmatch(r"(?i)(con|prn|aux|nul|com\d|lpt\d) *(\..*)?", name)
    return f"_{name}" if is_a_device else name
