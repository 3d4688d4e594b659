"""The editor's page for one section: its signals, locks, tokens and sites."""

from functools import partial
from typing import get_args

from msgspec.structs import replace
from PySide6.QtWidgets import QWidget

from desktop.railway.checks import Path
from desktop.railway.line import FEATURES, Colour, HeadShape, Line, PostSite
from desktop.toolkit.dialogs import choice_box, refill
from desktop.toolkit.widgets import button, column, label, row
from desktop.window.editor.bound import Binding, BoundForm, BoundTable, Cell, Choice, Problems

_LOCKS = (("cabinet", "In a cabinet"), ("post", "On a post"), ("signal", "On the signal"))
_FEATURE_NAMES: dict[str, str] = dict(
    zip(
        FEATURES,
        ("Block post site", "Intermediate signal", "Siding", "Level crossing"),
        strict=True,
    )
)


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
        self.cabinet = self.whole.add_choice("The staff starts at", (), "cabinet")
        tickets = ((True, "Staff and tickets"), (False, "The staff alone"))
        self.whole.add_choice("It is worked by", tickets, "tickets", kind=bool)
        allowed = ((False, "Not allowed"), (True, "Allowed"))
        self.whole.add_choice("Permissive working", allowed, "permissive", kind=bool)
        self.whole.add_text("Minutes by road", "road_minutes").setPlaceholderText("Not known")
        self.staff = BoundForm(binding, self._path)
        for caption, field, kinds in (("colour", "colour", Colour), ("head", "shape", HeadShape)):
            options = [(each, each.capitalize() or "Not said") for each in get_args(kinds)]
            self.staff.add_choice(f"The staff’s {caption}", options, "staff", field)
        inscription = self.staff.add_text("What it says", "staff", "inscription")
        inscription.setPlaceholderText("The names of both ends")
        self.local = BoundForm(binding, self._path)
        instructions = self.local.add_text("Local instructions", "instructions")
        instructions.setPlaceholderText("Such as “Whistle at Mill Lane”, with ; between two")
        self.features = BoundTable(
            binding, "Sites", {"What": 140, "Id": 70, "Name": 160, "Distance": 90, "Where": 230}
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
        top = row(column(self.which, self.staff, None), self.whole, spacing=20)
        top.setStretch(0, 1)
        top.setStretch(1, 1)
        self.setLayout(column(top, ends, self.local, self.features, buttons, margin=(12, 8)))

    def load(self, line: int) -> None:
        self._line = line
        whole = self._binding.draft.working.lines[line]
        places = whole.stations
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
        for form in (self.whole, self.staff, self.local):
            form.load()
        for path in self.staff.fields:
            self.staff.show_row(path, bool(whole.book.loose))
        self.whole.show_row(("cabinet",), bool(whole.book.in_cabinet or whole.book.loose))
        self.whole.show_row(("tickets",), whole.book.may_lack_tickets)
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
        for form in (*self.ends, self.whole, self.staff, self.local):
            form.show_problems(problems)
        self.features.show_problems(problems)

    def _path(self) -> Path:
        return ("line", self._line, "section", self.which.currentIndex())

    def _cells(self, line: Line, path: Path) -> list[Cell]:
        feature, kind = self._binding.draft.get(path), str(path[-2])
        where: Cell = ""
        if isinstance(feature, PostSite):
            ends = line.stations[self.which.currentIndex() :][:2]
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
