"""Run Pilotstaff from a checkout, in a private environment that is set up on first use.

python3 run.py            opens the desk (any `pilotstaff` arguments may follow)
python3 run.py test       runs the tests (any pytest arguments may follow)
python3 run.py installer  builds the Windows installer (give it -o DIR)
"""

import hashlib
import os
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def main(arguments):
    if sys.version_info < (3, 11):  # noqa: UP036 - this file is run by whatever Python there is
        sys.exit("Pilotstaff needs Python 3.11 or later.")
    testing = arguments[:1] == ["test"]
    install("test" if testing else "postgresql")
    if testing or arguments[:1] not in (["drill"], ["record"], ["report"], ["network"]):
        install_system_libraries()
    if testing:
        workers = str((os.cpu_count() or 1) + 1)  # One more, as some tests only wait for a server.
        return subprocess.call([PYTHON, "-m", "pytest", "-n", workers, *arguments[1:]], cwd=ROOT)
    if arguments[:1] == ["installer"]:
        install_with_apt([] if shutil.which("makensis") else ["nsis"])
        here = os.environ | {"PYTHONPATH": str(ROOT)}
        return subprocess.call([PYTHON, "-m", "installer", *arguments[1:]], env=here)
    program = [PYTHON, "-m", "desktop", *arguments]
    # Windows has no true exec: its prompt would come back while the program was still running.
    return subprocess.call(program) if os.name == "nt" else os.execv(PYTHON, program)


def install(extra):
    recipe = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + os.fsencode(ROOT)).hexdigest()
    stamp = ENVIRONMENT / f"installed-{extra}"
    if stamp.exists() and stamp.read_text() == recipe:
        return
    print(f"Setting up {ENVIRONMENT}; this takes a minute or two, once.", file=sys.stderr)
    if not PYTHON.exists() and subprocess.call([sys.executable, "-m", "venv", ENVIRONMENT]):
        shutil.rmtree(ENVIRONMENT, ignore_errors=True)
        sys.exit(
            "Python could not make an environment. On Debian: sudo apt-get install python3-venv"
        )
    pip = [PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    if subprocess.call([*pip, "--editable", f".[{extra}]"], cwd=ROOT, stdout=sys.stderr):
        sys.exit("The libraries could not be installed; the reason is above.")
    subprocess.call([PYTHON, "-m", "compileall", "-q", ROOT / "desktop"], stdout=sys.stderr)
    stamp.write_text(recipe)


def install_system_libraries():
    """Only root can. For anyone else, the desk prints the command when it finds one missing."""
    from desktop.cli.display import missing_packages

    install_with_apt(missing_packages(for_x=True))


def install_with_apt(missing):
    if missing and sys.platform == "linux" and os.geteuid() == 0 and shutil.which("apt-get"):
        print(f"Installing {' '.join(missing)}.", file=sys.stderr)
        quiet = {
            "stdout": subprocess.DEVNULL,
            "env": {**os.environ, "DEBIAN_FRONTEND": "noninteractive"},
        }
        subprocess.call(["apt-get", "update", "-qq"], **quiet)
        subprocess.call(["apt-get", "install", "-y", "-qq", *missing], **quiet)


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
