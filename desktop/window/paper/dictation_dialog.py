"""Dictating a set of forms, one after another."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QWidget

from desktop.desk.body import Step
from desktop.desk.desk import Actor, Change
from desktop.desk.form import Delivery
from desktop.desk.stationery import record_broken_off, record_delivery
from desktop.record.entry import Entry
from desktop.rules.words import form_name
from desktop.toolkit.dialogs import FieldsDialog
from desktop.toolkit.link import DeskLink
from desktop.toolkit.prose import Paragraph, Prose
from desktop.toolkit.widgets import button, column, panel, scrolling
from desktop.views.filed_forms import FiledForm, any_closed
from desktop.views.picture.marks import Ink
from desktop.workflows.dictation import dictation, read_back_of
from desktop.workflows.wizard.choices import CheckChoices, bind_answer_keys


class DictationDialog(FieldsDialog):
    """It is not modal: another call may come in the middle."""

    manual_page = "paper.md#dictating"

    def __init__(
        self,
        parent: QWidget,
        link: DeskLink,
        forms: list[FiledForm],
        unrecorded: Callable[[Exception], object],
    ) -> None:
        """`unrecorded` is told if a dictation was broken off, and that could not be entered."""
        super().__init__(parent, "Dictate onto a pad", "Now have it read back", " ")
        self._link, self._forms, self._unrecorded = link, forms, unrecorded
        self.script, self.question = Prose(), CheckChoices(self)
        self._sheet = scrolling(panel(column(self.script, self.question, None)))
        self.parts.insertWidget(3, self._sheet, stretch=1)
        self.serial = self.add_text("“What is its pad serial number?”")
        self.serial.setMaxLength(40)
        self.cancel.setText("Stop")
        self.go.setDefault(False)  # Enter after the serial number must not pass over the words.
        self.back = button("Back to the words", self._show_the_words)
        self.buttons.insertWidget(0, self.back)
        self.question.picked.connect(self._on_heard)
        bind_answer_keys(self, lambda: self.question if self.question.isVisible() else None)
        link.changed.connect(self._on_change)
        self.rejected.connect(self._on_stopped)
        self.resize(620, min(parent.window().height() - 40, 760))
        self._begin()

    def submit(self) -> None:
        if not self.serial.text().strip():
            self.notice.say("Ask for the serial number on the pad first.", "warning")
            self.serial.setFocus()
        else:
            self._ask()

    def _begin(self) -> None:
        self._lines, self._steps, self._done = dictation(self._forms[0]), list[Step](), 0
        self._checks, self._recording = read_back_of(self._lines), False
        self._show_the_words()
        self.serial.clear()
        self.serial.setFocus()

    def _show_the_words(self) -> None:
        form = self._forms[0].form
        more = f" {len(self._forms) - 1} more to follow." if len(self._forms) > 1 else ""
        self.about.setText(f"“Take an empty {form.title}, and write as I say.”{more}")
        self.script.say(
            *(
                run
                for each in self._lines
                for run in (Paragraph(each.heading, 12, Ink.DIM, gap=7), Paragraph(each.say, 15))
            )
        )
        self.question.hide()
        self.go.show()
        self.go.setText("Now have it read back")
        self._sheet.verticalScrollBar().setValue(0)
        self.back.hide()

    def _ask(self) -> None:
        self.notice.say("")
        self.go.hide()
        self.back.show()
        self.setFocus()
        if self._done == len(self._checks):
            self._record()
            return
        name = form_name(self._forms[0].form.ref)
        self.about.setText(
            f"“Read {name} back to me.” Question {self._done + 1} of {len(self._checks)}."
        )
        # The last question is about all the rest, which must be in view to be checked.
        rest = self._lines if self._done == len(self._checks) - 1 else []
        self.script.say(*(Paragraph(f"{e.heading}: {e.say}", 13) for e in rest if not e.check))
        self.question.put(self._checks[self._done])
        self.question.display(in_hand=True)
        self.question.set_keys(keyed=True)
        self.question.show()

    def _on_heard(self, words: str) -> None:
        check, reply = self._checks[self._done], self.question.replies[words]
        self._steps.append(check.answered(reply))
        if reply.means:
            again = (f"“{each.heading}. {each.say}”" for each in self._lines if each.check is check)
            self.notice.say("\n".join([f"Caught: {words}. {reply.means}", *again]), "warning")
        else:
            self._done += 1
            self._ask()

    def _record(self) -> None:
        self.question.hide()
        self._recording = True
        filed, serial, steps = self._forms[0], self.serial.text(), tuple(self._steps)

        def work(actor: Actor) -> Entry:
            return record_delivery(
                actor, filed.entry, [filed.form.ref], Delivery.DICTATED, serial, steps
            )

        self._link.write(self, work, self._on_recorded, self._on_failure)

    def _on_recorded(self, entry: Entry) -> None:
        del self._forms[:1]
        if self._forms:
            self._begin()
            self.notice.say(entry.text, "done")
        elif self.serial.isEnabled():
            self.accept()

    def _on_failure(self, error: Exception) -> None:
        self._recording = False
        self.notice.complain(error)
        self.go.setText("Try again")
        self.go.show()

    def _on_stopped(self) -> None:
        """Once the pad's serial number has been given, part of a form may be on it."""
        if self._forms and self.serial.text().strip() and not self._recording:
            filed, steps = self._forms[0], tuple(self._steps)
            work = partial(
                record_broken_off,
                issue=filed.entry,
                form=filed.form.ref,
                serial=self.serial.text(),
                steps=steps,
            )
            self._link.write(self._link, work, lambda _: None, self._unrecorded)

    def _on_change(self, change: Change) -> None:
        if any_closed(change.situation, self._forms):
            self._forms = []
            for part in (self.question, self.script, self.go, self.back, self.about):
                part.hide()
            self.serial.setEnabled(False)
            self.notice.say(
                "STOP. This form has just been closed. Have what was written struck through."
            )
