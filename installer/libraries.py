"""Pilotstaff and its libraries, as Windows wheels, less the parts of Qt that it does not use."""

import hashlib
import shutil
from collections.abc import Iterator
from importlib.metadata import Distribution, distributions
from pathlib import Path

from installer import python
from installer.component import Component
from installer.tools import pip

ROOT = Path(__file__).resolve().parents[1]
QT_VERSION = "6.8.3"
"""The last of the long-term series to be published, and the oldest that the tests are run with."""
# pyqtgraph imports the last four, though the desk draws nothing with them.
QT_MODULES = ("Core", "Gui", "Widgets", "PrintSupport", "Svg", "OpenGL", "OpenGLWidgets", "Test")
_QT_PLUGINS = (
    "platforms/qwindows.dll",
    "platforms/qoffscreen.dll",
    "iconengines/qsvgicon.dll",
    "imageformats/qsvg.dll",
    "imageformats/qjpeg.dll",
)
_WINDOWS = "--platform", "win_amd64", "--python-version", python.VERSION, "--only-binary", ":all:"


def stage(work: Path, packages: Path) -> Iterator[Component]:
    wheels = work / "wheels"
    pip("wheel", "--no-deps", "--wheel-dir", work / "own", ROOT)
    (own,) = (work / "own").glob("*.whl")
    qt = f"PySide6-Essentials=={QT_VERSION}"
    pip("download", *_WINDOWS, "--dest", wheels, f"{own}[postgresql]", qt)
    pip("install", *_WINDOWS, "--no-deps", "--no-compile", "--target", packages, *wheels.iterdir())
    _cut_down_qt(packages / "PySide6")
    _remove_the_unused(packages)
    sums = {
        _canonical(each.name.split("-")[0]): hashlib.sha256(each.read_bytes()).hexdigest()
        for each in wheels.iterdir()
    }
    for each in sorted(distributions(path=[str(packages)]), key=lambda it: it.name.lower()):
        name = _canonical(each.name)
        purl = "" if name == "pilotstaff" else f"pkg:pypi/{name}@{each.version}"
        yield Component(name, each.version, _licence(each), purl, _licence_files(each), sums[name])


def _cut_down_qt(qt: Path) -> None:
    kept = {"__init__.py", "_config.py", "_git_pyside_version.py", "pyside6.abi3.dll"}
    kept |= {name for each in QT_MODULES for name in (f"Qt{each}.pyd", f"Qt6{each}.dll")}
    kept |= {f"plugins/{each}" for each in _QT_PLUGINS}
    for file in [each for each in qt.rglob("*") if each.is_file()]:
        name = file.relative_to(qt).as_posix()
        if name not in kept and not name.startswith("support/"):
            file.unlink()


def _remove_the_unused(packages: Path) -> None:
    for pattern in ("bin", "numpy/**/tests", "pyqtgraph/examples", "sqlalchemy/testing"):
        for folder in list(packages.glob(pattern)):
            shutil.rmtree(folder)
    # direct_url.json names the folder of the build.
    for pattern in (
        "**/*.pyi",
        "**/*.lib",
        "*/direct_url.json",
        "shiboken6/vc*.dll",
        "shiboken6/msvcp*.dll",
        "shiboken6/concrt*.dll",
    ):
        for file in list(packages.glob(pattern)):
            file.unlink()


def _canonical(name: str) -> str:
    return name.lower().replace("_", "-")


def _licence(package: Distribution) -> str:
    about = package.metadata
    classed = (each for each in about.get_all("Classifier") or () if each.startswith("License ::"))
    said = [*(about.get_all("License-Expression") or about.get_all("License") or ())]
    said += (each.rpartition(" :: ")[2] for each in classed)
    return said[0].splitlines()[0] if said else "See its licence file"


def _licence_files(package: Distribution) -> tuple[Path, ...]:
    own = (each for each in package.files or () if each.parts[0].endswith(".dist-info"))
    texts = (
        each for each in own if any(w in str(each).lower() for w in ("licen", "copying", "notice"))
    )
    return tuple(Path(str(each.locate())) for each in texts)
