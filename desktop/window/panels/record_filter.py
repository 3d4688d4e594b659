"""The row of filters over the record and the register of forms."""

from datetime import datetime, timedelta

from PySide6.QtCore import QTimer, Signal
from PySide6.QtWidgets import QLineEdit, QWidget

from desktop.desk.body import EntryKind
from desktop.desk.clock import time_typed
from desktop.desk.situation import Situation
from desktop.record.store import Query
from desktop.rules.actions import ACTIONS
from desktop.toolkit.dialogs import choice_box, refill
from desktop.toolkit.link import DeskLink
from desktop.toolkit.widgets import restyle, row


class RecordFilter(QWidget):
    changed = Signal()

    def __init__(self, link: DeskLink) -> None:
        super().__init__()
        self._link = link
        self._typing = QTimer(self, singleShot=True, interval=200)
        self._typing.timeout.connect(self.changed)
        self.words = self._line("Search the record")
        self.train, self.person = self._line("Train"), self._line("Person")
        self.since = self._line("From 2026-03-02 23:40")
        self.until = self._line("Until 06:00")
        self.section = choice_box((), "Section")
        kinds = [*map(str, EntryKind), *sorted(ACTIONS)]
        self.kind = choice_box(
            [("", "Any kind"), *((k, k.replace("-", " ").capitalize()) for k in kinds)], "Kind"
        )
        for box in (self.section, self.kind):
            box.activated.connect(self.changed)
        layout = row(
            self.train, self.section, self.person, self.kind, self.since, self.until, margin=(8, 3)
        )
        for index, stretch in enumerate((2, 4, 3, 3, 4, 4)):
            layout.setStretch(index, stretch)
        self.setLayout(layout)
        self.hide()

    def unfold(self, wanted: bool) -> None:
        """Folding the filters away also lifts them, so that none can hide entries unseen."""
        sections = self._link.situation.network.all_open.sections.values()
        refill(self.section, [("", "Any section"), *((each.id, each.title) for each in sections)])
        self.setVisible(wanted)
        self.changed.emit()

    def query(self) -> Query:
        situation = self._link.situation
        if self.isHidden():
            return Query(words=self.words.text().strip())
        person = self.person.text().strip()
        known = (*situation.ledger.people, self._link.desk.user)
        return Query(
            words=self.words.text().strip(),
            train=self.train.text().strip(),
            sections=tuple(situation.on_the_same_track(filter(None, [self.section.currentData()]))),
            author=person
            and next((name for name in known if person.casefold() in name.casefold()), person),
            kinds=tuple(filter(None, [self.kind.currentData()])),
            since=self._instant(situation, self.since, to_its_end=False),
            until=self._instant(situation, self.until, to_its_end=True),
        )

    def _line(self, name: str) -> QLineEdit:
        line = QLineEdit(placeholderText=name, clearButtonEnabled=True, maxLength=200)
        line.setAccessibleName(name)
        line.textChanged.connect(lambda: self._typing.start())
        return line

    def _instant(
        self, situation: Situation, line: QLineEdit, *, to_its_end: bool
    ) -> datetime | None:
        """A date, a date and time, or a time within the last day, on the railway's clock."""
        text, times = line.text().strip(), situation.times
        try:
            if len(text) <= 5:
                instant = time_typed(text, times, self._link.desk.clock())
            else:
                day = (
                    timedelta(days=1, minutes=-1) if to_its_end and len(text) <= 10 else timedelta()
                )
                instant = times.instant(datetime.fromisoformat(text) + day)
        except (ValueError, OverflowError):
            restyle(line, "wanted")
            return None
        restyle(line, "")
        return instant and instant + timedelta(seconds=59 if to_its_end else 0)
