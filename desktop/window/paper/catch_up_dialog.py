"""Entering a paper register, a line at a time."""

from collections.abc import Callable
from datetime import datetime, timedelta
from functools import partial
from itertools import pairwise

from PySide6.QtWidgets import QWidget

from desktop.desk.body import EntryKind
from desktop.desk.catching_up import FROM_PAPER, PaperLine, catch_up, rehearse
from desktop.desk.clock import duration, time_typed
from desktop.desk.other_entries import add_note
from desktop.record.entry import Entry
from desktop.rules.actions import Arrive, TakeStep
from desktop.rules.refusal import Refusal
from desktop.rules.words import counted
from desktop.toolkit.dialogs import FieldsDialog, refill
from desktop.toolkit.link import DeskLink
from desktop.toolkit.prose import Paragraph, Prose
from desktop.toolkit.widgets import button, explain
from desktop.views.picture.marks import Ink
from desktop.workflows.from_paper import WENT_IN, columns, kinds_of_line, paper_lines
from desktop.workflows.page_in_hand import PageInHand
from desktop.workflows.procedure import Job, Page
from desktop.workflows.wizard.page_form import PageForm

_SURPRISINGLY_OLD = timedelta(hours=12)
_ABOUT = (
    "Enter each line of the register in order, with its true time. Nothing is issued or printed. "
    "What the rules refuse is recorded as a breach."
)


class CatchUpDialog(FieldsDialog):
    """It is not modal, so that the diagram can be watched as it catches up."""

    manual_page = "paper.md#catching-up"

    def __init__(
        self, parent: QWidget, link: DeskLink, section_id: str, caught_up: Callable[[], None]
    ) -> None:
        super().__init__(parent, "Catch up from paper", "Enter this line", _ABOUT)
        self._link, self._caught_up = link, caught_up
        self._answers: dict[str, str] = {}
        self._lines: list[PaperLine] = []
        self._shown: list[str] = []
        self.time = self.add_text("Time")
        self.time.setPlaceholderText("HH:MM")
        earlier = ((days, f"{counted(days, 'day')} before that") for days in range(1, 15))
        self.day = self.add_choice("Day", [(0, "In the last 24 hours"), *earlier])
        sections = link.situation.network.sections.values()
        self.section = self.add_choice("Section", ((each.id, each.title) for each in sections))
        self.section.setCurrentIndex(self.section.findData(section_id))
        self.kind = self.add_choice("What", ())
        self.form, self.verdict = PageForm(self), Prose(self, Ink.TRACK)
        self.parts.insertWidget(3, self.form)
        self.parts.insertWidget(4, self.verdict)
        self.parts.insertStretch(5)
        self.cancel.setText("Close")
        self.finish = button("There is nothing more on paper", self._on_finish)
        self.buttons.insertWidget(0, self.finish)
        self.resize(600, 640)
        self.form.edited.connect(self._on_edited)
        self.form.moved_on.connect(self._on_enter)
        self.time.textEdited.connect(self._refresh)
        self.time.textEdited.connect(lambda: self.notice.say(""))
        self.day.activated.connect(self._refresh)
        self.kind.activated.connect(self._start_line)
        self.section.activated.connect(self._on_section)
        link.changed.connect(self._refresh)
        self._on_section()

    def submit(self) -> None:
        """Only what has been shown is entered."""
        shown = self._shown
        if wanted := self._refresh():
            self.notice.say(wanted, "warning")
        elif shown == self._shown and self.go.isEnabled():
            self.go.setEnabled(False)
            work = partial(catch_up, lines=self._lines)
            self._link.write(self, work, self._on_entered, self._on_failure)

    def _on_enter(self) -> None:
        if self.go.isDefault():
            self.submit()

    def _on_section(self) -> None:
        refill(self.kind, kinds_of_line(self._link.situation.view(self.section.currentData())))
        self._start_line()

    def _start_line(self) -> None:
        self._answers = {"train": self._answers.get("train", "")}
        self.form.start_page()
        self._refresh()

    def _on_edited(self, key: str, value: str) -> None:
        self._answers[key] = value
        self._refresh()

    def _refresh(self) -> str:
        """Gives what is still wanted, if anything is."""
        situation, kind, here = (
            self._link.situation,
            self.kind.currentData(),
            self.section.currentData(),
        )
        if here not in situation.network.sections:
            return "That section is no longer in the railway."
        job = Job(situation, here, self._answers)
        line = Page("", "", TakeStep("", section=here), columns(job, kind))
        self.form.display(PageInHand(line), compact=True)
        for first, second in pairwise([self.kind, *self.form.tab_stops, self.go]):
            self.setTabOrder(first, second)
        try:
            self._lines = paper_lines(job, kind, self._happened())
            drafts, wanted = rehearse(self._link.actor, self._lines), ""
        except (ValueError, Refusal) as error:
            drafts, wanted = [], explain(error)
        self._shown = [each.text for each in drafts]
        breach = any(each.kind == EntryKind.BREACH for each in drafts)
        when, doubtful = self._when() if drafts else ("", False)
        self.verdict.say(
            Paragraph(when, ink=Ink.SPECIAL_TEXT if doubtful else Ink.TEXT, bold=True),
            Paragraph(
                "Check it against the paper. If it is right, it is a breach." if breach else "",
                bold=True,
            ),
            *(
                Paragraph(
                    each.text.removeprefix(FROM_PAPER),
                    13,
                    Ink.OCCUPIED if each.body.refused else Ink.TEXT,
                )
                for each in drafts
            ),
        )
        # Enter must not record a breach, or a slip in the time, by habit.
        self.go.setText("Record the breach" if breach else "Enter this line")
        self.go.setDefault(not (breach or doubtful))
        return wanted

    def _when(self) -> tuple[str, bool]:
        """A time that is a minute ahead is taken as yesterday's, so the day is always shown."""
        happened, times = self._lines[0].happened, self._link.situation.times
        ago = self._link.desk.clock() - happened
        doubt = " Check the time." if ago > _SURPRISINGLY_OLD else ""
        return f"{times.full(happened)}: {duration(ago)} ago.{doubt}", bool(doubt)

    def _happened(self) -> datetime:
        times = self._link.situation.times
        before = self._link.desk.clock() - timedelta(self.day.currentData())
        if when := time_typed(self.time.text(), times, before):
            return when
        raise ValueError("Give the time that is on the paper.")

    def _on_entered(self, entries: list[Entry]) -> None:
        self.go.setEnabled(True)
        self.time.clear()
        self.time.setFocus()
        went_in = self.kind.currentData() == WENT_IN
        if went_in or self.kind.currentData() == Arrive.do:
            self.kind.setCurrentIndex(self.kind.findData(Arrive.do if went_in else WENT_IN))
        if not went_in:
            self._answers = {}
        self._start_line()
        last = entries[-1]
        self.notice.say(
            f"Entered, at {self._link.situation.times.brief(last.happened_at)}. {last.text}", "done"
        )

    def _on_finish(self) -> None:
        if self.time.text().strip():
            self.notice.say("This line has not been entered. Enter it, or clear its time.")
            return
        note = partial(add_note, text="Everything done on paper has been entered.")
        self.enter(self._link, note, lambda _: self._caught_up())
