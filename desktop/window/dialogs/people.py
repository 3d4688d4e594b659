"""Signing in, taking charge, and enrolling people on a live record."""

from collections.abc import Callable
from datetime import date

from PySide6.QtWidgets import QWidget

from desktop.desk.body import Person, Role
from desktop.desk.desk import Actor
from desktop.desk.permissions import WORKERS, lines_of
from desktop.rules.words import counted
from desktop.shift import people
from desktop.shift.charge import give_up_charge, take_charge
from desktop.shift.competence import record_competence
from desktop.shift.concerns import concerns
from desktop.toolkit.dialogs import FieldsDialog, tick_list, ticked_in
from desktop.toolkit.link import DeskLink
from desktop.toolkit.tables import RowsModel, RowsView, Shown
from desktop.toolkit.widgets import button
from desktop.views.picture.marks import Ink

MISMATCH = "The two passwords are not the same."


class SignInDialog(FieldsDialog):
    manual_page = "shift.md#signing-in"

    def __init__(self, parent: QWidget, link: DeskLink, then: Callable[[], None]) -> None:
        about = (
            f"This is the live record of {link.situation.network.name}. Until someone signs in, "
            "it can only be watched."
        )
        super().__init__(parent, "Sign in", "Sign in", about)
        self._link, self._then = link, then
        self.name = self.add_text("Name")
        self.password = self.add_password("Password")

    def submit(self) -> None:
        name, password = self.name.text(), self.password.text()
        self.password.clear()
        self.enter(
            self._link,
            lambda actor: people.sign_in(actor, name, password),
            lambda _: self._then(),
        )


class ChargeDialog(FieldsDialog):
    def __init__(self, parent: QWidget, link: DeskLink) -> None:
        about = (
            "Only the person in charge of a line can work it. "
            "Only a supervisor can take one from someone else without a handover. "
            "Give up a quiet line to leave it free for another controller."
        )
        super().__init__(parent, "Charge of lines", "Take charge", about)
        self.give_up = button("Give up", lambda: self._pass_charge(give_up_charge))
        self.buttons.insertWidget(0, self.give_up)
        self._link = link
        words = {}
        for line in link.situation.network.lines:
            held = link.situation.ledger.charge.get(line.name)
            count = len(concerns(link.situation, [line.name]))
            state = f" ({counted(count, 'abnormal item')})" if count else ""
            words[line.name] = f"{line.name}: {held.person if held else 'nobody'}{state}"
        self.lines = self.add("Lines", tick_list(words, ticked=False))

    def submit(self) -> None:
        self._pass_charge(take_charge)

    def _pass_charge(self, how: Callable[[Actor, list[str]], None]) -> None:
        chosen = ticked_in(self.lines)
        self.enter(self._link, lambda actor: how(actor, chosen))


class PersonDialog(FieldsDialog):
    def __init__(self, parent: QWidget, link: DeskLink) -> None:
        about = (
            "Choose someone from the list, or type a new name. A supervisor enrols people and "
            "changes their roles. Anyone can change their own password."
        )
        super().__init__(parent, "People", "Enrol or change", about)
        self._link = link
        model = RowsModel(
            ("Name", "Role", "Competent until", "In charge of"),
            self._row,
            lambda person: person.name,
        )
        model.reset(
            sorted(
                link.situation.ledger.people.values(),
                key=lambda each: (each.role is Role.RETIRED, each.name.casefold()),
            )
        )
        self.people = RowsView("People", model, (170, 90, 120, 0))
        self.people.setMinimumSize(560, 170)
        self.parts.insertWidget(2, self.people, stretch=1)
        self.people.selectionModel().selectionChanged.connect(self._on_chosen)
        self.name = self.add_text("Name")
        self.role = self.add_choice("Role", ((role.value, role.capitalize()) for role in Role))
        self.password = self.add_password("New password")
        self.again = self.add_password("The same again")
        self.name.textEdited.connect(self._on_name)

    def submit(self) -> None:
        name = self.name.text()
        role = Role(self.role.currentData())
        password = self.password.text()
        if password != self.again.text():
            self.notice.say(MISMATCH)
        else:
            self.enter(self._link, lambda actor: people.enrol(actor, name, role, password))

    def _row(self, person: Person) -> Shown:
        lines = ", ".join(lines_of(self._link.situation, person.name))
        held = self._link.situation.ledger.competences.get(person.name)
        return Shown(
            (person.name, person.role.capitalize(), str(held.until) if held else "", lines),
            Ink.DIM if person.role is Role.RETIRED else None,
        )

    def _on_chosen(self) -> None:
        if person := self.people.chosen:
            self.name.setText(person.name)
            self._on_name(person.name)

    def _on_name(self, name: str) -> None:
        known = people.find_person(self._link.situation, name)
        self.role.setCurrentIndex(self.role.findData(known.role.value) if known else 0)


class CompetenceDialog(FieldsDialog):
    manual_page = "instructor.md#the-record-of-competence"

    def __init__(self, parent: QWidget, link: DeskLink) -> None:
        about = "Enter it from the signed record of competence. The desk warns once it has lapsed."
        super().__init__(parent, "Record a competence", "Enter in the record", about)
        self._link = link
        working = (each for each in link.situation.ledger.people.values() if each.role in WORKERS)
        self.name = self.add_choice("Person", ((each.name, each.name) for each in working))
        self.assessor, self.until = self.add_text("Signed by"), self.add_text("Expires on")
        self.until.setPlaceholderText("YYYY-MM-DD")

    def submit(self) -> None:
        try:
            until = date.fromisoformat(self.until.text().strip())
        except ValueError:
            self.notice.say("Give the date that it expires as YYYY-MM-DD.")
            return
        said = self.name.currentData(), self.assessor.text(), until
        self.enter(self._link, lambda actor: record_competence(actor, *said))
