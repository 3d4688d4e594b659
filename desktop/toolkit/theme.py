"""The look of every widget, from the same colours as the diagram."""

from string import Template

from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QApplication

from desktop.diagram.palette import PALETTES, Palette
from desktop.files.bundled import RESOURCES

_SURFACES = {
    "dark": {"window": "#151a20", "raised": "#232a33", "hover": "#303945", "line": "#3a4450"},
    "light": {"window": "#eef0f3", "raised": "#ffffff", "hover": "#dde3ea", "line": "#b9c0c9"},
}


def apply_theme(name: str) -> None:
    app = QApplication.instance()
    assert isinstance(app, QApplication)
    if app.property("theme") == name:
        return
    app.setProperty("theme", name)
    colours = {
        ink.name.lower(): colour.name() for ink, colour in PALETTES[name].items()
    } | _SURFACES[name]
    role = QPalette.ColorRole
    palette = QPalette(QColor(colours["raised"]), QColor(colours["window"]))
    for part, colour in {
        role.WindowText: "text",
        role.Text: "text",
        role.ButtonText: "text",
        role.Base: "ground",
        role.PlaceholderText: "track",
        role.Highlight: "line",
        role.HighlightedText: "text",
        role.Accent: "authorised",
        role.Link: "authorised",
    }.items():
        palette.setColor(part, QColor(colours[colour]))
    for part in (role.WindowText, role.Text, role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, part, QColor(colours["track"]))
    app.setPalette(palette)
    app.setStyleSheet(Template((RESOURCES / "theme.qss").read_text("utf-8")).substitute(colours))


def current_colours() -> Palette:
    app = QApplication.instance()
    return PALETTES[(app and app.property("theme")) or "dark"]
