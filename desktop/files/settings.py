"""Where a user's files live, and what the desk remembers between launches."""

import logging
import os
from pathlib import Path
from typing import Annotated, Literal

import msgspec
from platformdirs import user_data_path

from desktop.files.writing import write_atomically

Minutes = Annotated[int, msgspec.Meta(ge=1, le=1440)]


class Settings(msgspec.Struct):
    record: str = ""
    """The record to resume. Never with its password."""
    live_record: str = ""
    """The last live one, to go back to after practising."""
    theme: Literal["dark", "light"] = "dark"
    overdue_minutes: Minutes = 45
    on_road_minutes: Minutes = 60
    read_back_minutes: Minutes = 5
    trainee: str = ""

    @classmethod
    def load(cls) -> "Settings":
        try:
            return msgspec.json.decode(_settings_file().read_text("utf-8-sig"), type=cls)
        except FileNotFoundError:
            return cls()
        except (OSError, ValueError) as error:
            logging.getLogger(__name__).warning("Settings are damaged; using defaults: %s", error)
            return cls()

    def save(self) -> None:
        try:
            write_atomically(_settings_file(), msgspec.json.format(msgspec.json.encode(self)))
        except OSError as error:
            logging.getLogger(__name__).warning("Settings could not be saved: %s", error)


def data_folder() -> Path:
    return Path(os.environ.get("PILOTSTAFF_HOME") or user_data_path("pilotstaff", appauthor=False))


def _settings_file() -> Path:
    return data_folder() / "settings.json"
