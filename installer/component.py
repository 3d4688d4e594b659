"""One piece of software that the installer ships."""

from pathlib import Path
from typing import NamedTuple


class Component(NamedTuple):
    name: str
    version: str
    licence: str
    purl: str = ""
    """Its package URL, if it came from a registry."""
    licence_files: tuple[Path, ...] = ()
    sha256: str = ""
    """Of the package that it came in."""


class CannotBuild(Exception):
    pass
