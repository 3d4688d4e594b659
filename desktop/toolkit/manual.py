"""F1: the manual, offline, at the page for whatever has the focus."""

import re
from functools import partial

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QImage, QShortcut, QTextCursor, QTextDocument
from PySide6.QtWidgets import QTextBrowser, QWidget

from desktop.files.bundled import MANUAL
from desktop.toolkit.widgets import button, column, row

CONTENTS = {
    "First job": "first-job.md",
    "Working trains": "controller.md",
    "Rule books": "rule-books.md",
    "Conditions": "conditions.md",
    "A railway’s day": "day.md",
    "Trouble": "trouble.md",
    "Putting things right": "putting-right.md",
    "The shift": "shift.md",
    "Reports": "reports.md",
    "Your railway": "railway.md",
    "Keys": "keys.md",
    "Forms and paper": "paper.md",
    "Timetable": "timetable.md",
    "Glossary": "glossary.md",
    "Rules": "rules.md",
    "Training": "instructor.md",
    "Control centre": "centre.md",
    "Relying on it": "safety.md",
    "On Windows": "windows.md",
    "Commands": "reference.md",
}
_WIDEST_PICTURE = 820


def open_manual(window: QWidget) -> None:
    """The page is the `manual_page` of the focused widget, or of the nearest one around it."""
    widget: QWidget | None = window.focusWidget() or window
    while widget and not hasattr(widget, "manual_page"):
        widget = widget.parentWidget()
    # It belongs to the window that asked, or a modal dialog would block it.
    own = window.findChild(ManualViewer, options=Qt.FindChildOption.FindDirectChildrenOnly)
    (own or ManualViewer(window)).go_to(getattr(widget, "manual_page", "first-job.md"))


def anchor_of(heading: str) -> str:
    return re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-")


class ManualViewer(QWidget):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, Qt.WindowType.Window)
        self.setWindowTitle("Manual – Pilotstaff")
        self.resize(
            _WIDEST_PICTURE + 250, min(760, self.screen().availableGeometry().height() - 60)
        )
        self.page = ""
        self.text = QTextBrowser(openLinks=False, searchPaths=[str(MANUAL)])
        self.text.setAccessibleName("Manual")
        self.text.document().setDocumentMargin(20)
        self.text.anchorClicked.connect(lambda url: self.go_to(url.toString()))
        pages = (button(name, partial(self.go_to, page)) for name, page in CONTENTS.items())
        contents = column(*pages, None, button("Close", self.close), spacing=4)
        self.setLayout(row(contents, self.text, margin=(8, 8)))
        QShortcut("Escape", self, self.close)

    def go_to(self, link: str) -> None:
        """A link that leads out of the manual is not followed."""
        page, _, anchor = link.partition("#")
        if (page := page or self.page) not in {each.name for each in MANUAL.glob("*.md")}:
            return
        self.page = page
        self.text.setMarkdown((MANUAL / page).read_text("utf-8"))
        self._fit_pictures()
        self.show()
        self.activateWindow()
        self.text.setFocus()
        document, wanted = self.text.document(), QTextCursor(self.text.document())
        for block in map(document.findBlockByNumber, range(document.blockCount())):
            cursor, form = QTextCursor(block), block.blockFormat()
            form.setBottomMargin(0 if cursor.currentTable() or form.nonBreakableLines() else 10)
            cursor.setBlockFormat(form)
            if form.headingLevel() and anchor_of(block.text()) == anchor:
                wanted = cursor
        # With room below the last line, any heading can be brought to the top.
        frame = document.rootFrame().frameFormat()
        frame.setBottomMargin(self.text.viewport().height() if anchor else 20)
        document.rootFrame().setFrameFormat(frame)
        self.text.setTextCursor(wanted)
        top = document.documentLayout().blockBoundingRect(wanted.block()).top()
        self.text.verticalScrollBar().setValue(round(top) if anchor else 0)

    def _fit_pictures(self) -> None:
        document, cursor = self.text.document(), QTextCursor()
        while not (cursor := document.find("\ufffc", cursor)).isNull():
            picture = cursor.charFormat().toImageFormat()
            image = QImage(str(MANUAL / picture.name()))
            if image.width() > _WIDEST_PICTURE:
                image = image.scaledToWidth(
                    _WIDEST_PICTURE, Qt.TransformationMode.SmoothTransformation
                )
            document.addResource(
                QTextDocument.ResourceType.ImageResource, QUrl(picture.name()), image
            )
        document.markContentsDirty(0, document.characterCount())
