"""Importing a list of places from a file or the clipboard, with a preview to correct."""

from collections.abc import Callable, Iterable
from pathlib import Path

from PySide6.QtCore import QSignalBlocker, Qt, QTimer
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import (
    QApplication,
    QCheckBox,
    QComboBox,
    QFormLayout,
    QLineEdit,
    QTableWidget,
    QTableWidgetItem,
    QWidget,
)

from desktop.files.reading import BadInput
from desktop.railway.importing.columns import (
    NO_COLUMN,
    Choices,
    Columns,
    find_columns,
    split_headings,
)
from desktop.railway.importing.headings import Role
from desktop.railway.importing.importer import import_network
from desktop.railway.importing.table import Row, Table, parse_table, read_table
from desktop.railway.network import Network
from desktop.rules.words import capitalised
from desktop.toolkit.dialogs import FieldsDialog, choice_box, refill
from desktop.toolkit.file_dialogs import file_to_open
from desktop.toolkit.theme import current_colours
from desktop.toolkit.widgets import button, row
from desktop.views.picture.marks import Ink
from desktop.window.editor.choices import BOOK_CHOICES, ENCODINGS, without_flags, zone_completer

_ROLES: tuple[Role, ...] = ("name", "distance", "code", "line")
_UNITS = (
    ("", "As the table says"),
    ("km", "Kilometres"),
    ("m", "Metres"),
    ("miles", "Miles"),
    ("miles-chains", "Miles and chains"),
)
_DECIMALS = (("", "As the table says"), ("point", "A point: 4.627"), ("comma", "A comma: 4,627"))
_DISTANCES = (
    ("", "As the table says"),
    ("from-start", "The start of the line"),
    ("from-previous", "The place before"),
    ("to-next", "This place, to the next"),
)
_ROWS_SHOWN = 200


class ImportDialog(FieldsDialog):
    manual_page = "railway.md#importing"

    def __init__(
        self, parent: QWidget, timezone: str, rulebook: str, then: Callable[[Network, bool], None]
    ) -> None:
        """`then` is told the network, and whether it is to be added to the one being edited."""
        about = "One place a row, with its name and its distance along the line. Tick the halts."
        super().__init__(parent, "Import a list of places", "Import", about)
        self.resize(900, min(parent.height() + 10, 820))
        self._then = then
        self._source: Path | str = ""
        self._table: Table | None = None
        self._halts: set[str] = set()
        self.network: Network | None = None
        choose = button("Choose a CSV or xlsx file…", self._on_file)
        self.fields.addRow(row(choose, button("Paste rows", self.paste), None))
        self.preview = QTableWidget()
        self.preview.setAccessibleName("Preview")
        self.preview.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.preview.setTabKeyNavigation(False)
        self.preview.verticalHeader().setDefaultSectionSize(22)
        self.preview.itemChanged.connect(self._on_ticked)
        self.preview.setMinimumHeight(200)
        self.fields.addRow(self.preview)
        left, right = QFormLayout(), QFormLayout()
        self.columns = {
            role: self._choice(left, f"{role.capitalize()} column", ()) for role in _ROLES
        }
        self.line = self._choice(left, "Line to import", ())
        self.distances = self._choice(left, "Distances are from", _DISTANCES)
        self.unit = self._choice(right, "Unit", _UNITS)
        self.decimal = self._choice(right, "Decimal mark", _DECIMALS)
        self.encoding = self._choice(right, "Characters", ENCODINGS)
        self.rulebook = self._choice(right, "Rule book", BOOK_CHOICES)
        self.rulebook.setCurrentIndex(self.rulebook.findData(rulebook))
        self.adding = self._choice(
            right, "Import it as", ((False, "A new railway"), (True, "More lines for this railway"))
        )
        self.fields.addRow(row(left, right, spacing=20))
        self.sort = QCheckBox("Sort by distance")
        self.skip = QCheckBox("Leave out rows with no distance, or that repeat a place")
        self.fields.addRow(row(self.sort, self.skip, None, spacing=20))
        self.timezone = QLineEdit(timezone)
        self.timezone.setAccessibleName("Time zone")
        right.addRow("Time zone", self.timezone)
        self.timezone.setCompleter(zone_completer(self))
        self.encoding.activated.connect(lambda: self.load(self._source))
        for changed in (self.sort.toggled, self.skip.toggled, self.timezone.textChanged):
            changed.connect(self.refresh)
        self.go.setEnabled(False)
        QShortcut(QKeySequence.StandardKey.Paste, self, self.paste)
        self.preview.setFocus()

    def load(self, source: Path | str) -> None:
        """A file, or pasted text."""
        self._source, self._table, self._halts = source, None, set()
        try:
            table = (
                read_table(source, self.encoding.currentData())
                if isinstance(source, Path)
                else parse_table(source, "The pasted text")
            )
            header, rows = split_headings(table)
        except BadInput as error:
            self._fail(error)
            return
        self._table = table
        width = max((len(each.cells) for each in (header, *rows[:_ROWS_SHOWN])), default=0)
        named = [
            (str(index + 1), header.cell(index) or f"Column {index + 1}") for index in range(width)
        ]
        for box in self.columns.values():
            box.clear()
            refill(box, [("", "As the headings say"), *named, (NO_COLUMN, "None")])
        self.refresh()

    def paste(self) -> None:
        self.load(QApplication.clipboard().text())

    def refresh(self) -> None:
        if self._table is None:
            return
        table, (header, rows) = self._table, split_headings(self._table)
        headings = [
            header.cell(index) or f"Column {index + 1}"
            for index in range(self.columns["name"].count() - 2)
        ]
        columns = None
        left_out: dict[int, str] = {}
        try:
            columns = find_columns(table, self._choices())
            self._halts &= {each.cell(columns.name) for each in rows}
            for role in _ROLES:
                if (index := getattr(columns, role)) is not None and index < len(headings):
                    headings[index] = f"{headings[index]} → {role.upper()}"
            lines = dict.fromkeys(filter(None, (each.cell(columns.line) for each in rows)))
            refill(self.line, [("", "Every line"), *((name, name) for name in lines)])
            rows = _on_line(rows, columns, self.line.currentData())
            book = self.rulebook.currentData()
            self.network, notices, left_out = import_network(
                table, self._choices(), book, self.timezone.text().strip()
            )
        except BadInput as error:
            self._fail(error)
        else:
            self.go.setEnabled(True)
            said = [
                _summary(self.network),
                *notices[:4],
                *([f"And {len(notices) - 4} more."] if len(notices) > 4 else []),
            ]
            self.notice.say("\n".join(said), "warning" if notices else "done")
        shown = [row for n, row in enumerate(rows) if n < _ROWS_SHOWN or row.number in left_out]
        self._show(headings, shown[: 5 * _ROWS_SHOWN], columns, left_out)

    def submit(self) -> None:
        if self.network:
            self.accept()
            self._then(self.network, self.adding.currentData())

    def _choices(self) -> Choices:
        named = {f"{role}_column": box.currentData() for role, box in self.columns.items()}
        return Choices(
            **named,
            unit=self.unit.currentData(),
            decimal=self.decimal.currentData(),
            line=self.line.currentData() or "",
            sort=self.sort.isChecked(),
            skip_incomplete=self.skip.isChecked(),
            distances=self.distances.currentData(),
            halts=self._halts,
        )

    def _choice(
        self, form: QFormLayout, caption: str, options: Iterable[tuple[object, str]]
    ) -> QComboBox:
        box = choice_box(options, caption)
        box.setMinimumContentsLength(24)
        box.activated.connect(self.refresh)
        form.addRow(caption, box)
        return box

    def _show(
        self,
        headings: list[str],
        rows: list[Row],
        columns: Columns | None,
        left_out: dict[int, str],
    ) -> None:
        lines = self.network.lines if self.network else ()
        halts = self._halts | {place.name for line in lines for place in line.places if place.halt}
        with QSignalBlocker(self.preview):
            self.preview.clearContents()
            self.preview.setColumnCount(len(headings) + 1)
            self.preview.setRowCount(len(rows))
            self.preview.setHorizontalHeaderLabels(["Halt", *headings])
            self.preview.setVerticalHeaderLabels([str(each.number) for each in rows])
            for place, each in enumerate(rows):
                why, name = left_out.get(each.number), each.cell(columns.name) if columns else ""
                first = QTableWidgetItem(f"Left out: {why}" if why else "")
                if name and not why:
                    first.setData(Qt.ItemDataRole.UserRole, name)
                    first.setCheckState(
                        Qt.CheckState.Checked if name in halts else Qt.CheckState.Unchecked
                    )
                    if name in halts - self._halts:  # The table itself says so.
                        first.setFlags(Qt.ItemFlag.NoItemFlags)
                cells = (QTableWidgetItem(cell[:80]) for cell in each.cells[: len(headings)])
                for index, item in enumerate((first, *cells)):
                    if why:
                        item.setForeground(current_colours()[Ink.SPECIAL_TEXT])
                    self.preview.setItem(place, index, item)
        self.preview.resizeColumnsToContents()

    def _on_ticked(self, item: QTableWidgetItem) -> None:
        name = item.data(Qt.ItemDataRole.UserRole)
        ticked = item.checkState() is Qt.CheckState.Checked
        self._halts = self._halts | {name} if ticked else self._halts - {name}
        # The item must outlive the click on it.
        QTimer.singleShot(0, self, self.refresh)

    def _fail(self, error: BadInput) -> None:
        self.network = None
        self.go.setEnabled(False)
        cause = without_flags(error.cause)
        self.notice.say(capitalised(f"{error.where or 'The table'}: {cause}."))

    def _on_file(self) -> None:
        if file := file_to_open(self, "Import", "Tables (*.csv *.tsv *.txt *.xlsx)"):
            self.load(Path(file))


def _summary(network: Network) -> str:
    line = network.lines[0]
    first, last = (
        f"{p.name} at {line.measure.distance(p.km)}" for p in (line.places[0], line.places[-1])
    )
    count = sum(len(line.places) for line in network.lines)
    lines = f"{len(network.lines)} lines; the first runs" if len(network.lines) > 1 else "one line,"
    halts = sum(place.halt for line in network.lines for place in line.places)
    loops = f"Halts: {halts or 'none'}. Every other place is taken to have two roads."
    return f"{count} places on {lines} from {first} to {last}. {loops}"


def _on_line(rows: list[Row], columns: Columns, line: str) -> list[Row]:
    """A line's name may be given only on its first row."""
    kept, name = [], ""
    for each in rows:
        name = each.cell(columns.line) or name
        if line in ("", name):
            kept.append(each)
    return kept
