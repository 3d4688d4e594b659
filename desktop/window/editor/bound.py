"""Fields and tables that are bound to a draft, each showing its own problem beside it."""

from collections.abc import Callable, Iterable, Sequence
from math import isnan
from typing import Any, NamedTuple

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QFormLayout,
    QHeaderView,
    QLabel,
    QLineEdit,
    QStyledItemDelegate,
    QTableWidget,
    QTableWidgetItem,
    QWidget,
)

from desktop.railway.checks import Path
from desktop.railway.draft import NetworkDraft
from desktop.toolkit.dialogs import choice_box
from desktop.toolkit.theme import current_colours
from desktop.toolkit.widgets import column, label
from desktop.views.picture.marks import Ink

Problems = dict[Path, str]
_DISTANCES = ", such as 4.627 or 2m 70ch"


class Binding(QObject):
    """The draft, and word of each change to it."""

    typed = Signal()
    """A value has changed, and whatever shows it is already right."""
    reshaped = Signal()
    """Anything may have changed."""

    def __init__(self, draft: NetworkDraft, parent: QObject) -> None:
        super().__init__(parent)
        self.draft = draft

    def put(self, path: Path, text: str) -> None:
        match path[-1]:
            case "km":
                self.draft.put_distance(path, text)
            case "speed":
                self.draft.put_speed(path, text)
            case "road_minutes":
                self.draft.put_minutes(path, text)
            case "instructions":
                self.draft.put_instructions(path, text)
            case _:
                self.draft.put(path, text.strip())
        self.typed.emit()

    def do(self, change: Callable[..., Any], *arguments: Any) -> None:
        change(*arguments)
        self.reshaped.emit()

    def text(self, path: Path) -> str:
        value = self.draft.get(path)
        if isinstance(value, str):
            return value
        if isinstance(value, tuple):
            return "; ".join(value)
        measure = self.draft.get(path[:2]).measure
        if path[-1] == "km":
            return "" if isnan(value) else str(measure.figure(value))
        if not value > 0:
            return ""
        return str(measure.speed(value) if path[-1] == "speed" else value)


class BoundForm(QFormLayout):
    def __init__(self, binding: Binding, base: Callable[[], Path]) -> None:
        super().__init__()
        self._binding, self._base = binding, base
        self.fields: dict[Path, QLineEdit | QComboBox] = {}
        self.complaints: dict[Path, QLabel] = {}
        self._rows: dict[Path, QWidget] = {}
        self.setVerticalSpacing(4)

    def add_text(self, caption: str, *path: str | int) -> QLineEdit:
        line = QLineEdit()
        line.textEdited.connect(lambda text: self._binding.put((*self._base(), *path), text))
        self._add(caption, path, line)
        return line

    def add_choice(
        self,
        caption: str,
        options: Iterable[tuple[object, str]],
        *path: str | int,
        kind: Callable[[Any], Any] = str,
    ) -> QComboBox:
        box = choice_box(options)
        box.activated.connect(
            lambda: self._binding.do(
                self._binding.draft.put, (*self._base(), *path), kind(box.currentData())
            )
        )
        self._add(caption, path, box)
        return box

    def show_row(self, path: Path, visible: bool) -> None:
        self.setRowVisible(self._rows[path], visible)

    def load(self) -> None:
        for path, field in self.fields.items():
            value = self._binding.draft.get((*self._base(), *path))
            if isinstance(field, QComboBox):
                field.setCurrentIndex(
                    max(field.findData(value if isinstance(value, bool) else str(value)), 0)
                )
            elif field.text().strip() != (text := self._binding.text((*self._base(), *path))):
                field.setText(text)

    def show_problems(self, problems: Problems) -> None:
        for path, complaint in self.complaints.items():
            complaint.setText(problems.get((*self._base(), *path), ""))
            complaint.setVisible(bool(complaint.text()))

    def _add(self, caption: str, path: Path, field: QLineEdit | QComboBox) -> None:
        field.setAccessibleName(caption)
        self.fields[path] = field
        self.complaints[path] = label(style="problem")
        self._rows[path] = QWidget()
        self._rows[path].setLayout(column(field, self.complaints[path], spacing=0))
        self.addRow(caption, self._rows[path])


class _AsYouType(QStyledItemDelegate):
    def createEditor(self, parent: QWidget, option: Any, index: Any) -> QWidget:
        editor = QLineEdit(parent)
        editor.textEdited.connect(lambda: self.commitData.emit(editor))
        return editor

    def setEditorData(self, editor: QWidget, index: Any) -> None:
        if isinstance(editor, QLineEdit) and editor.text() != (index.data() or ""):
            editor.setText(index.data())


class Choice(NamedTuple):
    """A cell that holds a list to choose from."""

    options: Sequence[tuple[object, str]]
    chosen: object
    on_choice: Callable[[Any], None]


class Tick(NamedTuple):
    ticked: bool
    on_change: Callable[[bool], None]


Cell = Path | str | Choice | Tick
"""A path is edited in place; plain text is only shown."""


class BoundTable(QTableWidget):
    def __init__(self, binding: Binding, name: str, widths: dict[str, int]) -> None:
        super().__init__(0, len(widths) + 1)
        self._binding = binding
        self._paths: dict[tuple[int, int], Path] = {}
        self.setAccessibleName(name)
        self._headings = [*widths, ""]
        self.setHorizontalHeaderLabels(self._headings)
        self.setItemDelegate(_AsYouType(self))
        self.setEditTriggers(self.EditTrigger.AllEditTriggers)
        self.setSelectionMode(self.SelectionMode.SingleSelection)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(28)
        self.horizontalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignLeft)
        self.horizontalHeader().setSectionResizeMode(len(widths), QHeaderView.ResizeMode.Stretch)
        for index, width in enumerate(widths.values()):
            self.setColumnWidth(index, width)
        self.itemChanged.connect(self._on_edited)

    def load(self, rows: Sequence[Sequence[Cell]]) -> None:
        self._paths = {}
        self.setRowCount(0)
        self.setRowCount(len(rows))
        paths = {}
        for row, cells in enumerate(rows):
            for index, cell in enumerate([*cells, ""]):
                item = QTableWidgetItem()
                if isinstance(cell, (Choice, Tick)):
                    widget = _chooser(cell) if isinstance(cell, Choice) else _tick_box(cell)
                    widget.setAccessibleName(self._headings[index])
                    self.setCellWidget(row, index, widget)
                if isinstance(cell, (str, Choice, Tick)):
                    item.setText(cell if isinstance(cell, str) else "")
                    item.setFlags(Qt.ItemFlag.ItemIsEnabled)
                else:
                    item.setText(self._binding.text(cell))
                    paths[row, index] = cell
                self.setItem(row, index, item)
        self._paths = paths

    def show_problems(self, problems: Problems) -> None:
        colours, said = current_colours(), [""] * self.rowCount()
        blocked = self.blockSignals(True)
        for (row, index), path in self._paths.items():
            if path in problems and not said[row]:
                unread = path[-1] == "km" and not self._binding.text(path)
                said[row] = (
                    f"{self._headings[index]}: {problems[path]}{_DISTANCES if unread else ''}"
                )
            # A new place's id follows its name, and one mileage puts every distance in miles.
            cell = self.item(row, index)
            if cell and cell != self.currentItem() and self._binding.text(path):
                cell.setText(self._binding.text(path))
        for row, text in enumerate(said):
            if (item := self.item(row, self.columnCount() - 1)) and item.text() != text:
                item.setText(text)
                item.setForeground(colours[Ink.OCCUPIED])
                self.setRowHeight(row, 46 if len(text) > 28 else 28)
        self.blockSignals(blocked)

    def _on_edited(self, item: QTableWidgetItem) -> None:
        if path := self._paths.get((item.row(), item.column())):
            self._binding.put(path, item.text())


def _chooser(cell: Choice) -> QComboBox:
    box = choice_box(cell.options)
    box.setCurrentIndex(max(box.findData(cell.chosen), 0))
    box.activated.connect(
        lambda: cell.on_choice(box.currentData()), Qt.ConnectionType.QueuedConnection
    )
    return box


def _tick_box(cell: Tick) -> QCheckBox:
    box = QCheckBox()
    box.setChecked(cell.ticked)
    box.toggled.connect(cell.on_change, Qt.ConnectionType.QueuedConnection)
    return box
