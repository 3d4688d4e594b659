"""The files of a GTFS feed, in a zip or a folder, read a row at a time."""

import csv
import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import ExitStack
from pathlib import Path, PurePosixPath
from typing import IO

from desktop.files.reading import BadInput, unicode_encoding

LARGEST_FILE = 400_000_000
LONGEST_ROW = 100_000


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
        self._folder = self._the_one_folder()

    def _the_one_folder(self) -> PurePosixPath:
        """People zip the folder and not only its files, and sometimes several at once."""
        try:
            if self.path.is_dir():
                files = (*self.path.glob("*"), *self.path.glob("*/*"))
                names = [each.relative_to(self.path).as_posix() for each in files]
            else:
                with zipfile.ZipFile(self.path) as archive:
                    names = archive.namelist()
        except zipfile.BadZipFile as error:
            raise BadInput(self.path, "", f"cannot be read as a GTFS feed ({error})") from error
        paths = [PurePosixPath(each) for each in names if "__MACOSX" not in each]
        folders = sorted({each.parent for each in paths if each.name.lower() == "stop_times.txt"})
        if self.path.is_dir() and PurePosixPath() in folders:
            return PurePosixPath()
        feeds = folders or [each for each in paths if each.suffix.lower() == ".zip"]
        if feeds[1:] or (feeds and not folders):
            held = f"{len(feeds)} feeds" if feeds[1:] else "a feed in another zip file"
            named = ", ".join(str(each) for each in feeds[:6])
            raise BadInput(self.path, "", f"holds {held} ({named}); unpack it, and import one")
        return folders[0] if folders else PurePosixPath()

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
                yield from self._cells(name, self._split(name, text), needed, optional)
        except UnicodeDecodeError:
            raise BadInput(self.path, name, "is not UTF-8 text, as GTFS must be") from None
        except (zipfile.BadZipFile, zlib.error, csv.Error, RuntimeError, EOFError) as error:
            raise BadInput(self.path, "", f"cannot be read as a GTFS feed ({error})") from error

    def _open(self, name: str, stack: ExitStack) -> IO[bytes] | None:
        if self.path.is_dir():
            for file in (
                each for each in (self.path / self._folder).iterdir() if each.name.lower() == name
            ):
                self._check_size(name, file.stat().st_size)
                return stack.enter_context(file.open("rb"))
            return None
        archive = stack.enter_context(zipfile.ZipFile(self.path))
        beside = (m for m in archive.infolist() if PurePosixPath(m.filename).parent == self._folder)
        for member in (m for m in beside if PurePosixPath(m.filename).name.lower() == name):
            self._check_size(name, member.file_size)
            return stack.enter_context(archive.open(member))
        return None

    def _split(self, name: str, text: IO[str]) -> Iterator[list[str]]:
        """A row is refused as soon as it is too long, before the rest of it is in memory."""
        length = 0

        def lines() -> Iterator[str]:
            nonlocal length
            while line := text.readline(LONGEST_ROW + 1):
                if (length := length + len(line)) > LONGEST_ROW:
                    cause = f"has a row longer than the limit of {LONGEST_ROW:,} characters"
                    raise BadInput(self.path, name, cause)
                yield line

        for row in csv.reader(lines(), skipinitialspace=True):
            length = 0
            yield row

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

    def number(self, where: str, text: str) -> int:
        if found := re.fullmatch(r"([0-9]{1,9})(\.0+)?", text):
            return int(found[1])
        raise BadInput(self.path, where, f'"{text[:40]}" is not a whole number')

    def seconds(self, where: str, text: str) -> int:
        if found := re.fullmatch(r"([0-9]{1,3}):([0-5][0-9])(?::([0-5][0-9]))?", text):
            return 3600 * int(found[1]) + 60 * int(found[2]) + int(found[3] or 0)
        raise BadInput(self.path, where, f'"{text[:40]}" is not a time such as 25:10:00')

    def date(self, where: str, text: str) -> str:
        if re.fullmatch(r"[12][0-9]{3}[01][0-9][0-3][0-9]", plain := text.replace("-", "")):
            return plain
        raise BadInput(self.path, where, f'"{text[:40]}" is not a date such as 20260502')
