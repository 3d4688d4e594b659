"""Starting from the Start menu, where there is no console to say what went wrong."""

import io
import sys
from collections.abc import Callable
from contextlib import redirect_stderr

from desktop.cli.main import main


def start(tell: Callable[[str], object]) -> int:
    with redirect_stderr(said := _LastWords()):
        status = main()
    if status:
        tell(said.getvalue().removeprefix("pilotstaff: ").strip() or "Pilotstaff could not start.")
    return status


class _LastWords(io.StringIO):
    """A desk runs for months, so only the latest message is kept."""

    def write(self, text: str) -> int:
        if text.strip():
            self.truncate(self.seek(0))
        return super().write(text)


if __name__ == "__main__" and sys.platform == "win32":
    import ctypes

    _STOP_SIGN = 0x10
    sys.exit(
        start(lambda text: ctypes.windll.user32.MessageBoxW(0, text, "Pilotstaff", _STOP_SIGN))
    )
