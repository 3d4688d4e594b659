"""A read-only table of plain text, for the trains, the record and the register of forms."""

from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Any, Generic, NamedTuple, TypeVar

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QFontMetrics, QKeyEvent, QPainter, QPaintEvent, QStaticText
from PySide6.QtWidgets import QApplication, QHeaderView, QTableView

from desktop.diagram.schematic_view import as_tooltip
from desktop.toolkit.theme import current_colours
from desktop.toolkit.widgets import is_typing
from desktop.views.picture.marks import Ink, as_text

T = TypeVar("T")
Index = QModelIndex | QPersistentModelIndex
ROW_HEIGHT = 22
_NO_INDEX = QModelIndex()
_DISPLAY = int(Qt.ItemDataRole.DisplayRole)
_TIP = int(Qt.ItemDataRole.ToolTipRole)


class Shown(NamedTuple):
    cells: Sequence[str]
    ink: Ink | None = None
    struck: bool = False


class RowsModel(QAbstractTableModel, Generic[T]):
    def __init__(
        self, headings: Sequence[str], show: Callable[[T], Shown], tip: Callable[[T], str]
    ) -> None:
        super().__init__()
        self.rows: list[T] = []
        self._shown: list[Shown | None] = []
        self.loaded = False
        self._headings, self._show, self._tip = headings, show, tip

    def reset(self, rows: list[T]) -> None:
        self.beginResetModel()
        self.loaded = True
        self.rows, self._shown = rows, [None] * len(rows)
        self.endResetModel()

    def replace(self, rows: list[T]) -> None:
        """As `reset`, but leaving the view where it is."""
        self.keep_first(len(rows))
        self.insert(len(self.rows), rows[len(self.rows) :])
        self.rows, self._shown, self.loaded = rows, [None] * len(rows), True

    def shown(self, row: int) -> Shown:
        """Only the rows that come into view are put into words."""
        shown = self._shown[row] = self._shown[row] or self._show(self.rows[row])
        return shown

    def insert(self, at: int, rows: list[T]) -> None:
        if rows:
            self.beginInsertRows(_NO_INDEX, at, at + len(rows) - 1)
            self.rows[at:at], self._shown[at:at] = rows, [None] * len(rows)
            self.endInsertRows()

    def keep_first(self, count: int) -> None:
        if len(self.rows) > count:
            self.beginRemoveRows(_NO_INDEX, count, len(self.rows) - 1)
            del self.rows[count:], self._shown[count:]
            self.endRemoveRows()

    def rowCount(self, parent: Index = _NO_INDEX) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: Index = _NO_INDEX) -> int:
        return len(self._headings)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _DISPLAY) -> Any:
        wanted = role == _DISPLAY and orientation == Qt.Orientation.Horizontal
        return self._headings[section] if wanted else None

    def data(self, index: Index, role: int = _DISPLAY) -> Any:
        if role == _DISPLAY:
            return self.shown(index.row()).cells[index.column()]
        return as_tooltip(self._tip(self.rows[index.row()])) if role == _TIP else None


class RowsView(QTableView, Generic[T]):
    def __init__(self, name: str, model: RowsModel[T], widths: Sequence[int]) -> None:
        """The column whose width is 0 takes what is left."""
        super().__init__(showGrid=False, wordWrap=False)
        self.setTabKeyNavigation(False)
        self.rows, self.when_empty = model, "None found."
        model.setParent(self)
        self.setModel(model)
        self.setAccessibleName(name)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(ROW_HEIGHT)
        header = self.horizontalHeader()
        header.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft)
        header.setHighlightSections(False)
        for column, width in enumerate(widths):
            if width:
                header.resizeSection(column, width)
            else:
                header.setSectionResizeMode(column, QHeaderView.ResizeMode.Stretch)

    def paintEvent(self, _: QPaintEvent) -> None:
        """Plain text, drawn directly: going through the style sheet takes three times as long."""
        colours = current_colours()
        chosen = self.selectionModel().selectedRows()
        count = len(self.rows.rows)
        spans = [
            (self.columnViewportPosition(c) + 4, self.columnWidth(c) - 8)
            for c in range(self.rows.columnCount())
        ]
        height = ROW_HEIGHT
        first = max(self.rowAt(0), 0)
        with QPainter(self.viewport()) as painter:
            for row in range(first, min(first + self.viewport().height() // height + 2, count)):
                top = self.rowViewportPosition(row)
                cells, ink, struck = self.rows.shown(row)
                if chosen and chosen[0].row() == row:
                    painter.fillRect(0, top, self.width(), height, self.palette().highlight())
                painter.setPen(colours[as_text(ink or Ink.TEXT)])
                for (left, width), text in zip(spans, cells, strict=True):
                    painter.drawStaticText(left, top + 2, _set_in_type(text[:300], width))
                if struck:
                    painter.drawLine(0, top + height // 2, self.width(), top + height // 2)
            if self.rows.loaded and not count:
                painter.setPen(colours[Ink.DIM])
                painter.drawText(
                    self.viewport().rect(), Qt.AlignmentFlag.AlignCenter, self.when_empty
                )

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if is_typing(event):
            event.ignore()  # It may be a train's number, which is for the desk.
        else:
            super().keyPressEvent(event)

    @property
    def chosen(self) -> T | None:
        selected = self.selectionModel().selectedRows()
        return self.rows.rows[selected[0].row()] if selected else None


@lru_cache(maxsize=500)
def _set_in_type(text: str, width: int) -> QStaticText:
    """Each new entry moves the others down a row, and they need not be set again."""
    metrics = QFontMetrics(QApplication.font())
    made = QStaticText(metrics.elidedText(text, Qt.TextElideMode.ElideRight, width))
    made.setTextFormat(Qt.TextFormat.PlainText)
    return made
