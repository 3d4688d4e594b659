"""`python -m tests.installer.under_wine SETUP.exe [PICTURE.png]`: an office PC's whole life.

It needs root, a DISPLAY, and Debian's wine, xdotool, postgresql and printer-driver-cups-pdf.
"""

import hashlib
import os
import shutil
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path
from tempfile import TemporaryDirectory

from installer import python
from tests.cluster import Cluster, wait_until
from tests.print_server import PrintServer
from tests.support import pages_of

TESTS = Path(__file__).parents[1]
DESK_IS_OPEN = 3
# Wine 8 lacks the part of Windows that Qt asks for the desktop's colours.
NO_DESKTOP_SETTINGS = (
    "import PySide6.QtGui; PySide6.QtGui.QGuiApplication.setDesktopSettingsAware(False)\n"
)


class Office:
    def __init__(self, folder, printer):
        self.folder, self.drive = folder, folder / "wine" / "drive_c"
        self.environment = os.environ | printer.environment
        self.environment |= {"WINEPREFIX": str(folder / "wine"), "WINEDEBUG": "-all"}
        self.environment["WINEDLLOVERRIDES"] = "mscoree,mshtml=;ucrtbase=n,b"
        for name in ("PILOTSTAFF_HOME", "QT_QPA_PLATFORM", "PYTHONPATH"):
            self.environment.pop(name, None)
        self.run("wineboot", "--init")
        self.run("winecfg", "-v", "win10")
        (user,) = (each for each in (self.drive / "users").iterdir() if each.name != "Public")
        self.program = user / "AppData/Local/Programs/Pilotstaff"
        self.data = user / "AppData/Local/pilotstaff"
        self.menu = user / "AppData/Roaming/Microsoft/Windows/Start Menu/Programs"

    def run(self, *command, status=0):
        """Python needs pipes under Wine. Wine's services would hold one open for anything else."""
        piped = str(command[0]).endswith(("python.exe", "pilotstaff.exe", "cmd"))
        line = 'set -o pipefail; true | wine "$@" 2>&1 | cat' if piped else 'wine "$@" 2>&1'
        with (self.folder / "said").open("w+", errors="replace") as said:
            words = ["bash", "-c", line, "wine", *map(str, command)]
            done = subprocess.run(
                words, env=self.environment, cwd=self.folder, stdout=said, timeout=400
            )
            said.seek(0)
            assert done.returncode == status, (command, done.returncode, said.read())
            return said.read()

    def pilotstaff(self, *arguments):
        return self.run(self.program / "bin" / "pilotstaff.exe", *arguments)

    def make_up_for_wine(self):
        """Its C runtime lacks a function that numpy calls, which Windows' own has."""
        shutil.copy(python.fetch(self.folder) / "ucrtbase.dll", self.program / "runtime")
        (self.program / "runtime/Lib/site-packages/wine.pth").write_text(NO_DESKTOP_SETTINGS)

    def open_from_the_menu(self, entry, title):
        self.run("start", "/unix", self.menu / f"{entry}.lnk")
        search = ["xdotool", "search", "--onlyvisible", "--name", title]
        wait_until(lambda: subprocess.run(search, capture_output=True).stdout, 120)

    def close_everything(self):
        for flag in ("--kill", "--wait"):
            subprocess.run(["wineserver", flag], env=self.environment)

    def uninstall(self, program, *flags):
        where = self.run("winepath", "--windows", program).splitlines()[-1]
        shutil.copy(program / "uninstall.exe", self.folder)
        # NSIS wants that folder with no quotation marks, which Wine would add.
        (self.folder / "remove.bat").write_text(f"uninstall.exe /S {' '.join(flags)} _?={where}")
        self.run("cmd", "/c", "remove.bat")


def files_in(folder):
    files = (each for each in folder.rglob("*") if each.is_file())
    return {each: hashlib.sha256(each.read_bytes()).digest() for each in files}


def check(setup, picture, office, printer, cluster):
    office.run(setup, "/S")
    assert "pilotstaff 2" in office.run("cmd", "/c", "pilotstaff", "--version")
    yield "It installs silently for one user, and `pilotstaff` is on the PATH."

    office.make_up_for_wine()
    shutil.copytree(TESTS, office.folder / "tests", ignore=shutil.ignore_patterns("__pycache__"))
    url = cluster.new_database()
    office.run(
        office.program / "runtime/python.exe", "tests/installer/at_the_window.py", url, picture
    )
    assert (
        cluster.ask("SELECT kind FROM entries ORDER BY number", url.rpartition("/")[2])[-1]
        == "arrive"
    )
    yield "A train is worked in the real window, on a PostgreSQL record, and its graph is drawn."
    (printed,) = wait_until(printer.take_from_tray)
    assert len(pages_of(printed)) == 2
    yield "Its notice and ticket come out of the printer."

    kept = office.program / "my record.db"
    shutil.copy(TESTS / "record" / "format_1.db", kept)
    office.pilotstaff("report", "handover", "--record", kept, "-o", "handover.pdf")
    yield "A record from the first release opens."

    office.open_from_the_menu("Pilotstaff", "Pilotstaff")
    wait_until((office.data / "settings.json").exists)
    office.open_from_the_menu("Pilotstaff mimic board", "board")
    office.run(setup, "/S", status=DESK_IS_OPEN)
    office.close_everything()
    yield "The desk and the board open from the Start menu, and no upgrade is made under them."

    before = files_in(office.data) | {kept: files_in(office.program)[kept]}
    (changed := office.program / "runtime/Lib/site-packages/desktop/py.typed").write_text("old")
    office.run(setup, "/S")
    assert (
        changed.read_text() == ""
        and before.items() <= (files_in(office.data) | files_in(office.program)).items()
    )
    yield "Installing over it replaces the program, and keeps every record and setting."

    office.uninstall(office.program)
    left = {each.name for each in files_in(office.program)}
    assert {each for each in left if not each.startswith(kept.name)} == {
        "wine.pth",
        "ucrtbase.dll",
    }, left
    assert before.items() <= (files_in(office.data) | files_in(office.program)).items()
    assert not list(office.menu.glob("Pilotstaff*"))
    assert "Pilotstaff" not in office.run("reg", "query", r"HKCU\Environment")
    yield "Uninstalling leaves every record, even one in the program's folder."

    office.run(setup, "/S", "/AllUsers")
    everyone = office.drive / "Program Files" / "Pilotstaff"
    assert "verify" in office.run(
        everyone / "bin/pilotstaff.exe", "record", "verify", "--record", kept
    )
    office.uninstall(everyone, "/AllUsers")
    assert not everyone.exists(), list(everyone.rglob("*"))[:20]
    yield "It installs for all users, and is removed without a trace."


if __name__ == "__main__":
    with TemporaryDirectory() as scratch, ExitStack() as running:
        setup, picture = (Path(each).resolve() for each in [*sys.argv[1:], f"{scratch}/a.png"][:2])
        running.callback((printer := PrintServer()).stop)
        running.callback((cluster := Cluster().create()).destroy)
        running.callback((office := Office(Path(scratch), printer)).close_everything)
        for passed in check(setup, picture, office, printer, cluster):
            print(passed, flush=True)
