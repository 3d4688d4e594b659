"""The files of a GTFS feed, in a zip or a folder, read a row at a time."""

import csv
import io
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import ExitStack
from pathlib import Path, PurePosixPath
from typing import IO

from desktop.files.reading import BadInput, unicode_encoding

LARGEST_FILE = 400_000_000


def is_feed(path: Path) -> bool:
    """A workbook is a zip file too."""
    if path.is_dir():
        return True
    try:
        with zipfile.ZipFile(path) as archive:
            return not any(name.startswith("xl/") for name in archive.namelist())
    except (OSError, zipfile.BadZipFile):
        return path.suffix.lower() == ".zip"


class Feed:
    def __init__(self, path: Path) -> None:
        self.path = path

    def rows(
        self, name: str, *needed: str, optional: tuple[str, ...] = (), may_be_absent: bool = False
    ) -> Iterator[tuple[str, ...]]:
        """Where each row is, and then its cells in the order asked for."""
        try:
            with ExitStack() as stack:
                if (file := self._open(name, stack)) is None:
                    if may_be_absent:
                        return
                    raise BadInput(self.path, "", f"has no {name}, so it is not a GTFS feed")
                buffered = io.BufferedReader(file)  # type: ignore[type-var]
                text = io.TextIOWrapper(buffered, unicode_encoding(buffered.peek(400)), newline="")
                yield from self._cells(
                    name, csv.reader(text, skipinitialspace=True), needed, optional
                )
        except UnicodeDecodeError:
            raise BadInput(self.path, name, "is not UTF-8 text, as GTFS must be") from None
        except (zipfile.BadZipFile, zlib.error, csv.Error, RuntimeError, EOFError) as error:
            raise BadInput(self.path, "", f"cannot be read as a GTFS feed ({error})") from error

    def _open(self, name: str, stack: ExitStack) -> IO[bytes] | None:
        if self.path.is_dir():
            for file in (each for each in self.path.iterdir() if each.name.lower() == name):
                self._check_size(name, file.stat().st_size)
                return stack.enter_context(file.open("rb"))
            return None
        archive = stack.enter_context(zipfile.ZipFile(self.path))
        # People zip the folder, and not only its files.
        members = [m for m in archive.infolist() if PurePosixPath(m.filename).name.lower() == name]
        for member in sorted(members, key=lambda each: len(each.filename)):
            self._check_size(name, member.file_size)
            return stack.enter_context(archive.open(member))
        return None

    def _check_size(self, name: str, size: int) -> None:
        if size > LARGEST_FILE:
            raise BadInput(
                self.path, name, f"is larger than the limit of {LARGEST_FILE // 10**6} MB"
            )

    def _cells(
        self,
        name: str,
        rows: Iterator[list[str]],
        needed: tuple[str, ...],
        optional: tuple[str, ...],
    ) -> Iterator[tuple[str, ...]]:
        filled = ((n, row) for n, row in enumerate(rows, 1) if any(row))
        headings = [each.strip().lower() for each in next(filled, (0, list(needed)))[1]]
        for missing in (each for each in needed if each not in headings):
            raise BadInput(self.path, name, f"has no column {missing}")
        columns = [
            headings.index(c) if c in headings else len(headings) + 99 for c in needed + optional
        ]
        for number, row in filled:
            width = len(row)
            yield f"{name}, row {number}", *[row[n].strip() if n < width else "" for n in columns]
