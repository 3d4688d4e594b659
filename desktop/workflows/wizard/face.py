"""How a call is shown. Warnings and the button come straight after the last answer."""

from itertools import pairwise

from PySide6.QtCore import QEvent, Qt, QTimer
from PySide6.QtGui import QFocusEvent
from PySide6.QtWidgets import QApplication, QWidget
from shiboken6 import isValid

from desktop.desk.form import Delivery, Form
from desktop.rules.actions import Depart, ReadBack, TakeStep
from desktop.toolkit.prose import Link, Option, Paragraph, Prose
from desktop.toolkit.widgets import column, row, scrolling
from desktop.views.picture.marks import Ink
from desktop.workflows.call import Call
from desktop.workflows.consequence import lets_a_train_move, submit_key
from desktop.workflows.keys import CLOSE_KEY, RECEIVED_KEY
from desktop.workflows.page_in_hand import PageInHand
from desktop.workflows.procedure import Page
from desktop.workflows.wizard import sidelines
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
        self.context, self.heading = Prose(self), Prose(self)
        self.wanted, self.outline = Prose(sheet), Prose(sheet)
        self.about, self.afterwards = Prose(sheet), AfterwardsBox(sheet)
        self.catch, self.warning = Prose(sheet, Ink.SPECIAL), Prose(sheet, Ink.SPECIAL)
        self.notice, self.paper = Prose(sheet, Ink.OCCUPIED), Prose(sheet, Ink.TRACK)
        self.form = PageForm(sheet)
        self.other_ways = column(spacing=0)
        self.confirm, self.instead = Option(sheet, bold=True), Option(sheet)
        self.first = Option(sheet)
        self.anyway = Option(sheet, f"{BUT_IT_HAS}…")
        self.giving: dict[Delivery | None, Option] = {}
        for how, words, key in _WAYS_TO_GIVE:
            self.giving[how] = option = Option(sheet)
            option.display(words, key)
            option.hide()
        self.has_it = Link(sheet, f"The driver says that they have it ({RECEIVED_KEY})")
        self.has_it.hide()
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
            self.first,
            self.warning,
            self.has_it,
            self.notice,
            self.wanted,
            self.confirm,
            self.anyway,
        )
        sheet.setLayout(
            column(
                column(self.about, self.other_ways, spacing=1),
                row(*self.giving.values(), spacing=4),
                *answers,
                links,
                self.form.advice.rest,
                self.outline,
                self.paper,
                None,
                margin=(12, 1),
                spacing=7,
            )
        )
        self.layouts = sheet.layout(), self.form.layout()
        # The heading names the train and its way, so it never scrolls out of sight.
        heading = column(self.context, self.heading, margin=(12, 3), spacing=1)
        self.setLayout(layout := column(heading, self.body, spacing=0))
        layout.setStretch(1, 1)
        self.instead.hide()
        self.anyway.hide()
        self.first.hide()

    def show_page(self, call: Call, held: PageInHand) -> None:
        page, section = held.page, call.job.section
        self.context.say(
            Paragraph(f"{section.layout.title}  ·  {call.offer.procedure.title}", 12, Ink.DIM)
        )
        self.heading.say(Paragraph(page.title, 17, bold=True))
        self.about.say(Paragraph(page.about, 13))
        self.form.display(held)
        self.outline.say(*sidelines.outline(call.job, call.pages))
        self.catch.say(*sidelines.catch(held))
        self.instead.display(
            f"Record instead: {held.true_instead.label}" if held.true_instead else ""
        )
        self.instead.setVisible(held.true_instead is not None)
        self.warning.say(*sidelines.warnings(held, section.book))
        self.notice.say(*sidelines.complaint(held, section.book))
        self._show_paper(call, held.drafts)
        self._show_buttons(call, held)
        self.order_tabs()

    def show_the_end(self, call: Call) -> None:
        """A procedure that has just ended leaves its form on view."""
        self.heading.say(Paragraph("Issued, and in the record", 17, bold=True))
        self.form.display(PageInHand(Page("", "", TakeStep("", section=""))))
        self.form.advice.forget()
        for each in (self.about, self.catch, self.warning, self.notice, self.wanted, self.outline):
            each.say()
        for link in (self.more, self.not_done, self.abandon, self.anyway, self.instead):
            link.hide()
        self.confirm.display("Close", CLOSE_KEY, Ink.TEXT)
        self._show_paper(call, ())
        self.setFocus()

    def move_on(self, keeping: QWidget | None = None) -> None:
        """The keyboard rests on the page itself, where a stray key can answer nothing."""
        box = self.form.empty_box
        (box or self).setFocus()
        self.bring_into_view(box or self.form.in_hand or self.confirm, keeping)

    def _show_paper(self, call: Call, drafts: tuple[Form, ...]) -> None:
        issued = call.issued.forms if call.issued and not drafts else ()
        self.paper.say(*sidelines.paper(drafts or issued, issued=not drafts))
        setting_off = call.page and isinstance(call.page.action, (ReadBack, Depart))
        for option in self.giving.values():
            option.setVisible(bool(issued or (setting_off and call.forms_in_force)))
        awaited = call.job.situation.notes(call.offer.section).undelivered
        departing = call.page and isinstance(call.page.action, Depart)
        self.has_it.setVisible(bool(departing) and call.train in awaited)

    def _show_buttons(self, call: Call, held: PageInHand) -> None:
        fill = Ink.AUTHORISED if lets_a_train_move(held.page) else Ink.TEXT
        self.confirm.display(held.button, submit_key(held.page), None if held.wanted else fill)
        by_answer = call.records_itself and bool(held.wanted)
        self.confirm.setVisible(not by_answer)
        self.anyway.setVisible(call.breach is not None)
        self.more.setVisible(not held.unfolded)
        self.not_done.setVisible(bool(held.instructions))
        self.abandon.setVisible(call.underway is not None)
        if held.wanted and (held.pressed or (by_answer and held.mistyped)):
            self.wanted.say(Paragraph(held.wanted, 13, Ink.SPECIAL_TEXT))
        else:
            self.wanted.say(
                Paragraph(
                    "The last right answer records this page." if by_answer else "", 13, Ink.DIM
                )
            )

    def focusInEvent(self, event: QFocusEvent) -> None:
        """A click on bare page, such as the end of a double click, leaves typing where it was."""
        if event.reason() is Qt.FocusReason.MouseFocusReason and (box := self.form.empty_box):
            box.setFocus()

    def order_tabs(self) -> None:
        ways = self.findChildren(Link, "other way")
        rest = (
            self.instead,
            self.first,
            self.has_it,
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

    def bring_into_view(self, widget: QWidget, keeping: QWidget | None = None) -> None:
        """Once the layout has settled, and as far as leaves the top of `keeping` in view."""

        def scroll() -> None:
            if isValid(widget) and widget.isVisible() and (sheet := self.body.widget()):
                QApplication.sendPostedEvents(None, QEvent.Type.LayoutRequest)
                foot = widget.mapTo(sheet, widget.rect().bottomLeft()).y() + 8
                bar = self.body.verticalScrollBar()
                wanted = foot - self.body.viewport().height()
                if keeping and keeping.isVisible():
                    wanted = min(wanted, keeping.mapTo(sheet, keeping.rect().topLeft()).y())
                if wanted > bar.value():
                    bar.setValue(wanted)
                    Option.all_have_slid()

        QTimer.singleShot(0, self, scroll)
