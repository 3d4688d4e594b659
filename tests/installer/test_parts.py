"""The parts of the build that need no download. `under_wine.py` tries the installer itself."""

import json
import re
import subprocess
import sys

from desktop.cli.windowed import start
from desktop.files.bundled import RESOURCES
from installer import bill, libraries
from installer.build import removal_script
from installer.component import Component
from installer.on_the_path import changed


def test_every_part_of_qt_that_the_desk_imports_is_shipped():
    source = " ".join(
        each.read_text("utf-8") for each in (RESOURCES.parent / "desktop").rglob("*.py")
    )
    assert {"Core"} < set(re.findall(r"PySide6\.Qt(\w+)", source)) <= set(libraries.QT_MODULES)


def test_the_uninstaller_removes_only_what_it_names(tmp_path):
    (tmp_path / "runtime").mkdir()
    (tmp_path / "runtime" / "a$.dll").touch()
    lines = removal_script(tmp_path).splitlines()
    assert (lines[0], lines[-1]) == (
        r'Delete "$INSTDIR\runtime\a$$.dll"',
        r'RMDir "$INSTDIR\runtime"',
    )
    assert not any("/r" in each for each in lines)


def test_the_path_gains_and_loses_only_our_folder():
    with_ours = changed(r"%WINDIR%;C:\Tools;", r"C:\P\bin", adding=True)
    assert (
        with_ours == changed(with_ours, r"C:\P\bin", adding=True) == r"%WINDIR%;C:\Tools;C:\P\bin"
    )
    assert changed(with_ours, r"c:\p\BIN", adding=False) == r"%WINDIR%;C:\Tools"


def test_each_component_is_in_the_bill_with_its_licence(tmp_path):
    (text := tmp_path / "COPYING").write_text("Terms")
    components = [
        Component("pilotstaff", "2", "MIT"),
        Component("a", "1", "MIT OR Zlib", "pkg:pypi/a@1", (text, text), "ab" * 32),
        Component("b", "3", "A licence of its own"),
    ]
    a, b = json.loads(bill.bill_of_materials(components))["components"]
    assert (
        a["licenses"] == [{"expression": "MIT OR Zlib"}] and a["hashes"][0]["content"] == "ab" * 32
    )
    assert b["licenses"] == [{"license": {"name": "A licence of its own"}}]
    bill.write_licences(components, folder := tmp_path / "licences")
    assert [each.read_text() for each in (folder / "a").iterdir()] == ["Terms"] * 2
    assert "b 3: A licence of its own" in (folder / "README.txt").read_text()


def test_a_missing_tool_is_named_before_anything_is_built(tmp_path):
    command = [sys.executable, "-m", "installer", "-o", tmp_path / "out"]
    done = subprocess.run(
        command, cwd=RESOURCES.parent, env={"PATH": ""}, capture_output=True, text=True
    )
    assert done.returncode == 2 and "makensis is not installed" in done.stderr


def test_with_no_console_the_cause_is_shown_in_a_box(monkeypatch):
    monkeypatch.setattr(sys, "argv", ["pilotstaff", "board"])
    assert start((shown := []).append) == 2
    assert shown == ["board: has no record to show; open one at the desk first"]
