"""One page of a wizard: what to fill in, the script, and the questions to put, in that order."""

from collections.abc import Iterator
from functools import partial
from itertools import pairwise

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QLayout, QVBoxLayout, QWidget

from desktop.toolkit.prose import Paragraph, Prose
from desktop.toolkit.widgets import column, empty, row
from desktop.views.picture.marks import Ink
from desktop.workflows.checks import Check
from desktop.workflows.page_in_hand import PageInHand
from desktop.workflows.procedure import Ask
from desktop.workflows.wizard.advice_box import AdviceBox
from desktop.workflows.wizard.choices import AskChoices, CheckChoices, OptionList
from desktop.workflows.wizard.fields import AskField

_Shape = tuple[str, list[str]]


class PageForm(QWidget):
    """Each part is given its parent as it is made: moving a styled widget is slow."""

    edited = Signal(str, str)
    replied = Signal(int, object)
    """A question's place, and the `Reply` that was heard."""
    moved_on = Signal()

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.fields: dict[str, AskField | AskChoices] = {}
        self.questions: list[CheckChoices] = []
        self._pool: list[CheckChoices] = []
        self.checks: list[Check] = []
        self.in_hand: OptionList | None = None
        """The question that the answer keys belong to."""
        self.tab_stops: list[QWidget] = []
        self._shapes: dict[int, list[_Shape] | None] = {}
        self._boxes, self._heard, self._tucked, self._choices, self._asked = (
            column(spacing=7) for _ in range(5)
        )
        self.script, self.before, self.after = Prose(self, Ink.AUTHORISED), Prose(self), Prose(self)
        self.advice = AdviceBox(self)
        choosing = (self._boxes, self._choices, self.advice)
        asking = (self.before, self._asked, self._heard, self.after)
        self.setLayout(column(*choosing, self.script, *asking, self._tucked, spacing=7))

    def start_page(self) -> None:
        self._shapes = {index: None for index, shape in self._shapes.items() if shape != []}
        self.questions = []
        self.advice.forget()

    def display(self, held: PageInHand, *, compact: bool = False) -> None:
        """If it is `compact`, every choice is a list that drops down."""
        page, checks = held.page, held.checks
        shown = [ask for ask in page.asks if held.unfolded or not ask.tucked_away]
        self._show_asks(shown, compact=compact)
        self.script.say(Paragraph(page.say, 15))
        last = max((n for n, each in enumerate(checks) if each.question), default=len(checks))
        self.before.say(*_as_script(checks[:last]))
        self.after.say(*_as_script(checks[last:]))
        self.checks = checks
        self._show_questions(held)

    @property
    def empty_box(self) -> AskField | None:
        """Only one that must be filled in, so that no stray key lands in an optional box."""
        boxes = (each for each in self.fields.values() if isinstance(each, AskField))
        return next((each for each in boxes if not each.ask.answered), None)

    def _show_asks(self, asks: list[Ask], *, compact: bool) -> None:
        """Widgets are kept while their questions are, so that typing does not lose the cursor."""
        groups: dict[QVBoxLayout, list[Ask]] = {
            self._boxes: [],
            self._choices: [],
            self._heard: [],
            self._tucked: [],
        }
        for ask in asks:
            buttons = ask.has_buttons and not compact
            # What arises from the caller's answer goes below it, or the answers would jump.
            follows = bool(groups[self._heard]) and (ask.needed or buttons)
            if ask.tucked_away:
                groups[self._tucked].append(ask)
            elif follows or (buttons and ask.heard):
                groups[self._heard].append(ask)
            else:
                groups[self._choices if buttons else self._boxes].append(ask)
        changed = False
        for index, (layout, group) in enumerate(groups.items()):
            shape, was = list(map(_shape, group)), self._shapes.get(index, [])
            if shape == was:
                continue
            self._shapes[index], changed = shape, True
            if layout in (self._choices, self._heard):
                self._fill_in_turn(layout, group, was or [])
            else:
                self._fill_in_rows(layout, group, compact=compact)
        self.fields = {ask.key: self.fields[ask.key] for ask in asks}
        for ask in asks:
            self.fields[ask.key].display(ask)
        if changed:
            self._order_tabs()

    def _fill_in_turn(self, layout: QVBoxLayout, asks: list[Ask], were: list[_Shape]) -> None:
        """Those that were there stay, so their answers are not shuffled again."""
        kept = [self.fields[ask.key] for ask in asks if _shape(ask) in were]
        empty(layout, but_for=kept)
        for ask in asks:
            if _shape(ask) not in were:
                self.fields[ask.key] = self._buttons(ask) if ask.has_buttons else self._box(ask)
            layout.addWidget(self.fields[ask.key])
            self.fields[ask.key].show()

    def _fill_in_rows(self, layout: QVBoxLayout, asks: list[Ask], *, compact: bool) -> None:
        empty(layout)
        for together in _rows(asks, compact=compact):
            layout.addLayout(line := row(spacing=5))
            for ask in together:
                field = self.fields[ask.key] = self._box(ask)
                line.addWidget(field, 1)
                field.show()

    def _buttons(self, ask: Ask) -> AskChoices:
        choices = AskChoices(self, ask)
        choices.picked.connect(partial(self.edited.emit, ask.key))
        return choices

    def _box(self, ask: Ask) -> AskField:
        field = AskField(self, ask)
        field.edited.connect(self.edited)
        field.left.connect(self.moved_on)
        return field

    def _show_questions(self, held: PageInHand) -> None:
        checks = held.questions
        anew = not checks or checks != [each.check for each in self.questions]
        if anew:
            for index in range(len(self._pool), len(checks)):
                self._pool.append(made := CheckChoices(self))
                made.picked.connect(partial(self._on_picked, index))
                self._asked.addWidget(made)
            self.questions = self._pool[: len(checks)]
            for question, check in zip(self.questions, checks, strict=True):
                question.put(check)
        self.in_hand = self._widget_for(held.question)
        for index, question in enumerate(self.questions):
            # If the last were to fold up, whatever is below would slide under the pointer.
            last = question is self.questions[-1] and held.is_answered(index)
            question.display(held.replies.get(index), in_hand=question is self.in_hand or last)
        for each in (*self.fields.values(), *self.questions):
            if isinstance(each, OptionList):
                each.set_keys(keyed=each is self.in_hand)
        if anew:
            for each in self._pool:
                each.setVisible(each in self.questions)
            self._order_tabs()

    def _widget_for(self, question: Ask | int | None) -> OptionList | None:
        if isinstance(question, int):
            return self.questions[question]
        field = self.fields.get(question.key) if question else None
        return field if isinstance(field, AskChoices) else None

    def _on_picked(self, index: int, words: str) -> None:
        self.replied.emit(index, self.questions[index].replies[words])

    def _order_tabs(self) -> None:
        stops: list[QWidget] = []
        for each in _widgets(self.layout()):
            if isinstance(each, OptionList):
                stops += each.options.values()
            elif isinstance(each, AskField):
                stops.append(each.entry)
        for first, second in pairwise(stops):
            self.setTabOrder(first, second)
        self.tab_stops = stops


def _shape(ask: Ask) -> _Shape:
    return ask.key, [value for value, _ in ask.options]


def _as_script(checks: list[Check]) -> Iterator[Paragraph]:
    for index, check in enumerate(each for each in checks if not each.question):
        gap = 4 if index else 0
        if check.automatic:
            yield Paragraph(check.text, 13, Ink.DIM, gap=gap)
        else:
            yield from (Paragraph(check.role, 12, Ink.DIM, gap=gap), Paragraph(check.text, 13))


def _rows(asks: list[Ask], *, compact: bool) -> list[list[Ask]]:
    """Short fields share a row: three at most, and never leaving one of four alone."""
    if compact:
        return [asks[start : start + 2] for start in range(0, len(asks), 2)]
    most = 2 if len(asks) == 4 and not any(map(_wide, asks)) else 3
    rows: list[list[Ask]] = []
    for ask in asks:
        if rows and not (_wide(ask) or _wide(rows[-1][0])) and len(rows[-1]) < most:
            rows[-1].append(ask)
        else:
            rows.append([ask])
    return rows


def _wide(ask: Ask) -> bool:
    return (
        ask.kind == "choice"
        or len(ask.label) > 26
        or ask.key.startswith(("reason", "instructions"))
    )


def _widgets(layout: QLayout | None) -> Iterator[QWidget]:
    for item in (layout.itemAt(index) for index in range(layout.count())) if layout else ():
        if item and (widget := item.widget()):
            yield widget
        elif item:
            yield from _widgets(item.layout())
