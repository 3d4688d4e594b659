"""A Windows Python from conda-forge, cut down to what a desk runs."""

import json
import shutil
from collections.abc import Iterator
from pathlib import Path, PurePosixPath

from installer.component import Component
from installer.tools import run

VERSION = "3.11"
_SHIPPED = {
    *("python", "vc14_runtime", "openssl", "libsqlite"),
    *("libffi", "libexpat", "libzlib", "liblzma", "bzip2"),
}
"""Windows 10 and later have their own C runtime, so conda-forge's `ucrt` is not among them."""
_UNUSED = {
    "test",
    "idlelib",
    "tkinter",
    "turtledemo",
    "ensurepip",
    "lib2to3",
    "venv",
    "distutils",
    "pydoc_data",
    "__pycache__",
}
_UNUSED_BINARIES = ("_test", "_ctypes_test", "_tkinter", "xxlimited", "vcamp", "vccorlib")
# With this file beside it, Python ignores the registry, PYTHONPATH and the user's own packages.
_PATHS = "Lib\nDLLs\n.\nLib/site-packages\nimport site\n"


def fetch(work: Path) -> Path:
    prefix = work / "conda"
    channel = "--channel", "conda-forge", "--override-channels"
    where = "--root-prefix", work / "packages", "--prefix", prefix
    run(
        "micromamba",
        "create",
        "--yes",
        *where,
        *channel,
        "--platform",
        "win-64",
        f"python={VERSION}",
    )
    return prefix


def stage(prefix: Path, runtime: Path) -> Iterator[Component]:
    for record in sorted((prefix / "conda-meta").glob("*.json")):
        package = json.loads(record.read_text("utf-8"))
        if (name := package["name"]) not in _SHIPPED:
            continue
        for file in map(PurePosixPath, package["files"]):
            if place := _place_of(file):
                (runtime / place).parent.mkdir(parents=True, exist_ok=True)
                shutil.copyfile(prefix / file, runtime / place)
        texts = Path(package["extracted_package_dir"], "info", "licenses").rglob("*")
        licences = tuple(e for e in texts if e.is_file() and e.suffix not in (".RTF", ".DOCX"))
        purl = f"pkg:conda/{name}@{package['version']}?channel=conda-forge&subdir=win-64"
        yield Component(
            name, package["version"], package["license"], purl, licences, package["sha256"]
        )
    (runtime / f"python{VERSION.replace('.', '')}._pth").write_text(_PATHS)


def _place_of(file: PurePosixPath) -> PurePosixPath | None:
    """Libraries go beside the program, where Windows looks with no help from PATH."""
    if file.name.startswith(_UNUSED_BINARIES) or _UNUSED & set(file.parts):
        return None
    if file.suffix == ".dll" and file.parent.as_posix() in (".", "Library/bin"):
        return PurePosixPath(file.name)
    wanted = file.parts[0] in ("Lib", "DLLs") or file.name in ("python.exe", "pythonw.exe")
    return file if wanted and file.suffix not in (".pdb", ".lib") else None
