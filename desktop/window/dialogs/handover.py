"""The handover: the outgoing controller reviews, the incoming one acknowledges and signs in."""

from collections.abc import Callable
from itertools import pairwise

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QLineEdit, QPlainTextEdit, QWidget

from desktop.desk.desk import PRACTICE_AUTHOR
from desktop.desk.permissions import WORKERS, lines_of
from desktop.desk.text import LONGEST
from desktop.record.entry import Entry
from desktop.rules.words import listed
from desktop.shift.concerns import Concern, standing
from desktop.shift.handover import hand_over, to_acknowledge
from desktop.toolkit.dialogs import FieldsDialog, tick_list, ticked_in
from desktop.toolkit.link import DeskLink
from desktop.toolkit.widgets import column, label, panel, row, scrolling


class HandoverWizard(FieldsDialog):
    """It is not modal: trains go on running, and the list follows them."""

    manual_page = "shift.md#handover"

    def __init__(self, parent: QWidget, link: DeskLink, then: Callable[[Entry], None]) -> None:
        super().__init__(parent, "Hand over the shift", "Next: the incoming controller", " ")
        self._link, self._then = link, then
        self.reviewed = False
        self.boxes: dict[Concern, QCheckBox] = {}
        self._list = scrolling(QWidget())
        self._list.setMinimumSize(660, 120)
        self._list.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self._list.setProperty("kind", "list")
        self._list.setAccessibleName("What is abnormal")
        self.parts.insertWidget(2, self._list, stretch=1)
        self.resize(760, min(parent.height() - 20, 820))
        user = link.desk.user
        self.outgoing = self.add_text("Outgoing", "" if user == PRACTICE_AUTHOR else user)
        self.outgoing.setReadOnly(link.situation.ledger.live)
        self.lines = tick_list({line: line for line in lines_of(link.situation, user)}, ticked=True)
        self.lines.setMaximumHeight(110)
        self.add("Lines", self.lines).itemChanged.connect(self._show_stage)
        self.notes = self.add("Notes", QPlainTextEdit(tabChangesFocus=True))
        self.notes.setMaximumHeight(80)
        self.incoming = self.add_text("Incoming")
        self.password = self.add_password("Password")
        self._show_stage()
        link.changed.connect(self._list_concerns)
        ledger = link.situation.ledger
        if ledger.live and sum(each.role in WORKERS for each in ledger.people.values()) < 2:
            first = (
                "Nobody else can take over yet. Enrol your relief in Shift > People and passwords."
            )
            self.notice.say(first, "warning")

    def submit(self) -> None:
        if (length := len(self.notes.toPlainText())) > LONGEST:
            # Said now, while they can still be changed.
            self.notice.say(f"The notes have {length:,} characters. The limit is {LONGEST:,}.")
            return
        if self.lines.count() and not ticked_in(self.lines):
            self.notice.say("Tick the lines to hand over.", "warning")
            return
        if not self.reviewed:
            self.notice.say("")
            self.reviewed = True
            self._show_stage()
            return
        acknowledged = [concern for concern, box in self.boxes.items() if box.isChecked()]
        if missing := len(self.boxes) - len(acknowledged):
            self.notice.say(
                f"{missing} still to acknowledge. Tick each when you have understood it.", "warning"
            )
            return
        said = (
            self.incoming.text(),
            self.password.text(),
            self.notes.toPlainText(),
            acknowledged,
            self.outgoing.text(),
            ticked_in(self.lines),
            self._link.adviser.plan,
        )
        self.password.clear()
        self.enter(self._link, lambda actor: hand_over(actor, *said), self._then)

    def _show_stage(self) -> None:
        situation = self._link.situation
        lines = listed(ticked_in(self.lines)[:12]) or "no line"
        shown: dict[QLineEdit, bool] = {
            self.incoming: self.reviewed,
            self.password: self.reviewed and situation.ledger.live,
        }
        for field, visible in shown.items():
            self.fields.setRowVisible(field, visible)
        self.fields.setRowVisible(self.notes, not self.reviewed)
        self.fields.setRowVisible(self.lines, not self.reviewed and self.lines.count() > 1)
        if self.reviewed:
            self.about.setText(
                "Step 2 of 2, for the incoming controller. Acknowledge each item, then sign in. "
                f"Charge of {lines} passes to you at that instant."
            )
            # It keeps its size, or the second half of a double click would land on Cancel.
            self.go.setMinimumWidth(self.go.width())
            self.go.setText("Take over")
            self.outgoing.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        else:
            self.about.setText(
                "Step 1 of 2, for the outgoing controller. "
                f"Check that this is all true of {lines}, and add what your relief should know."
            )
        self._list_concerns()
        if not self.lines.hasFocus():
            (
                next(iter(self.boxes.values()), self.incoming) if self.reviewed else self.notes
            ).setFocus()

    def _list_concerns(self) -> None:
        situation = self._link.situation
        ticked = {concern for concern, box in self.boxes.items() if box.isChecked()}
        self.boxes, rows = {}, []
        for concern in to_acknowledge(
            situation, ticked_in(self.lines), self.notes.toPlainText() if self.reviewed else ""
        ):
            box = self.boxes[concern] = QCheckBox("Understood")
            box.setChecked(concern in ticked)
            box.setAccessibleName(f"Understood: {concern.where}. {concern.text}")
            heading = label(f"{concern.where}  ·  {concern.topic}", "small")
            words = column(
                heading, label(concern.text, "refusal" if concern.grave else ""), spacing=0
            )
            if concern.next:
                words.addWidget(label(f"Next: {concern.next}", "dim"))
            line = row(words, box, margin=(8, 4))
            line.setStretch(0, 1)
            rows.append(panel(line, "step"))
            box.setVisible(self.reviewed)
        all_well = "Nothing is abnormal: every section is clear and in normal working."
        quiet = [] if rows else [label(all_well, "done")]
        at_rest = label("\n".join(standing(situation, ticked_in(self.lines))[:60]), "dim")
        self._list.setWidget(panel(column(*rows, *quiet, at_rest, None, spacing=4)))
        order: list[QWidget] = [
            self._list,
            *self.boxes.values(),
            self.outgoing,
            self.lines,
            self.notes,
            self.incoming,
            self.password,
            self.go,
        ]
        for first, second in pairwise(order):
            self.setTabOrder(first, second)
