"""Where a user's files live, and what the desk remembers between launches."""

import logging
import os
import shutil
from contextlib import suppress
from pathlib import Path
from typing import Annotated, Any, Literal

import msgspec
from platformdirs import user_data_path

from desktop.files.writing import write_atomically

Minutes = Annotated[int, msgspec.Meta(ge=1, le=1440)]
_MOST_RECENT = 12


class Recent(msgspec.Struct, frozen=True):
    record: str
    railway: str
    live: bool
    opened: str
    """When, in the railway's own time."""


class Settings(msgspec.Struct):
    record: str = ""
    """The record to resume. Never with its password."""
    live_record: str = ""
    """The last live one, to go back to after practising."""
    theme: Literal["dark", "light"] = "dark"
    text_percent: Annotated[int, msgspec.Meta(ge=50, le=200)] = 100
    """The least size of the diagram's words."""
    overdue_minutes: Minutes = 45
    on_road_minutes: Minutes = 60
    read_back_minutes: Minutes = 5
    set_up_minutes: Annotated[int, msgspec.Meta(ge=0, le=1440)] = 15
    """What is allowed for setting up a way of working, when ways are compared."""
    trainee: str = ""
    recent: tuple[Recent, ...] = ()
    network: str = ""
    """The file last saved from the editor, until a live record of the user's own is opened."""
    printer: str = ""
    """The usual one, if it is not the system's default."""
    paper: Literal["A4", "Letter"] = "A4"
    shift_mm: tuple[float, float] = (0, 0)
    """How far right and down this printer's words are moved on pre-printed stock."""
    behind_paper: bool = False
    """The live record has been out of reach, and nobody has yet said that it is up to date."""

    @property
    def live_records(self) -> list[str]:
        """The last one first."""
        remembered = (each.record for each in self.recent if each.live)
        return list(dict.fromkeys(filter(None, (self.live_record, *remembered))))

    def remember(self, opened: Recent) -> None:
        """Practice records are many, so only a railway's latest is kept, and behind the live."""

        def replaced(each: Recent) -> bool:
            practice = not (each.live or opened.live) and each.railway == opened.railway
            return practice or each.record == opened.record

        kept = [opened, *(each for each in self.recent if not replaced(each))]
        self.recent = tuple(sorted(kept, key=lambda each: not each.live)[:_MOST_RECENT])
        self.record = opened.record
        if opened.live:
            self.live_record = opened.record

    @classmethod
    def load(cls) -> "Settings":
        return cls.salvaged()[0]

    @classmethod
    def salvaged(cls) -> "tuple[Settings, str]":
        """Every setting that can be read, and a complaint that names any that cannot."""
        file = _settings_file()
        try:
            stored = msgspec.json.decode(file.read_bytes().decode("utf-8-sig"), type=dict[str, Any])
        except FileNotFoundError:
            return cls(), ""
        except (OSError, ValueError):
            return cls(), _complaint(file, "All the settings")
        bad = [name for name, value in stored.items() if not _is_valid({name: value})]
        good = {name: value for name, value in stored.items() if name not in bad}
        return msgspec.convert(good, cls), _complaint(file, ", ".join(bad)) if bad else ""

    def save(self) -> None:
        try:
            write_atomically(_settings_file(), msgspec.json.format(msgspec.json.encode(self)))
        except OSError as error:
            logging.getLogger(__name__).warning("Settings could not be saved: %s", error)


def _is_valid(some: dict[str, Any]) -> bool:
    try:
        msgspec.convert(some, Settings)
    except msgspec.ValidationError:
        return False
    return True


def _complaint(file: Path, which: str) -> str:
    """The file is about to be saved over, so it is kept as it was."""
    kept = file.with_suffix(".damaged.json")
    with suppress(OSError):
        shutil.copyfile(file, kept)
    said = f"{which} could not be read from {file}, and went back to the default."
    logging.getLogger(__name__).warning("%s", said)
    return said


def data_folder() -> Path:
    return Path(os.environ.get("PILOTSTAFF_HOME") or user_data_path("pilotstaff", appauthor=False))


def _settings_file() -> Path:
    return data_folder() / "settings.json"
