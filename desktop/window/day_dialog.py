"""The wizard that opens the day, or closes it."""

from collections.abc import Callable
from itertools import islice, pairwise

from PySide6.QtWidgets import QWidget

from desktop.railway.timetable.timetable import Timetable
from desktop.record.entry import Entry
from desktop.toolkit.dialogs import FieldsDialog
from desktop.toolkit.link import DeskLink
from desktop.toolkit.prose import Paragraph, Prose
from desktop.toolkit.widgets import button, column, empty, label, panel, row, scrolling
from desktop.views.picture.marks import Ink
from desktop.window.timetable.import_dialog import TimetableDialog
from desktop.workflows.day.rounds import DayPage, Round
from desktop.workflows.wizard.fields import AskField

_ACROSS = 3


class DayDialog(FieldsDialog):
    manual_page = "day.md"

    def __init__(
        self, parent: QWidget, link: DeskLink, then: Callable[[Entry], None], *, closing: bool
    ) -> None:
        self._title = "Close the day" if closing else "Open the day"
        super().__init__(parent, self._title, "Next")
        self.resize(min(parent.width(), 1040), min(parent.height() - 30, 600))
        self._link, self._then, self._closing = link, then, closing
        self._timetables: dict[int, Timetable] = {}
        self._answers: dict[str, str] = {}
        self._turn = 0
        self._shape: object = None
        self.boxes: dict[str, AskField] = {}
        self.said, self._groups = Prose(self), column(spacing=9)
        self.parts.insertWidget(
            2, scrolling(panel(column(self.said, self._groups, None))), stretch=1
        )
        self.back = button("Back", self._on_back)
        self.another = button("Bring in another timetable…", self._on_another)
        self.buttons.insertWidget(0, self.another)
        self.buttons.insertWidget(2, self.back)
        self._read_timetables()

    @property
    def page(self) -> DayPage:
        *_, page = islice(self._round.pages(), self._turn + 1)
        return page

    @property
    def _round(self) -> Round:
        link, now = self._link, self._link.desk.clock()
        return Round(
            link.actor,
            link.situation,
            self._timetables,
            dict(self._answers),
            now,
            closing=self._closing,
        )

    def submit(self) -> None:
        page = self.page
        if page.wanted:
            self.notice.say(page.wanted, "warning")
        elif page.last:
            self.enter(self._link, self._round.enter, self._then)
        else:
            self._turn_by(1)

    def _on_back(self) -> None:
        self._turn_by(-1)

    def _turn_by(self, pages: int) -> None:
        self._turn += pages
        self._show()
        for box in [each for each in self.boxes.values() if not each.ask.answered][:1]:
            box.setFocus()

    def _on_edited(self, key: str, value: str) -> None:
        self._answers[key] = value
        self._show()

    def _on_another(self) -> None:
        dialog = TimetableDialog(self, self._link, lambda _: self._read_timetables())
        if self._closing:
            dialog.choose_tomorrow()
        dialog.open()

    def _read_timetables(self) -> None:
        desk = self._link.desk

        def read() -> dict[int, Timetable]:
            kept = desk.situation.ledger.kept_timetables.values()
            return {entry: desk.history.timetable(entry) for entry in kept}

        self.go.setEnabled(False)
        self._link.read(self, read, self._on_timetables)

    def _on_timetables(self, timetables: dict[int, Timetable]) -> None:
        self._timetables = timetables
        self.go.setEnabled(True)
        self._turn_by(0)

    def _show(self) -> None:
        page = self.page
        self.about.setText(f"{page.title}. {page.about}".strip())
        self.about.show()
        self.said.say(*(each for heading, texts in page.said for each in _listed(heading, texts)))
        # Boxes are kept while their questions are, so that typing does not lose the cursor.
        if (shape := [(ask.key, ask.options) for ask in page.asks]) != self._shape:
            self._shape = shape
            self._lay_out(page)
        for ask in page.asks:
            self.boxes[ask.key].display(ask)
        self.notice.say(page.fault, "warning")
        self.go.setText(self._title if page.last else "Next")
        self.back.setVisible(self._turn > 0)
        self.another.setVisible(self._turn == 0)

    def _lay_out(self, page: DayPage) -> None:
        empty(self._groups)
        self.boxes = {ask.key: AskField(self, ask) for ask in page.asks}
        for box in self.boxes.values():
            box.edited.connect(self._on_edited)
            box.left.connect(self.focusNextChild)
        for heading, asks in page.groups:
            lines = column(*([label(heading, "lead")] if heading else []), spacing=2)
            for start in range(0, len(asks), _ACROSS):
                lines.addLayout(line := row())
                for ask in asks[start : start + _ACROSS]:
                    line.addWidget(self.boxes[ask.key], 1)
                line.addStretch(_ACROSS - line.count())
            self._groups.addLayout(lines)
        for first, second in pairwise([*(each.entry for each in self.boxes.values()), self.go]):
            self.setTabOrder(first, second)


def _listed(heading: str, texts: list[str]) -> list[Paragraph]:
    return [
        Paragraph(heading.upper(), 12, Ink.DIM, gap=8),
        *(Paragraph(each, 15) for each in texts),
    ]
