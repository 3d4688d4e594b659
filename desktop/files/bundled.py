"""The networks, drills, exercises, icons and manual that come with Pilotstaff."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parents[1]
# A wheel carries these folders inside the package; a checkout has them alongside.
_ROOT = _PACKAGE if (_PACKAGE / "resources").is_dir() else _PACKAGE.parent
RESOURCES, MANUAL = _ROOT / "resources", _ROOT / "docs"


def bundled_networks() -> dict[str, Path]:
    return {
        "practice": RESOURCES / "networks" / "practice.toml",
        "valley": RESOURCES / "networks" / "valley.toml",
        "saltmarsh": RESOURCES / "networks" / "saltmarsh.toml",
        "territory": RESOURCES / "drills" / "territory.toml",
    }
