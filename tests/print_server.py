"""A throwaway CUPS server on a socket of its own, with one queue that prints to PDF."""

import os
import shutil
import subprocess
import tempfile
import time
from pathlib import Path

DRIVER = Path("/usr/share/ppd/cups-pdf/CUPS-PDF_noopt.ppd")
# The driver's own place for the work of a user who has no home folder.
TRAY = Path("/var/spool/cups-pdf/ANONYMOUS")
QUEUE = "Desk"


def can_run():
    """The driver works only for root."""
    return DRIVER.exists() and bool(shutil.which("cupsd")) and os.geteuid() == 0


class PrintServer:
    def __init__(self):
        self.folder = Path(tempfile.mkdtemp(prefix="cups"))
        self.folder.chmod(0o755)
        self.environment = {"CUPS_SERVER": str(self.folder / "socket"), "CUPS_USER": "no-such-user"}
        folders = ("ServerRoot", "RequestRoot", "CacheDir", "StateDir", "TempDir")
        files = [f"{each} {self.folder / each}" for each in folders]
        files += [f"{each}Log {self.folder / each}" for each in ("Access", "Error", "Page")]
        for each in folders:
            (self.folder / each).mkdir()
        (self.folder / "TempDir").chmod(0o1777)
        (self.folder / "files.conf").write_text(
            "\n".join([*files, f"Printcap {self.folder / 'printcap'}", ""])
        )
        anyone = "<Policy default>\n<Limit All>\nOrder deny,allow\n</Limit>\n</Policy>\n"
        (self.folder / "cupsd.conf").write_text(
            f"Listen {self.folder / 'socket'}\nBrowsing No\n{anyone}"
        )
        configured = "-c", self.folder / "cupsd.conf", "-s", self.folder / "files.conf"
        self._process = subprocess.Popen(["cupsd", "-f", *configured])
        for _ in range(200):
            if (self.folder / "socket").exists():
                break
            time.sleep(0.05)
        self.run("lpadmin", "-p", QUEUE, "-E", "-v", "cups-pdf:/", "-P", DRIVER)
        self.run("lpadmin", "-d", QUEUE)
        self._others = set(TRAY.glob("*.pdf"))

    def run(self, *command):
        environment = os.environ | self.environment
        return subprocess.run(
            command, env=environment, check=True, capture_output=True, text=True
        ).stdout

    def take_from_tray(self):
        files = sorted(set(TRAY.glob("*.pdf")) - self._others)
        printed = [each.read_bytes() for each in files]
        for each in files:
            each.unlink()
        return printed

    def stop(self):
        self._process.terminate()
        self._process.wait()
        self.take_from_tray()
        shutil.rmtree(self.folder)
