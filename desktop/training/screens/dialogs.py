"""The training room's small questions."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from random import randrange
from typing import TypeVar

from PySide6.QtWidgets import QCheckBox, QSpinBox, QWidget

from desktop.desk.desk import Desk
from desktop.desk.timetabling import booked_on, has_timetable
from desktop.files.reading import BadInput
from desktop.files.settings import data_folder
from desktop.railway.network_file import find_network
from desktop.rules.refusal import Refusal
from desktop.shift.people import checked_name
from desktop.toolkit.background import BackgroundQueue
from desktop.toolkit.dialogs import FieldsDialog
from desktop.toolkit.file_dialogs import file_to_open
from desktop.toolkit.widgets import button
from desktop.training.authoring import keep_exercise
from desktop.training.classes.room import Room
from desktop.training.making import LEVELS, NoExercise, make_exercise

T = TypeVar("T")
_LEVELS = {
    1: "1: one section, two trains",
    2: "2: two sections, three trains, slow track",
    3: "3: three sections, five trains, a breakdown",
}


class _Working(FieldsDialog):
    """It has no desk behind it, so it does its own work off the window's thread."""

    def work_on(self, work: Callable[[], T], then: Callable[[T], None]) -> None:
        lane = BackgroundQueue(self)
        self.attempt(lane, work, then)
        lane.stop(patience=0)


class RoomDialog(_Working):
    manual_page = "instructor.md#a-class"

    def __init__(
        self, parent: QWidget, trainee: str | None, then: Callable[[Room, str], None]
    ) -> None:
        """With no `trainee`, it is the instructor who is opening the class."""
        about = (
            "A class is kept in a file, if every desk is on this PC, or else in a PostgreSQL "
            "database of its own, given as a URL."
        )
        title = "Open a class" if trainee is None else "Join a class"
        super().__init__(parent, title, title.split()[0], about)
        self.setMinimumWidth(640)
        self._then = then
        self.name = None if trainee is None else self.add_text("Your name", trainee)
        self.location = self.add_text("Class", str(data_folder() / "training" / "class.db"))

    def submit(self) -> None:
        try:
            name = checked_name(self.name.text()) if self.name else ""
        except Refusal as refusal:
            self.notice.complain(refusal)
            return
        work = partial(Room, self.location.text().strip(), create=not name)
        self.work_on(work, lambda room: self._then(room, name))


class MakeDialog(_Working):
    manual_page = "instructor.md#making-exercises"

    def __init__(self, parent: QWidget, desk: Desk, then: Callable[[Path], None]) -> None:
        about = "The same railway, level and number always give the same exercise."
        super().__init__(parent, "Make an exercise", "Make it", about)
        self._desk, self._then = desk, then
        network = desk.situation.network.all_open
        bundled = ((name, f"The bundled {name} railway") for name in ("practice", "valley"))
        self.railway = self.add_choice("Railway", [("", f"This desk’s: {network.name}"), *bundled])
        self.buttons.insertWidget(0, button("Use a network file…", self._on_file))
        self.booked = self.add("", QCheckBox())
        self.booked.setAccessibleName("From the timetable")
        self.level = self.add_choice("Level", ((each, _LEVELS[each]) for each in LEVELS))
        self.seed = self.add(
            "Number", QSpinBox(minimum=1, maximum=99_999, value=randrange(1, 1000))
        )
        self.railway.activated.connect(self._on_railway)
        self._on_railway()

    def submit(self) -> None:
        situation, name = self._desk.situation, self.railway.currentData()
        booked, seed, level = self.booked.isChecked(), self.seed.value(), self.level.currentData()

        def work() -> Path:
            today = situation.times.local(self._desk.clock()).date()
            timetable = (
                booked_on(self._desk.history.timetable, situation, today) if booked else None
            )
            network = find_network(name) if name else situation.network.all_open
            try:
                outline = make_exercise(network, timetable, seed, level)
            except NoExercise as error:
                raise BadInput(
                    "The timetable" if booked else network.name, "", str(error)
                ) from None
            return keep_exercise(outline)

        self.work_on(work, self._then)

    def _on_file(self) -> None:
        if file := file_to_open(self, "Network", "Networks (*.toml)"):
            self.railway.addItem(Path(file).name, file)
            self.railway.setCurrentIndex(self.railway.count() - 1)
            self._on_railway()

    def _on_railway(self) -> None:
        has_one = has_timetable(self._desk.situation) and not self.railway.currentData()
        self.booked.setEnabled(has_one)
        self.booked.setText(
            "Take its trains from today’s timetable"
            if has_one
            else "No timetable to take trains from"
        )
        self.booked.setChecked(has_one and self.booked.isChecked())


class PasswordDialog(FieldsDialog):
    def __init__(self, parent: QWidget, wanted: str) -> None:
        super().__init__(parent, "The instructor’s console", "Open it", "It shows the answers.")
        self._wanted = wanted
        self.password = self.add_password("Instructor’s password")

    def submit(self) -> None:
        if self.password.text() == self._wanted:
            self.accept()
        else:
            self.password.clear()
            self.notice.say("That is not the password.")
