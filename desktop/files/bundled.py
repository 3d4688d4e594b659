"""The networks, drills, exercises and icons that come with Pilotstaff."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parents[1]
# A wheel carries the folder inside the package; a checkout has it alongside.
RESOURCES = next(
    folder for folder in (_PACKAGE / "resources", _PACKAGE.parent / "resources") if folder.is_dir()
)


def bundled_networks() -> dict[str, Path]:
    return {
        "practice": RESOURCES / "networks" / "practice.toml",
        "territory": RESOURCES / "drills" / "territory.toml",
    }
