"""The editor's page for one line: its book, how it is drawn, and its places."""

from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QMenu, QWidget

from desktop.railway.checks import MOST_ROADS, Path
from desktop.railway.line import Line
from desktop.toolkit.widgets import button, column, literal, row
from desktop.window.editor.bound import Binding, BoundForm, BoundTable, Cell, Choice, Problems, Tick
from desktop.window.editor.choices import BOOK_CHOICES, MEASURES

_COLUMNS = {
    "Id": 60,
    "Name": 170,
    "Distance": 90,
    "What it is": 150,
    "Who to call": 110,
    "Phone": 100,
    "Row ends": 76,
    "May close": 80,
    "Local instructions": 150,
}
_NAME_COLUMN = 1
_ROADS = [(1, "Station, one road"), *((n, f"Station, {n} roads") for n in range(2, MOST_ROADS + 1))]
_HALT = (0, "Halt")
_WAYS_ROUND = ((False, "First place on the left"), (True, "First place on the right"))
_GIVEN_BY = ((False, "On control’s word"), (True, "By stationmasters, who report"))
_SIDES = (
    ("", "Where there is room"),
    ("above", "Above its junction"),
    ("below", "Below its junction"),
)


class LinePage(QWidget):
    branched = Signal()

    def __init__(self, binding: Binding) -> None:
        super().__init__()
        self._binding, self._line = binding, 0
        self.forms = [BoundForm(binding, lambda: ("line", self._line)) for _ in range(3)]
        book, words, drawing = self.forms
        book.add_text("Line", "name")
        book.add_choice("Rule book", BOOK_CHOICES, "rulebook")
        words.add_text("Down this list is", "directions", 0)
        words.add_text("Up it is", "directions", 1)
        words.add_text("Line speed", "speed").setPlaceholderText("Not known")
        self.measure = book.add_choice("Distances in", MEASURES, "miles", kind=bool)
        self.way_round = drawing.add_choice("Draw it with", _WAYS_ROUND, "flipped", kind=bool)
        self.side = drawing.add_choice("As a branch", _SIDES, "side")
        drawing.add_choice("Staffs are given", _GIVEN_BY, "stationmasters", kind=bool)
        self.places = BoundTable(binding, "Places", _COLUMNS)
        self.add = button("Add a place", self._on_add)
        self.junction = button("It is also on another line", lambda: None)
        self.junction.setMenu(menu := QMenu(self))
        menu.aboutToShow.connect(partial(self._fill_junctions, menu))
        remove = button(
            "Remove the place",
            lambda: binding.do(binding.draft.remove_place, self._line, self._row()),
        )
        forms = row(*self.forms, spacing=20)
        for index, share in enumerate((5, 3, 4)):
            forms.setStretch(index, share)
        branch = button("Start a branch here", self._on_branch)
        buttons = row(self.add, remove, branch, self.junction, None)
        self.setLayout(column(forms, self.places, buttons, margin=(12, 8)))

    def load(self, line: int) -> None:
        self._line = line
        for form in self.forms:
            form.load()
        lines = self._binding.draft.working.lines
        elsewhere = {p.id for index, each in enumerate(lines) if index != line for p in each.places}
        whole = lines[line]
        allowed = whole.book.may_have_stationmasters or whole.stationmasters
        self.forms[-1].show_row(("stationmasters",), allowed)
        self.places.load([self._cells(whole, n, elsewhere) for n in range(len(whole.places))])

    def show_problems(self, problems: Problems) -> None:
        self.measure.setCurrentIndex(self._binding.draft.working.lines[self._line].miles)
        for form in self.forms:
            form.show_problems(problems)
        self.places.show_problems(problems)

    def type_name(self, index: int) -> None:
        self.places.setFocus()
        self.places.setCurrentCell(index, _NAME_COLUMN)

    def _cells(self, line: Line, index: int, elsewhere: set[str]) -> list[Cell]:
        place, draft = line.places[index], self._binding.draft
        path: Path = ("line", self._line, "places", index)
        inner = 0 < index < len(line.places) - 1
        kind = Choice(
            [_HALT, *_ROADS] if inner and place.id not in elsewhere else _ROADS,
            0 if place.halt else place.roads,
            partial(self._binding.do, draft.set_roads, self._line, index),
        )
        row_ends = Tick(
            place.id in line.breaks, partial(self._binding.do, draft.break_at, self._line, index)
        )
        closable = inner and line.book.closes_stations and not (place.halt or place.id in elsewhere)
        may_close = Tick(
            not place.always_open,
            lambda ticked: self._binding.do(draft.put, (*path, "always_open"), not ticked),
        )
        return [
            *((*path, field) for field in ("id", "name", "km")),
            kind,
            *((*path, field) for field in ("contact", "phone")),
            row_ends if inner and not place.halt else "",
            may_close if closable else "",
            (*path, "instructions"),
        ]

    def _row(self) -> int:
        """The selected place, or else the last."""
        return self.places.currentRow() % self.places.rowCount()

    def _on_add(self) -> None:
        after = self._row()
        self._binding.do(self._binding.draft.add_place, self._line, after)
        self.type_name(after + 1)

    def _on_branch(self) -> None:
        self._binding.do(self._binding.draft.add_branch, self._line, self._row())
        self.branched.emit()

    def _fill_junctions(self, menu: QMenu) -> None:
        menu.clear()
        draft = self._binding.draft
        for index, line in enumerate(draft.working.lines):
            if index != self._line:
                places = menu.addMenu(literal(line.name))
                for place in line.places:
                    join = partial(
                        self._binding.do, draft.make_junction, self._line, self._row(), place
                    )
                    places.addAction(literal(place.name), join)
        if menu.isEmpty():
            menu.addAction("Add another line first").setEnabled(False)
