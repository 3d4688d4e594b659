"""The programs that a build runs."""

import os
import shutil
import subprocess
import sys

from installer.component import CannotBuild

_WHERE_FROM = {
    "makensis": "Debian’s nsis package",
    "micromamba": "conda-forge, or its makers’ page of releases",
}


def require_tools() -> None:
    if sys.platform != "linux":
        raise CannotBuild("the installer is built on Linux")
    for tool, source in _WHERE_FROM.items():
        if not shutil.which(tool):
            raise CannotBuild(f"{tool} is not installed; it comes from {source}")


def run(*command: object, **environment: str) -> None:
    words = [str(each) for each in command]
    done = subprocess.run(words, capture_output=True, text=True, env=os.environ | environment)
    if done.returncode:
        raise CannotBuild(f"{' '.join(words[:4])} failed:\n{(done.stdout + done.stderr)[-2000:]}")


def pip(*arguments: object) -> None:
    run(sys.executable, "-m", "pip", "--disable-pip-version-check", *arguments)
