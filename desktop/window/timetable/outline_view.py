"""A sheet as it has been understood. A click on a heading says what its row or column is."""

from functools import partial
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt, Signal
from PySide6.QtGui import QCursor
from PySide6.QtWidgets import QMenu, QTableView

from desktop.railway.timetable.importing.roles import ROLE_NAMES, Role, Roles, UnderstoodSheet
from desktop.toolkit.theme import current_colours
from desktop.views.picture.marks import Ink

Index = QModelIndex | QPersistentModelIndex
_PASSED_OVER = (Role.NOTES, Role.DISTANCES)


class _OutlineModel(QAbstractTableModel):
    def __init__(self, outline: UnderstoodSheet) -> None:
        super().__init__()
        self.outline = outline
        self._width = max((len(row.cells) for row in outline.rows), default=0)

    def rowCount(self, _: Index = QModelIndex()) -> int:  # noqa: B008
        return len(self.outline.rows)

    def columnCount(self, _: Index = QModelIndex()) -> int:  # noqa: B008
        return self._width

    def number(self, index: int, way: Qt.Orientation) -> int:
        return index + 1 if way is Qt.Orientation.Horizontal else self.outline.rows[index].number

    def role_of(self, index: int, way: Qt.Orientation) -> Role:
        rows, columns = self.outline.roles
        known = columns if way is Qt.Orientation.Horizontal else rows
        return known.get(self.number(index, way), Role.NOTES)

    def headerData(self, index: int, way: Qt.Orientation, role: int = 0) -> Any:
        shown = role == Qt.ItemDataRole.DisplayRole
        return (
            f"{self.number(index, way)}  {ROLE_NAMES[self.role_of(index, way)]}" if shown else None
        )

    def data(self, index: Index, role: int = 0) -> Any:
        if role == Qt.ItemDataRole.DisplayRole:
            return self.outline.rows[index.row()].cell(index.column())
        if role != Qt.ItemDataRole.ForegroundRole:
            return None
        row = self.role_of(index.row(), Qt.Orientation.Vertical)
        column = self.role_of(index.column(), Qt.Orientation.Horizontal)
        ink = Ink.TEXT if row is column is Role.TIMES else Ink.AUTHORISED
        return current_colours()[Ink.TRACK if {row, column} & {*_PASSED_OVER} else ink]


class OutlineView(QTableView):
    corrected = Signal(str, object)
    """A sheet's name, and the `Roles` that have been said of it."""

    def __init__(self, outline: UnderstoodSheet) -> None:
        super().__init__()
        self._cells = _OutlineModel(outline)
        self.setModel(self._cells)
        self.setAccessibleName("What each row and column is")
        self.setWordWrap(False)
        self.verticalHeader().setDefaultSectionSize(24)
        self.horizontalHeader().setDefaultSectionSize(112)
        for header in (self.horizontalHeader(), self.verticalHeader()):
            header.sectionClicked.connect(partial(self.ask_what_it_is, way=header.orientation()))

    def keyPressEvent(self, event: Any) -> None:
        """R and C do for the current cell's row and column what a click does."""
        here = self.currentIndex()
        if event.key() == Qt.Key.Key_R and here.isValid():
            self.ask_what_it_is(here.row(), Qt.Orientation.Vertical)
        elif event.key() == Qt.Key.Key_C and here.isValid():
            self.ask_what_it_is(here.column(), Qt.Orientation.Horizontal)
        else:
            super().keyPressEvent(event)

    def ask_what_it_is(self, index: int, way: Qt.Orientation) -> None:
        menu = QMenu(self.window())
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        for role, name in ROLE_NAMES.items():
            said = Roles({self._cells.number(index, way): role})
            said = said.turned() if way is Qt.Orientation.Horizontal else said
            action = menu.addAction(
                name, partial(self.corrected.emit, self._cells.outline.sheet, said)
            )
            action.setCheckable(True)
            action.setChecked(role is self._cells.role_of(index, way))
        menu.popup(QCursor.pos())
