"""The two themes' colours, and the embedded font."""

from functools import cache

import fontpkg_fira_sans
from PySide6.QtGui import QColor, QFont, QFontDatabase

from desktop.views.picture.marks import PAINTS, Ink

Palette = dict[Ink, QColor]

_DARK_AND_LIGHT = {
    **{ink: (paint, paint) for ink, paint in PAINTS.items()},
    Ink.GROUND: ("#0c0f13", "#fbfbf9"),
    Ink.PANEL: ("#232a33", "#e3e6ea"),
    Ink.TRACK: ("#707b88", "#858e99"),
    Ink.TEXT: ("#e6eaef", "#15191e"),
    Ink.DIM: ("#9ba6b3", "#515b67"),
    Ink.METAL: ("#d3d9e0", "#3b444f"),
    Ink.OCCUPIED: ("#ff5d55", "#c8211a"),
    Ink.AUTHORISED: ("#4cc2ff", "#0a66b8"),
    Ink.SPECIAL: ("#f5b83d", "#f2a900"),
    Ink.ON_SPECIAL: ("#0c0f13", "#15191e"),
    Ink.SPECIAL_TEXT: ("#f5b83d", "#15191e"),
    Ink.POSSESSION: ("#c79bff", "#7538c2"),
    Ink.PROCEED: ("#45d68a", "#0f7a42"),
}
PALETTES: dict[str, Palette] = {
    theme: {ink: QColor(pair[index]) for ink, pair in _DARK_AND_LIGHT.items()}
    for index, theme in enumerate(("dark", "light"))
}


@cache
def family() -> str:
    for face in ("Regular", "SemiBold"):
        QFontDatabase.addApplicationFont(
            str(fontpkg_fira_sans.ROOT / "files" / f"FiraSans-{face}.ttf")
        )
    return str(fontpkg_fira_sans.FAMILY)


@cache
def font(pixels: int, *, bold: bool = False) -> QFont:
    made = QFont(family())
    made.setPixelSize(pixels)
    made.setWeight(QFont.Weight.DemiBold if bold else QFont.Weight.Normal)
    made.setHintingPreference(QFont.HintingPreference.PreferVerticalHinting)
    return made


def tinted(colour: QColor, alpha: int) -> QColor:
    return QColor(colour.red(), colour.green(), colour.blue(), alpha)
