"""How a wizard is laid out. Warnings and the button come straight after the last answer."""

from itertools import pairwise

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QFocusEvent
from PySide6.QtWidgets import QWidget
from shiboken6 import isValid

from desktop.desk.stationery import Delivery
from desktop.toolkit.prose import Link, Option, Prose
from desktop.toolkit.widgets import column, row, scrolling
from desktop.views.picture.marks import Ink
from desktop.workflows.wizard.afterwards_box import AfterwardsBox
from desktop.workflows.wizard.page_form import PageForm
from desktop.workflows.wrong.breaches import BUT_IT_HAS

_WAYS_TO_GIVE = (
    (Delivery.PRINTED, "Print", "F8"),
    (Delivery.DICTATED, "Dictate", "F7"),
    (None, "Show", "F3"),
)


class WizardFace(QWidget):
    manual_page = "controller.md#wizards"

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, focusPolicy=Qt.FocusPolicy.ClickFocus)
        self.body = scrolling(QWidget(self))
        # Text would have to be set again whenever the bar came or went.
        self.body.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.body.verticalScrollBar().setProperty("kind", "slim")
        sheet = self.body.widget()
        assert sheet
        self.context, self.heading, self.wanted, self.outline = (Prose(sheet) for _ in range(4))
        self.about, self.afterwards = Prose(sheet), AfterwardsBox(sheet)
        self.catch, self.warning = Prose(sheet, Ink.SPECIAL), Prose(sheet, Ink.SPECIAL)
        self.notice, self.paper = Prose(sheet, Ink.OCCUPIED), Prose(sheet, Ink.TRACK)
        self.form = PageForm(sheet)
        self.other_ways = column(spacing=0)
        self.confirm, self.instead = Option(sheet, bold=True), Option(sheet)
        self.anyway = Option(sheet, f"{BUT_IT_HAS}…")
        self.giving: dict[Delivery | None, Option] = {}
        for how, words, key in _WAYS_TO_GIVE:
            self.giving[how] = option = Option(sheet)
            option.display(words, key)
            option.hide()
        self.more, self.not_done, self.abandon, self.leave = (
            Link(sheet, words)
            for words in ("More details…", "A step cannot be done…", "Abandon", "Close")
        )
        links = row(self.more, self.not_done, None, self.abandon, self.leave, spacing=12)
        answers = (
            self.form,
            self.catch,
            self.instead,
            self.afterwards,
            self.warning,
            self.notice,
            self.wanted,
            self.confirm,
            self.anyway,
        )
        heading = column(self.context, self.heading, self.about, self.other_ways, spacing=1)
        sheet.setLayout(
            column(
                heading,
                row(*self.giving.values(), spacing=4),
                *answers,
                links,
                self.outline,
                self.paper,
                None,
                margin=(12, 6),
                spacing=7,
            )
        )
        self.layouts = sheet.layout(), self.form.layout()
        self.setLayout(column(self.body))
        self.instead.hide()
        self.anyway.hide()

    def focusInEvent(self, event: QFocusEvent) -> None:
        """A click on bare page, such as the end of a double click, leaves typing where it was."""
        if event.reason() is Qt.FocusReason.MouseFocusReason and (box := self.form.empty_box):
            box.setFocus()

    def order_tabs(self) -> None:
        ways = self.findChildren(Link, "other way")
        rest = (
            self.instead,
            self.confirm,
            self.anyway,
            self.more,
            self.not_done,
            self.abandon,
            self.leave,
            *self.giving.values(),
        )
        for first, second in pairwise([*self.form.tab_stops, *rest, *ways]):
            self.setTabOrder(first, second)

    def bring_into_view(self, widget: QWidget) -> None:
        """Once the layout has settled, which it has not while a page is being filled."""

        def scroll() -> None:
            if isValid(widget) and widget.isVisible() and (sheet := self.body.widget()):
                foot = widget.mapTo(sheet, widget.rect().bottomLeft()).y() + 8
                bar = self.body.verticalScrollBar()
                bar.setValue(max(bar.value(), foot - self.body.viewport().height()))

        QTimer.singleShot(0, self, scroll)
