"""The editor's three pages: the railway, a line's places, and one section's equipment."""

from functools import partial
from pathlib import Path as FilePath
from zoneinfo import available_timezones

from msgspec.structs import replace
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCompleter, QMenu, QWidget

from desktop.files.reading import BadInput, read_bytes
from desktop.railway.books import PROFILES
from desktop.railway.checks import FEATURES, Path, logo_problem
from desktop.railway.network import Line, PostSite
from desktop.toolkit.dialogs import choice_box, file_to_open, refill
from desktop.toolkit.widgets import button, column, label, literal, row
from desktop.window.editor.bound import Binding, BoundForm, BoundTable, Cell, Choice, Problems

BOOK_CHOICES = [
    (name, f"{book.words.working.capitalize()} ({book.words.book})")
    for name, book in PROFILES.items()
]
_LOCKS = (("cabinet", "In a cabinet"), ("post", "On a post"), ("signal", "On the signal"))
_FEATURE_NAMES: dict[str, str] = dict(
    zip(
        FEATURES,
        ("Block post site", "Intermediate signal", "Siding", "Level crossing"),
        strict=True,
    )
)


def zone_completer(parent: QWidget) -> QCompleter:
    zones = sorted(available_timezones() - {"localtime"})
    return QCompleter(
        zones,
        parent,
        caseSensitivity=Qt.CaseSensitivity.CaseInsensitive,
        filterMode=Qt.MatchFlag.MatchContains,
    )


class RailwayPage(QWidget):
    def __init__(self, binding: Binding) -> None:
        super().__init__()
        self._binding = binding
        self.form = BoundForm(binding, lambda: ())
        self.logo = label(style="dim")
        self.form.add_text("Territory", "name")
        zone = self.form.add_text("Time zone", "timezone")
        completer = zone_completer(self)
        zone.setCompleter(completer)
        completer.activated.connect(partial(binding.put, ("timezone",)))
        self.form.add_text("Operator, for the forms", "operator")
        no_logo = button("No logo", lambda: binding.do(binding.draft.put, ("logo",), b""))
        self.form.addRow(
            "Logo, for the forms",
            row(button("Choose a picture…", self._on_logo), no_logo, self.logo, None),
        )
        self.setLayout(column(self.form, None, margin=(12, 8)))

    def load(self, _: int) -> None:
        self.form.load()
        logo = self._binding.draft.working.logo
        self.logo.setText(f"A picture of {len(logo) // 1000 + 1} kB" if logo else "None")

    def show_problems(self, problems: Problems) -> None:
        self.form.show_problems(problems)

    def _on_logo(self) -> None:
        if file := file_to_open(self, "Logo", "Pictures (*.png *.jpg *.jpeg)"):
            try:
                picture = read_bytes(FilePath(file))
            except BadInput as error:
                self.logo.setText(str(error))
                return
            if cause := logo_problem(picture):
                self.logo.setText(f"{FilePath(file).name} {cause}.")
            else:
                self._binding.do(self._binding.draft.put, ("logo",), picture)


class LinePage(QWidget):
    def __init__(self, binding: Binding) -> None:
        super().__init__()
        self._binding, self._line = binding, 0
        self.form, self.directions = (
            BoundForm(binding, lambda: ("line", self._line)) for _ in range(2)
        )
        self.form.add_text("Line", "name")
        self.form.add_choice("Rule book", BOOK_CHOICES, "rulebook")
        self.directions.add_text("Travel down this list is", "directions", 0)
        self.directions.add_text("Travel up it is", "directions", 1)
        self.places = BoundTable(
            binding, "Places", {"Id": 70, "Name": 290, "km": 80, "Who to call": 160, "Phone": 120}
        )
        self.add = button("Add a place", self._on_add)
        self.junction = button("Make it a junction", lambda: None)
        self.junction.setMenu(menu := QMenu(self))
        menu.aboutToShow.connect(partial(self._fill_junctions, menu))
        remove = button(
            "Remove the place",
            lambda: binding.do(binding.draft.remove_place, self._line, self._row()),
        )
        forms = row(self.form, self.directions, spacing=20)
        buttons = row(self.add, remove, self.junction, None)
        self.setLayout(column(forms, self.places, buttons, margin=(12, 8)))

    def load(self, line: int) -> None:
        self._line = line
        self.form.load()
        self.directions.load()
        count = len(self._binding.draft.working.lines[line].places)
        fields = ("id", "name", "km", "contact", "phone")
        self.places.load(
            [[("line", line, "places", index, field) for field in fields] for index in range(count)]
        )

    def show_problems(self, problems: Problems) -> None:
        for form in (self.form, self.directions):
            form.show_problems(problems)
        self.places.show_problems(problems)

    def _row(self) -> int:
        """The selected place, or else the last."""
        return self.places.currentRow() % self.places.rowCount()

    def _on_add(self) -> None:
        after = self._row()
        self._binding.do(self._binding.draft.add_place, self._line, after)
        self.places.setFocus()
        self.places.setCurrentCell(after + 1, 1)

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


class SectionPage(QWidget):
    def __init__(self, binding: Binding) -> None:
        super().__init__()
        self._binding, self._line = binding, 0
        self._rows: list[Path] = []
        self.which = choice_box((), "Section")
        self.which.activated.connect(lambda: binding.reshaped.emit())
        self.ends = [BoundForm(binding, self._path) for _ in range(2)]
        self.end_names = [label(style="dim") for _ in range(2)]
        for side, form in enumerate(self.ends):
            form.add_text("Signal", "signals", side)
            form.add_choice("Lock", _LOCKS, "locks", side)
            form.add_text("Markings", "markings", side)
        self.whole = BoundForm(binding, self._path)
        self.cabinet = self.whole.add_choice("The cabinet is at", (), "cabinet")
        allowed = ((False, "Not allowed"), (True, "Allowed"))
        self.whole.add_choice("Permissive working", allowed, "permissive", kind=bool)
        self.features = BoundTable(
            binding, "Sites", {"What": 140, "Id": 70, "Name": 160, "km": 80, "Where": 230}
        )
        self.adders = {
            kind: button(f"Add {name.lower()}", partial(self._on_add, kind))
            for kind, name in _FEATURE_NAMES.items()
        }
        columns = (
            column(name, form, spacing=2)
            for name, form in zip(self.end_names, self.ends, strict=True)
        )
        ends = row(*columns, spacing=20)
        buttons = row(*self.adders.values(), button("Remove", self._on_remove), None)
        top = row(self.which, self.whole, spacing=20)
        top.setStretch(0, 1)
        top.setStretch(1, 1)
        self.setLayout(column(top, ends, self.features, buttons, margin=(12, 8)))

    def load(self, line: int) -> None:
        self._line = line
        whole = self._binding.draft.working.lines[line]
        places = whole.places
        refill(
            self.which,
            ((i, f"{places[i].name} – {places[i + 1].name}") for i in range(len(whole.details))),
        )
        ends = places[self.which.currentIndex() :][:2]
        refill(self.cabinet, ((place.id, place.name) for place in ends))
        has_signals = whole.book.has_signals
        for side, form in enumerate(self.ends):
            self.end_names[side].setText(f"At {ends[side].name} (blanks get a default)")
            self.end_names[side].setVisible(has_signals)
            form.load()
            for path in form.fields:
                form.show_row(path, has_signals)
        self.whole.load()
        self.whole.show_row(("cabinet",), bool(whole.book.in_cabinet))
        self.whole.show_row(("permissive",), whole.book.may_be_permissive)
        for kind, adder in self.adders.items():
            adder.setVisible(kind in whole.book.sites)
        self._rows = [
            (*self._path(), kind, index)
            for kind in FEATURES
            for index in range(len(self._binding.draft.get((*self._path(), kind))))
        ]
        self.features.load([self._cells(whole, path) for path in self._rows])

    def show_problems(self, problems: Problems) -> None:
        for form in (*self.ends, self.whole):
            form.show_problems(problems)
        self.features.show_problems(problems)

    def _path(self) -> Path:
        return ("line", self._line, "section", self.which.currentIndex())

    def _cells(self, line: Line, path: Path) -> list[Cell]:
        feature, kind = self._binding.draft.get(path), str(path[-2])
        where: Cell = ""
        if isinstance(feature, PostSite):
            ends = line.places[self.which.currentIndex() :][:2]
            options = [("open", "In the open"), ("box:", "Signal box, no signals")]
            options += [(f"box:{end.id}", f"Signal box, signalled from {end.name}") for end in ends]
            chosen = f"box:{feature.signals_from}" if feature.signal_box else "open"
            where = Choice(options, chosen, partial(self._on_post_kind, path))
        return [
            _FEATURE_NAMES[kind],
            "" if kind == "level_crossings" else (*path, "id"),
            (*path, "name"),
            (*path, "km"),
            where,
        ]

    def _on_post_kind(self, path: Path, choice: str) -> None:
        draft = self._binding.draft
        post = replace(
            draft.get(path), signal_box=choice != "open", signals_from=choice.partition(":")[2]
        )
        self._binding.do(draft.put, path, post)

    def _on_add(self, kind: str) -> None:
        self._binding.do(
            self._binding.draft.add_feature, self._line, self.which.currentIndex(), kind
        )

    def _on_remove(self) -> None:
        if self._rows:
            self._binding.do(self._binding.draft.remove, self._rows[self.features.currentRow()])
