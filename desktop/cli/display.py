"""Finding out whether Qt can open a window, before it tries and aborts.

`run.py` imports this too, so it uses the standard library only.
"""

import ctypes
import os
import sys

# What Qt loads on Linux but does not bring with it, and the Debian package of each.
DRAWING_LIBRARIES = {
    "libGL.so.1": "libgl1",
    "libEGL.so.1": "libegl1",
    "libfontconfig.so.1": "libfontconfig1",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libdbus-1.so.3": "libdbus-1-3",
    "libxkbcommon.so.0": "libxkbcommon0",
}
X_LIBRARIES = {
    "libX11-xcb.so.1": "libx11-xcb1",
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-image.so.0": "libxcb-image0",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-randr.so.0": "libxcb-randr0",
    "libxcb-render-util.so.0": "libxcb-render-util0",
    "libxcb-shape.so.0": "libxcb-shape0",
    "libxcb-xkb.so.1": "libxcb-xkb1",
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
}
_OFFER = "To see the desk without one, add --screenshot desk.png"


class NoDisplay(Exception):
    pass


def missing_packages(*, for_x: bool) -> list[str]:
    if not sys.platform.startswith("linux"):
        return []
    wanted = DRAWING_LIBRARIES | (X_LIBRARIES if for_x else {})
    return [package for library, package in wanted.items() if not _loads(library)]


def check_display(*, picture_only: bool) -> None:
    """A picture needs no screen, so it is drawn off-screen unless a platform has been chosen."""
    if not sys.platform.startswith("linux"):
        return
    if picture_only:
        os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    platform = os.environ.get("QT_QPA_PLATFORM") or (
        "wayland" if os.environ.get("WAYLAND_DISPLAY") else "xcb"
    )
    if platform == "xcb" and not os.environ.get("DISPLAY"):
        raise NoDisplay(f"there is no display to open a window on. {_OFFER}")
    if missing := missing_packages(for_x=platform == "xcb"):
        raise NoDisplay(
            "Qt needs libraries that are missing. On Debian or Ubuntu, run:\n"
            f"  sudo apt-get install {' '.join(missing)}"
        )
    if platform == "xcb" and not _x_answers():
        raise NoDisplay(f"the display {os.environ['DISPLAY']} does not answer. {_OFFER}")


def _loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def _x_answers() -> bool:
    xcb = ctypes.CDLL("libxcb.so.1")
    xcb.xcb_connect.restype = ctypes.c_void_p
    # Left open on purpose: an X server resets when its last client leaves, and Qt is next.
    return not xcb.xcb_connection_has_error(ctypes.c_void_p(xcb.xcb_connect(None, None)))
