"""Choosing a day's timetable from a file or the clipboard, with a preview."""

from collections.abc import Callable, Sequence
from datetime import date
from functools import partial
from pathlib import Path

from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QApplication, QCheckBox, QTabWidget, QWidget

from desktop.desk.timetable_entries import adopt
from desktop.desk.timetabling import NO_TIMETABLE, adoption_for
from desktop.railway.timetable.importing.importer import Answers, WhichPlace, import_timetable
from desktop.railway.timetable.importing.roles import Roles, UnderstoodSheet
from desktop.railway.timetable.importing.runs import Imported
from desktop.railway.timetable.importing.sheets.spreadsheet import Misread
from desktop.railway.timetable.journeys import Routes
from desktop.railway.timetable.timetable import BookedTrain, Timetable, hhmm
from desktop.record.entry import Entry
from desktop.rules.words import counted, listed
from desktop.toolkit.dialogs import FieldsDialog, choice_box, refill
from desktop.toolkit.file_dialogs import file_to_open
from desktop.toolkit.link import DeskLink
from desktop.toolkit.tables import RowsModel, RowsView, Shown
from desktop.toolkit.widgets import button, explain, label, literal, row
from desktop.window.editor.choices import ENCODINGS, without_flags
from desktop.window.timetable.days import days_to_offer, is_last_night_s
from desktop.window.timetable.outline_view import OutlineView

_KINDS = "Timetables (*.csv *.tsv *.txt *.xlsx *.zip *.toml)"
_NOTICES_SHOWN = 5
_YESTERDAY, _TODAY, _TOMORROW = range(3)
_DAILY = "And every day after, until another is chosen"
_DAILY_REGARDLESS = (
    "And these same trains every day after, though the file has others on other days"
)
_ELSEWHERE = "Not on this railway"


class TimetableDialog(FieldsDialog):
    manual_page = "timetable.md#choosing-a-timetable"

    def __init__(self, parent: QWidget, link: DeskLink, then: Callable[[Entry], None]) -> None:
        about = "From a spreadsheet, a GTFS feed or a timetable file. Every desk will have it."
        super().__init__(parent, "Choose a timetable", "Use this timetable", about)
        self.resize(860, min(parent.height(), 720))
        self._link, self._then = link, then
        self._routes = Routes(network := link.situation.network.all_open)
        self._source: Path | str = ""
        self._stops: dict[str, str] = {}
        self._roles: dict[str, Roles] = {}
        self._reading = 0
        self.timetable: Timetable | None = None
        choose = button("Choose a file…", self._on_file)
        none = button("No timetable", partial(self._show, Imported(NO_TIMETABLE, [], [])))
        self.fields.addRow(row(choose, button("Paste cells", self.paste), none, None))
        model = RowsModel(
            ("Train", "From", "Leaves", "To", "Arrives", "Calls"), self._row, self._calls
        )
        self.preview = RowsView("Preview", model, (90, 150, 64, 150, 64, 0))
        self.preview.when_empty = "No trains."
        self.tabs = QTabWidget(documentMode=True)
        self.tabs.addTab(self.preview, "The trains")
        self.parts.insertWidget(3, self.tabs, stretch=1)
        days = days_to_offer(link.situation, link.desk.clock(), -1, 14)
        self.day = self.add_choice("For", days)
        self.day.setCurrentIndex(_TODAY)
        self._day_is_chosen = False
        self.daily = self.add("", QCheckBox(_DAILY))
        self.daily.setAccessibleName("Every day after")
        self.stop = choice_box((), "Stop")
        places = sorted((network.name_of(each), each) for each in self._routes.places)
        named = [(each, name) for name, each in places]
        self.place = choice_box(
            [(None, "Say which place it is"), ("", _ELSEWHERE), *named], "Place"
        )
        self.fields.addRow("Stop", pairing := row(self.stop, label("is", wrap=False), self.place))
        pairing.setStretch(0, 1)
        pairing.setStretch(2, 1)
        self._pairing = pairing
        self.encoding = self.add_choice("Characters", ENCODINGS)
        self.sheet = self.add_choice("Sheet", [("", "")])
        self._ask_about([])
        self.fields.setRowVisible(self.encoding, False)
        self._offer_sheets(())
        self.sheet.activated.connect(self._read)
        self.place.activated.connect(self._on_place)
        self.stop.activated.connect(self._show_place)
        self.encoding.activated.connect(self._read)
        self.day.activated.connect(self._on_day_chosen)
        self.go.setEnabled(False)
        QShortcut(QKeySequence.StandardKey.Paste, self, self.paste)
        choose.setFocus()
        self._on_day()

    def load(self, source: Path | str) -> None:
        """A file, or pasted text."""
        self._source, self._stops, self._roles = source, {}, {}
        self._offer_sheets(())
        if not self._day_is_chosen:
            self.day.setCurrentIndex(_TODAY)
        text = isinstance(source, Path) and source.suffix.lower() in (".csv", ".tsv", ".txt")
        self.fields.setRowVisible(self.encoding, text)
        self._read()

    def choose_tomorrow(self) -> None:
        self.day.setCurrentIndex(_TOMORROW)
        self._on_day_chosen()

    def paste(self) -> None:
        self.load(QApplication.clipboard().text())

    def submit(self) -> None:
        if timetable := self.timetable:
            day, daily = self._day(), self.daily.isChecked()
            self.enter(
                self._link, lambda actor: adopt(actor, timetable, day, daily=daily), self._then
            )

    def _day(self) -> date:
        return date.fromisoformat(self.day.currentData())

    def _on_day_chosen(self) -> None:
        self._day_is_chosen = True
        self._on_day()

    def _on_day(self) -> None:
        if self._source:
            self._read()
        elif self.timetable is None:
            adopted = adoption_for(self._link.situation, self._day())
            has = (
                f"has {adopted.name}, with {adopted.trains:,} trains" if adopted else "has none yet"
            )
            self.notice.say(f"That day {has}.", "script")

    def _on_file(self) -> None:
        if file := file_to_open(self, "Timetable", _KINDS):
            # A feed that has been unpacked is chosen by any of its files.
            unpacked = (Path(file).parent / "stop_times.txt").exists() and file.endswith(".txt")
            self.load(Path(file).parent if unpacked else Path(file))

    def _read(self) -> None:
        """A national feed takes a while, and the desk must not wait for it."""
        self._reading += 1
        self.timetable, turn, source = None, self._reading, self._source
        self.go.setEnabled(False)
        self.notice.say("Reading…", "warning")
        encoding, sheet = self.encoding.currentData(), self.sheet.currentData()
        answers = Answers(self._day(), dict(self._stops), encoding, sheet, dict(self._roles))
        self._link.chores.run(
            self,
            lambda: import_timetable(source, self._routes, answers),
            lambda imported: self._show(imported) if turn == self._reading else None,
            lambda error: self._fail(error) if turn == self._reading else None,
        )

    def _show(self, imported: Imported) -> None:
        self._reading += 1
        self.timetable, notices, strangers, outlines, sheets, for_one_day = imported
        self.daily.setText(_DAILY_REGARDLESS if for_one_day else _DAILY)
        if not self.sheet.currentData():
            self._offer_sheets(sheets)
        night = is_last_night_s(self.timetable, self._link.situation, self._link.desk.clock())
        if night and not self._day_is_chosen and self.day.currentIndex() == _TODAY:
            self.day.setCurrentIndex(_YESTERDAY)
            self._read()  # Which trains run may depend on the day.
            return
        if night and self.day.currentIndex() == _YESTERDAY:
            notices = [
                "It is taken as the night that is running now, which began yesterday.",
                *notices,
            ]
        self._show_outlines(outlines)
        if self.timetable is NO_TIMETABLE:
            self._source, self._stops = "", {}
        self.preview.rows.reset(list(self.timetable.trains))
        self._ask_about(strangers)
        count, more = len(self.timetable.trains), len(notices) - _NOTICES_SHOWN
        said = [
            f"{self.timetable.name}: {counted(count, 'train')}.",
            *notices[:_NOTICES_SHOWN],
        ]
        if more > 0:
            said.append(f"And {more:,} more notices.")
        changed = self._link.situation.ledger.amendments.get(self._day())
        if changed:
            said.append(f"It undoes that day’s changes to {listed(list(changed)[:6])}.")
        self.notice.say(without_flags("\n".join(said)), "warning" if said[1:] else "done")
        self.go.setEnabled(True)

    def _offer_sheets(self, sheets: Sequence[str]) -> None:
        refill(self.sheet, [("", "Whichever fits the day"), *((each, each) for each in sheets)])
        self.fields.setRowVisible(self.sheet, len(sheets) > 1)

    def _fail(self, error: Exception) -> None:
        self.preview.rows.reset([])
        self._show_outlines(error.outlines if isinstance(error, Misread) else ())
        if isinstance(error, Misread) and not self.sheet.currentData():
            self._offer_sheets(error.sheets)
        self.tabs.setCurrentIndex(self.tabs.currentIndex() or 1)
        self._ask_about([error.stop] if isinstance(error, WhichPlace) else [])
        self.notice.say(without_flags(explain(error).lstrip(": ")))

    def _show_outlines(self, outlines: Sequence[UnderstoodSheet]) -> None:
        shown = self.tabs.currentIndex()
        while old := self.tabs.widget(1):
            self.tabs.removeTab(1)
            old.deleteLater()
        for outline in outlines:
            view = OutlineView(outline)
            view.corrected.connect(self._on_corrected)
            sheet = f"{literal(outline.sheet)}: how" if outlines[1:] else "How"
            self.tabs.addTab(view, f"{sheet} it was read (click a heading to change it)")
        self.tabs.setCurrentIndex(shown)

    def _on_corrected(self, sheet: str, said: Roles) -> None:
        rows, columns = self._roles.get(sheet, Roles())
        self._roles[sheet] = Roles({**rows, **said.rows}, {**columns, **said.columns})
        self._read()

    def _ask_about(self, stops: list[str]) -> None:
        every = list(dict.fromkeys([*stops, *self._stops]))
        self.stop.clear()
        refill(self.stop, ((each, each) for each in every))
        self.fields.setRowVisible(self._pairing, bool(every))
        self._show_place()

    def _show_place(self) -> None:
        said = self._stops.get(self.stop.currentData())
        self.place.setCurrentIndex(0 if said is None else self.place.findData(said))

    def _on_place(self) -> None:
        if (place := self.place.currentData()) is not None:
            self._stops[self.stop.currentData()] = place
            self._read()

    def _row(self, train: BookedTrain) -> Shown:
        name, first, last = self._routes.network.name_of, train.calls[0], train.calls[-1]
        ends = name(first.at), hhmm(train.leaves), name(last.at), hhmm(last.times[0])
        between = (f"{name(each.at)} {hhmm(each.times[1])}" for each in train.calls[1:-1])
        return Shown((train.id, *ends, ", ".join(between)))

    def _calls(self, train: BookedTrain) -> str:
        name = self._routes.network.name_of
        return "\n".join(
            f"{name(each.at)} {'/'.join(dict.fromkeys(map(hhmm, each.times)))}"
            for each in train.calls[:40]
        )
