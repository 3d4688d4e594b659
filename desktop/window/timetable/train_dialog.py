"""Marking one train late, retiming it, cancelling it, or adding it, with what that would cost."""

from collections.abc import Callable
from datetime import date
from functools import partial

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QCompleter, QWidget

from desktop.desk.body import Amendment
from desktop.desk.timetable_entries import amend, in_words
from desktop.desk.timetabling import booked_on, running_on
from desktop.planning.day import HOURS_AHEAD, on_the_clock
from desktop.railway.numbers import number_key
from desktop.railway.timetable.checks import fault_in
from desktop.railway.timetable.extras import extra_train
from desktop.railway.timetable.journeys import NoRoute, Routes
from desktop.railway.timetable.timetable import DAY, LATEST, BookedTrain, Timetable, minute_of
from desktop.record.entry import Entry
from desktop.rules.words import capitalised
from desktop.toolkit.dialogs import FieldsDialog
from desktop.toolkit.link import DeskLink
from desktop.toolkit.widgets import label
from desktop.views.plan.advice import WhatIf, what_if
from desktop.window.timetable.days import days_to_offer

_LATE, _RETIMED, _CANCELLED, _AS_BOOKED, _EXTRA = "late", "retimed", "cancelled", "booked", "extra"
_CHANGES = (
    (_LATE, "Late"),
    (_RETIMED, "Retimed"),
    (_CANCELLED, "Cancelled"),
    (_AS_BOOKED, "As booked"),
    (_EXTRA, "Extra train"),
)


class TrainDialog(FieldsDialog):
    manual_page = "timetable.md#changing-one-train"

    def __init__(
        self, parent: QWidget, link: DeskLink, train: str, then: Callable[[Entry], None]
    ) -> None:
        about = "This changes the timetable and the plan. It gives and cancels no authority."
        super().__init__(parent, "Change one train", "Change the timetable", about)
        self._link, self._then = link, then
        self._routes = Routes(network := link.situation.network.all_open)
        self._booked: dict[str, BookedTrain] = {}
        self._running: dict[str, tuple[str, Amendment]] = {}
        self._loaded: date | None = None
        self._seen = link.situation
        self.train = self.add_text("Train", train)
        self.change = self.add_choice("It is", _CHANGES)
        self.late = self.add_text("Minutes late")
        ends = [(each, network.name_of(each)) for each in network.sections_at]
        self.origin, self.to = self.add_choice("From", ends), self.add_choice("To", ends)
        self.leaves = self.add_text("Leaves at")
        self.day = self.add_choice(
            "Timetable of", days_to_offer(link.situation, link.desk.clock(), -1, 7)
        )
        self.day.setCurrentIndex(1)
        self.booking = label(style="dim")
        self.parts.insertWidget(3, self.booking)
        self._pause = QTimer(self, singleShot=True, interval=250)
        self._pause.timeout.connect(self._ask_the_cost)
        self.train.textChanged.connect(self._on_train)
        self.day.activated.connect(self._load)
        link.changed.connect(self._on_change)
        for box in (self.change, self.origin, self.to):
            box.currentIndexChanged.connect(self._refresh)
        for line in (self.late, self.leaves):
            line.textChanged.connect(self._refresh)
        self._on_train()
        (self.late if train else self.train).setFocus()

    def submit(self) -> None:
        if self._loaded != self._day():
            self._link.read(self, lambda: None, lambda _: self.submit())  # Behind the loading.
            return
        try:
            name, amendment = self._amendment()
        except ValueError as error:
            self.notice.say(str(error))
            return
        self._pause.stop()
        day, seen = self._day(), self._seen
        self.enter(self._link, lambda actor: amend(actor, day, name, amendment, seen), self._then)

    def _day(self) -> date:
        return date.fromisoformat(self.day.currentData())

    def _key(self) -> str:
        return number_key(self.train.text())

    def _on_train(self) -> None:
        """A train that is running after midnight is in yesterday's timetable."""
        forecast = self._link.adviser.forecast
        for name, day in forecast.dates.items() if forecast else ():
            if number_key(name) == self._key():
                self.day.setCurrentIndex(max(self.day.findData(str(day)), 0))
        self._load()
        self._refresh()

    def _on_change(self) -> None:
        was, now = self._seen.ledger, self._link.situation.ledger
        if (was.timetables, was.amendments) != (now.timetables, now.amendments):
            self._loaded = None
            self._load()

    def _load(self) -> None:
        situation, day, timetables = (
            self._link.situation,
            self._day(),
            self._link.desk.history.timetable,
        )

        def read() -> tuple[Timetable, dict[str, Amendment]]:
            return booked_on(timetables, situation, day), running_on(timetables, situation, day)

        def loaded(found: tuple[Timetable, dict[str, Amendment]]) -> None:
            self._loaded, self._seen, (booked, running) = day, situation, found
            self._booked = {number_key(each.id): each for each in booked.trains}
            self._running = {number_key(name): (name, each) for name, each in running.items()}
            names = QCompleter(
                list(running), self, caseSensitivity=Qt.CaseSensitivity.CaseInsensitive
            )
            names.setCompletionMode(QCompleter.CompletionMode.InlineCompletion)
            self.train.setCompleter(names)
            self._refresh()

        if self._loaded != day:
            self._link.read(self, read, loaded, self._on_unreadable)

    def _on_unreadable(self, error: Exception) -> None:
        self._loaded = self._day()
        self.go.setEnabled(False)
        self.notice.complain(error)

    def _refresh(self) -> None:
        change = self.change.currentData()
        for field, wanted in (
            (self.late, change == _LATE),
            (self.origin, change == _EXTRA),
            (self.to, change == _EXTRA),
            (self.leaves, change in (_RETIMED, _EXTRA)),
        ):
            self.fields.setRowVisible(field, wanted)
        name, running = self._running.get(self._key(), ("", Amendment()))
        situation, run = self._link.situation, Amendment(running.train)
        late = f" It {in_words(situation, running)}." if running.late else ""
        self.booking.setText(f"{name} {in_words(situation, run)}.{late}" if name else "")
        self.notice.say("")
        self._pause.start()

    def _amendment(self) -> tuple[str, Amendment]:
        change, typed = self.change.currentData(), self.train.text().strip()
        name, running = self._running.get(self._key(), (typed.upper(), Amendment()))
        booked = self._booked.get(self._key())
        if not typed:
            raise ValueError("Give the train’s number.")
        if change == _EXTRA:
            if running.train:
                raise ValueError(f"{name} is already in that day’s timetable.")
            return name, Amendment(self._extra(name))
        if (train := running.train or booked) is None:
            raise ValueError(
                f"{typed} is not in that day’s timetable. It can be added as an extra train."
            )
        if change == _LATE:
            minutes = self.late.text().strip().lstrip("+")
            if not (minutes.isdecimal() and len(minutes) < 5 and int(minutes) <= DAY):
                raise ValueError(f"Give the minutes late as a whole number, up to {DAY:,}.")
            return name, Amendment(train, int(minutes))
        if change == _RETIMED:
            return name, Amendment(train.moved(self._leaves(near=train.leaves) - train.leaves))
        return name, Amendment(None if change == _CANCELLED else booked or train)

    def _extra(self, name: str) -> BookedTrain:
        situation, origin, to = (
            self._link.situation,
            self.origin.currentData(),
            self.to.currentData(),
        )
        if origin == to:
            raise ValueError("Choose where it runs from and to.")
        now = on_the_clock(self._link.desk.clock(), self._day(), situation.times)
        leaves = self._leaves(near=now + DAY // 4 if now >= 0 else DAY // 2)
        try:
            return extra_train(name, origin, to, leaves, self._routes, self._booked.values())
        except NoRoute as error:
            raise ValueError(capitalised(f"{error}.")) from None

    def _leaves(self, near: int) -> int:
        """On whichever side of midnight is nearer."""
        try:
            minute = minute_of(self.leaves.text()) % DAY
        except ValueError:
            raise ValueError("Give the time as HH:MM, on the 24-hour clock.") from None
        return min(range(minute, LATEST, DAY), key=lambda each: abs(each - near))

    def _ask_the_cost(self) -> None:
        try:
            asked = self._amendment()
        except ValueError:
            return
        if asked[1].train is None or not fault_in(asked[1].train, self._routes):
            question = partial(what_if, self._day(), *asked)
            self._link.adviser.ask(self, question, self._on_cost)

    def _on_cost(self, answer: WhatIf | None) -> None:
        if answer and self.go.isEnabled() and not self._pause.isActive():
            self.notice.say(f"In the next {HOURS_AHEAD} hours: {answer.cost}", "script")
