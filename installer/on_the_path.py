"""Run by the installer, on Windows: `on_the_path.py add|remove AllUsers|CurrentUser FOLDER`.

NSIS would cut short a PATH that is longer than its own strings.
"""

import sys
from contextlib import suppress

_MACHINE = r"SYSTEM\CurrentControlSet\Control\Session Manager\Environment"


def changed(path: str, folder: str, *, adding: bool) -> str:
    others = [each for each in path.split(";") if each and each.casefold() != folder.casefold()]
    return ";".join([*others, folder] if adding else others)


if sys.platform == "win32":
    import winreg

    verb, whose, folder = sys.argv[1:]
    where = (
        (winreg.HKEY_LOCAL_MACHINE, _MACHINE)
        if whose == "AllUsers"
        else (winreg.HKEY_CURRENT_USER, "Environment")
    )
    with winreg.CreateKeyEx(*where, access=winreg.KEY_READ | winreg.KEY_WRITE) as key:
        path = ""
        with suppress(FileNotFoundError):
            path = winreg.QueryValueEx(key, "Path")[0]
        path = changed(path, folder, adding=verb == "add")
        winreg.SetValueEx(key, "Path", 0, winreg.REG_EXPAND_SZ, path)
