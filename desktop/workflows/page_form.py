"""One page of a wizard: its questions, the words to speak, and the steps to confirm."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QGridLayout, QLineEdit, QWidget

from desktop.desk.body import Step
from desktop.workflows.fields import AskField, CheckRow
from desktop.workflows.procedure import Check, Page
from desktop.workflows.widgets import Notice, button, column, label, panel


class PageForm(QWidget):
    edited = Signal(str, str)
    answered = Signal()
    moved_on = Signal()

    def __init__(self, page: Page, checks: list[Check], *, opened_up: bool = False) -> None:
        super().__init__()
        self.shape = shape_of(page, checks)
        self.fields = {ask.key: AskField(ask) for ask in page.asks}
        self.rows = [CheckRow(check) for check in checks]
        self.script, self.warning = Notice(), Notice()
        self.earlier = QLineEdit(placeholderText="HH:MM", maxLength=5)
        self.earlier.setAccessibleName("When it happened, if not just now")
        late = panel(
            column(label("When it happened, if not just now", "dim"), self.earlier, spacing=2)
        )
        self.extras = panel(
            column(_grid([f for f in self.fields.values() if f.ask.tucked_away]), late)
        )
        more = button("More details…", self._toggle_extras, "link")
        shown = [each for each in self.fields.values() if not each.ask.tucked_away]
        self.setLayout(
            column(
                _grid(shown),
                self.warning,
                self.script,
                *self.rows,
                more,
                self.extras,
                None,
                margin=(12, 2),
                spacing=5,
            )
        )
        self.extras.setVisible(opened_up)
        tucked = [each for each in self.fields.values() if each.ask.tucked_away]
        self.tab_order: list[QWidget] = [
            *_stops(shown),
            *self.rows,
            more,
            *_stops(tucked),
            self.earlier,
        ]
        for field in self.fields.values():
            field.edited.connect(self.edited)
            field.left.connect(self.moved_on)
        for each in self.rows:
            each.answered.connect(self.answered)
        self.display(page, checks)

    def display(self, page: Page, checks: list[Check]) -> None:
        for ask in page.asks:
            self.fields[ask.key].display(ask)
        for each, check in zip(self.rows, checks, strict=True):
            each.display(check)
        self.script.say(page.say, "script")
        self.warning.say(page.warning, "warning")

    def first_unanswered(self) -> AskField | CheckRow | None:
        fields = (field for field in self.fields.values() if not field.ask.answered)
        return next(fields, None) or self.next_step()

    def starting_point(self) -> AskField | CheckRow | None:
        """An empty box comes first, or a name typed in haste would answer the steps."""
        empty = (
            f
            for f in self.fields.values()
            if not (f.ask.tucked_away or f.ask.value or f.ask.kind == "choice")
            or not f.ask.answered
        )
        return next(empty, None) or self.next_step()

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

    def _toggle_extras(self) -> None:
        self.extras.setVisible(self.extras.isHidden())


def shape_of(page: Page, checks: list[Check]) -> object:
    """Pages of one shape can share widgets, so that typing does not lose the cursor."""
    asks = [(ask.key, [value for value, _ in ask.options]) for ask in page.asks]
    return page.key, asks, len(checks)


def _stops(fields: list[AskField]) -> list[QWidget]:
    return [
        stop for each in fields for stop in ([each.entry] if each.entry else each.choices.values())
    ]


def _grid(fields: list[AskField]) -> QGridLayout:
    """Short fields share a row, up to three."""
    grid = QGridLayout()
    grid.setContentsMargins(0, 0, 0, 0)
    grid.setSpacing(5)
    rows: list[list[AskField]] = []
    for field in fields:
        if (
            rows
            and not (field.wide or rows[-1][0].wide)
            and len(rows[-1]) < (2 if len(fields) == 4 and not any(f.wide for f in fields) else 3)
        ):
            rows[-1].append(field)
        else:
            rows.append([field])
    for index, together in enumerate(rows):
        span = 6 // len(together)
        for place, field in enumerate(together):
            grid.addWidget(field, index, place * span, 1, span)
    for place in range(6):
        grid.setColumnStretch(place, 1)
    return grid
