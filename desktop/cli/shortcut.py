"""`pilotstaff shortcut`: a desktop entry, which a wheel has no way to install for itself."""

import re
import sys

from platformdirs import user_data_path

from desktop.cli.command import DONE, Arguments, Parser
from desktop.files.bundled import RESOURCES
from desktop.files.reading import BadInput
from desktop.files.writing import write_atomically


def declare(parser: Parser) -> None:
    parser.set_defaults(run=install)


def install(_: Arguments) -> int:
    if sys.platform in ("win32", "darwin"):
        raise BadInput(
            "shortcut", "", f"is for Linux; here, make one to: {sys.executable} -m desktop"
        )
    # Escaped once for the command line, and again for the file.
    python = re.sub(r'(["`$\\])', r"\\\1", sys.executable).replace("\\", "\\\\").replace("%", "%%")
    entry = (RESOURCES / "icons" / "pilotstaff.desktop").read_text("utf-8")
    entry = entry.replace("Exec=pilotstaff", f'Exec="{python}" -m desktop')
    shared = user_data_path()
    icon = shared / "icons" / "hicolor" / "scalable" / "apps" / "pilotstaff.svg"
    write_atomically(icon, (RESOURCES / "icons" / icon.name).read_bytes())
    write_atomically(path := shared / "applications" / "pilotstaff.desktop", entry.encode())
    print(f"Wrote {path}")
    return DONE
