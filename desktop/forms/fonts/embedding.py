"""A font that several threads can use, so that a ticket never queues behind a long report."""

import threading
from pathlib import Path
from typing import Any

from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont

_FONT_FILES = threading.Lock()


class _SharedFont(TTFont):
    def addObjects(self, doc: Any) -> None:
        # ReportLab cuts each document's subset through the font's one position in its file.
        with _FONT_FILES:
            super().addObjects(doc)


def register_font(name: str, path: Path) -> TTFont:
    font = _SharedFont(name, path)
    with _FONT_FILES:
        pdfmetrics.registerFont(font)
    return font
