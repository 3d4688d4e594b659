"""Putting it all together."""

import hashlib
import shutil
import subprocess
from pathlib import Path
from tempfile import TemporaryDirectory

from desktop import __version__
from installer import bill, launcher, libraries, python
from installer.tools import require_tools, run

HERE = Path(__file__).parent


def build(output: Path) -> list[Path]:
    require_tools()
    output.mkdir(parents=True, exist_ok=True)
    setup = output.resolve() / f"pilotstaff-{__version__}-setup.exe"
    with TemporaryDirectory() as folder:
        work, staged = Path(folder), Path(folder, "staged")
        _stage(work, staged)
        (removal := work / "removal.nsh").write_text(removal_script(staged), "utf-8")
        size = sum(each.stat().st_size for each in staged.rglob("*")) // 1000
        known = {"VERSION": __version__, "STAGED": staged, "REMOVAL": removal, "KB": size}
        defined = (f"-D{name}={value}" for name, value in (known | {"OUTPUT": setup}).items())
        run("makensis", "-V2", "-INPUTCHARSET", "UTF8", *defined, HERE / "pilotstaff.nsi")
        materials = setup.with_name(f"pilotstaff-{__version__}.cdx.json")
        shutil.copyfile(staged / "bom.cdx.json", materials)
    sums = setup.with_name(f"{setup.name}.sha256")
    sums.write_text(f"{hashlib.sha256(setup.read_bytes()).hexdigest()}  {setup.name}\n")
    return [setup, materials, sums]


def _stage(work: Path, staged: Path) -> None:
    runtime = staged / "runtime"
    nsis = subprocess.check_output(["makensis", "-VERSION"], text=True).strip().removeprefix("v")
    components = [
        *python.stage(python.fetch(work), runtime),
        *libraries.stage(work, runtime / "Lib" / "site-packages"),
        launcher.write_command(work, staged / "bin" / "pilotstaff.exe"),
        *bill.carried_inside(nsis),
    ]
    launcher.write_icon(staged / "pilotstaff.ico")
    shutil.copyfile(HERE / "on_the_path.py", runtime / "on_the_path.py")
    bill.write_licences(components, staged / "licences")
    (staged / "bom.cdx.json").write_text(bill.bill_of_materials(components), "utf-8")
    for folder in sorted(filter(Path.is_dir, staged.rglob("*")), reverse=True):
        if not any(folder.iterdir()):
            folder.rmdir()


def removal_script(staged: Path) -> str:
    """Each file by name, so that a record which someone has kept in the same folder is safe."""
    lines = []
    for path in sorted(staged.rglob("*"), reverse=True):
        name = "$INSTDIR\\" + str(path.relative_to(staged)).replace("$", "$$").replace("/", "\\")
        if path.is_dir():
            lines += [
                f'Delete "{name}\\__pycache__\\*.pyc"',
                f'RMDir "{name}\\__pycache__"',
                f'RMDir "{name}"',
            ]
        else:
            lines.append(f'Delete "{name}"')
    return "\n".join([*lines, ""])
