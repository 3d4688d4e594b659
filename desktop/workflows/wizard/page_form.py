"""One page of a wizard: its questions, the words to speak, and the steps to confirm."""

from itertools import pairwise

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QGridLayout, QWidget

from desktop.desk.body import Step
from desktop.toolkit.widgets import Notice, button, column
from desktop.workflows.procedure import Ask, Check, Page
from desktop.workflows.wizard.fields import AskField, CheckRow


class PageForm(QWidget):
    """Each part is given its parent as it is made: moving a styled widget is slow."""

    edited = Signal(str, str)
    answered = Signal()
    moved_on = Signal(str)

    def __init__(self, parent: QWidget, page: Page, checks: list[Check], *, unfolded: bool) -> None:
        super().__init__(parent)
        self.shape, self.unfolded = shape_of(page, checks), False
        self.fields: dict[str, AskField] = {}
        self._asks = page.asks
        self._layout = column(margin=(12, 2), spacing=5)
        self.setLayout(self._layout)
        self._layout.addLayout(self._grid([ask for ask in page.asks if not ask.tucked_away]))
        self.warning, self.script = Notice(self), Notice(self)
        self.rows = [CheckRow(self, check) for check in checks]
        self._more = button("More details…", self._unfold, "link")
        for part in (self.warning, self.script, *self.rows, self._more):
            self._layout.addWidget(part)
        self._layout.addStretch()
        for each in self.rows:
            each.answered.connect(self.answered)
        self.tab_order: list[QWidget] = [
            *_stops(list(self.fields.values())),
            *self.rows,
            self._more,
        ]
        if unfolded:
            self._unfold()
        self.display(page, checks)

    def display(self, page: Page, checks: list[Check]) -> None:
        self._asks = page.asks
        for ask in page.asks:
            if ask.key in self.fields:
                self.fields[ask.key].display(ask)
        for each, check in zip(self.rows, checks, strict=True):
            each.display(check)
        self.script.say(page.say, "script")
        self.warning.say(page.warning, "warning")

    def first_unanswered(self) -> AskField | CheckRow | None:
        fields = (field for field in self.fields.values() if not field.ask.answered)
        return next(fields, None) or self.next_step()

    def next_stop(self, after: str = "") -> AskField | CheckRow | None:
        """An empty box comes first, or a name typed in haste would answer the steps."""
        fields = list(self.fields.values())
        for field in fields[fields.index(self.fields[after]) + 1 if after else 0 :]:
            empty = not (field.ask.value or field.ask.tucked_away or field.ask.kind == "choice")
            if empty or not field.ask.answered:
                return field
        return self.first_unanswered()

    def next_step(self) -> CheckRow | None:
        return next((r for r in self.rows if r.answer is None and not r.check.automatic), None)

    def denied(self) -> tuple[str, ...]:
        return tuple(
            each.check.name or each.check.text for each in self.rows if each.answer is False
        )

    def steps(self) -> tuple[Step, ...]:
        """Only what was answered, and what the desk does itself if the action goes through."""
        whole = not self.denied() and self.next_step() is None
        return tuple(
            Step(each.check.role, each.check.text, each.check.clause, each.answer is not False)
            for each in self.rows
            if each.answer is not None or (whole and each.check.automatic)
        )

    def clear_answers(self) -> None:
        for each in self.rows:
            each.set_answer(None)

    def _unfold(self) -> None:
        """It does not fold again: what goes on an authority must stay in sight."""
        self.unfolded, tucked = True, [ask for ask in self._asks if ask.tucked_away]
        self._layout.insertLayout(self._layout.count() - 1, self._grid(tucked))
        stops = _stops([self.fields[ask.key] for ask in tucked])
        for first, second in pairwise([self._more, *stops]):
            self.setTabOrder(first, second)
        self.tab_order += stops
        if self._more.hasFocus():
            stops[0].setFocus()
        self._more.hide()

    def _grid(self, asks: list[Ask]) -> QGridLayout:
        """Short fields share a row: three at most, and never leaving one of four alone."""
        grid = QGridLayout()
        most = 2 if len(asks) == 4 and not any(map(_wide, asks)) else 3
        grid.setSpacing(5)
        rows: list[list[Ask]] = []
        for ask in asks:
            if rows and not (_wide(ask) or _wide(rows[-1][0])) and len(rows[-1]) < most:
                rows[-1].append(ask)
            else:
                rows.append([ask])
        for index, together in enumerate(rows):
            span = 6 // len(together)
            for place, ask in enumerate(together):
                field = self.fields[ask.key] = AskField(self, ask)
                field.edited.connect(self.edited)
                field.left.connect(self.moved_on)
                grid.addWidget(field, index, place * span, 1, span)
                field.show()
        for place in range(6):
            grid.setColumnStretch(place, 1)
        return grid


def shape_of(page: Page, checks: list[Check]) -> object:
    """Pages of one shape can share widgets, so that typing does not lose the cursor."""
    asks = [(ask.key, [value for value, _ in ask.options]) for ask in page.asks]
    return page.key, asks, len(checks)


def _wide(ask: Ask) -> bool:
    return (
        ask.kind == "choice"
        or len(ask.label) > 26
        or ask.key.startswith(("reason", "instructions"))
    )


def _stops(fields: list[AskField]) -> list[QWidget]:
    return [
        stop for each in fields for stop in ([each.entry] if each.entry else each.choices.values())
    ]
