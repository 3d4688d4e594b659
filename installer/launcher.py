"""The `pilotstaff` command and the icon, as Windows wants them."""

import io
import zipfile
from importlib.metadata import distributions
from pathlib import Path

from installer.component import Component
from installer.libraries import ROOT
from installer.tools import pip

_MAIN = "import sys\nfrom desktop.cli.main import main\nsys.exit(main())\n"
_ICON_SIZES = (16, 24, 32, 48, 64, 256)


def write_command(work: Path, command: Path) -> Component:
    """pip's own kind of launcher: a small program, the path of its Python, and a zipped script."""
    pip("install", "--no-deps", "--no-compile", "--target", work / "distlib", "distlib")
    with zipfile.ZipFile(script := io.BytesIO(), "w") as archive:
        archive.writestr("__main__.py", _MAIN)
    program = (work / "distlib" / "distlib" / "t64.exe").read_bytes()
    command.parent.mkdir(parents=True)
    command.write_bytes(
        program + b"#!<launcher_dir>\\..\\runtime\\python.exe\r\n" + script.getvalue()
    )
    (distlib,) = distributions(path=[str(work / "distlib")])
    texts = tuple((work / "distlib").glob("*.dist-info/**/LICENSE*"))
    return Component(
        "distlib", distlib.version, "Python-2.0.1", f"pkg:pypi/distlib@{distlib.version}", texts
    )


def write_icon(icon: Path) -> None:
    from PIL import Image
    from PySide6.QtGui import QImage, QPainter
    from PySide6.QtSvg import QSvgRenderer

    drawn = QImage(256, 256, QImage.Format.Format_RGBA8888)
    drawn.fill(0)
    with QPainter(drawn) as painter:
        QSvgRenderer(str(ROOT / "resources" / "icons" / "pilotstaff.svg")).render(painter)
    picture = Image.frombytes("RGBA", (256, 256), bytes(drawn.constBits()))
    picture.save(icon, sizes=[(each, each) for each in _ICON_SIZES])
