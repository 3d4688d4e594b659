"""Until when each controller has been found competent. A lapse warns, and bars nothing."""

from datetime import date, datetime

from desktop.desk.body import Body, Competence, CompetenceRecorded, EntryKind, Role
from desktop.desk.desk import Actor
from desktop.desk.drafting import EntryDraft
from desktop.desk.permissions import check_role
from desktop.desk.situation import Situation
from desktop.rules.refusal import Refusal
from desktop.shift.people import checked_name, find_person
from desktop.views.alerts import Alert, Urgency


def record_competence(actor: Actor, name: str, assessor: str, until: date) -> None:
    def compose(situation: Situation, _: datetime) -> EntryDraft:
        check_role(situation, actor.name, (Role.SUPERVISOR,))
        if (person := find_person(situation, name)) is None:
            raise Refusal("A1", f"Nobody called {name} has been enrolled.")
        competence = Competence(checked_name(assessor), until)
        if competence.assessor.casefold() == person.name.casefold():
            raise Refusal("A1", f"{person.name} must be assessed by someone else.")
        text = f"{person.name} is competent until {until}, as signed by {competence.assessor}."
        body = Body(events=(CompetenceRecorded(person.name, competence),))
        return EntryDraft(EntryKind.COMPETENCE, text, body)

    actor.commit(compose)


def lapsed(situation: Situation, user: str, now: datetime) -> list[Alert]:
    held = situation.ledger.competences.get(user)
    if held is None or situation.times.local(now).date() <= held.until:
        return []
    text = f"The competence of {user} lapsed after {held.until}. Tell a supervisor."
    return [Alert(Urgency.FAULT, "", text)]
