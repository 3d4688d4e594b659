"""What whoever maintains the program needs to know of a fault, in one file that the user sends."""

import platform
import re
from importlib import metadata
from io import BytesIO
from typing import BinaryIO, cast
from zipfile import ZIP_DEFLATED, ZipFile

from desktop import __version__
from desktop.files.log_file import log_file
from desktop.record.store import Record
from desktop.views.reports.export import export_jsonl

_SECRETS = (
    (re.compile(r"(://[^:/\s]*):\S*@"), r"\1:***@"),
    (re.compile(r"""(?i)(password['"]?\s*[=:]\s*)('[^']*'|"[^"]*"|[^\s&]+)"""), r"\1***"),
    (re.compile(r"\$argon2[\w$=,+/]+"), "***"),
)


def problem_report(what_happened: str, record: Record | None = None) -> bytes:
    """The record goes as its export, which has no password or hash of one."""
    with ZipFile(made := BytesIO(), "w", ZIP_DEFLATED) as bundle:
        bundle.writestr("report.txt", without_secrets(f"{what_happened}\n\n{_versions()}"))
        for log in sorted(log_file().parent.glob(f"{log_file().name}*")):
            bundle.writestr(log.name, without_secrets(log.read_text("utf-8", "replace")))
        if record:
            with bundle.open("record.jsonl", "w", force_zip64=True) as entries:
                export_jsonl(record, cast(BinaryIO, entries))
    return made.getvalue()


def without_secrets(text: str) -> str:
    """None is ever logged on purpose, but a library's message could quote one."""
    for secret, instead in _SECRETS:
        text = secret.sub(instead, text)
    return text


def _versions() -> str:
    libraries = sorted({f"{each.name} {each.version}" for each in metadata.distributions()})
    system = f"Python {platform.python_version()} on {platform.platform()}"
    return "\n".join([f"Pilotstaff {__version__}", system, *libraries, ""])
