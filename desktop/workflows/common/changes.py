"""A train that stands takes its next number, gains an engine or vehicles, or sheds some (F1)."""

from collections.abc import Iterator

from desktop.desk.wording.make_up import COUPLED_AS, part_name
from desktop.rules import actions as act
from desktop.rules.naming import known_as
from desktop.rules.state import CoupledAs, Train
from desktop.rules.words import capitalised, form_name
from desktop.workflows.procedure import Ask, Job, Offering, Page, procedure

_NOT_YET_GIVEN = "a new train"


@procedure("Next number")
def become(job: Job) -> Iterator[Page]:
    train, to = job["train"], _number(job, "as", "Its next number")
    action = act.Become(train, to.value, section=job.section_id)
    title = f"{train} becomes {to.value}" if to.value else f"{train} takes its next number"
    yield Page("become", title, action, [to], button=title, about=_passes_on(job, train))


@procedure("Couple")
def couple(job: Job) -> Iterator[Page]:
    host = job.situation.state.last_known(job["train"])
    here = [each for each in job.section.standing_at(host.at) if each != host.id]
    joining = _number(job, "joining", "The engine or train that joins it")._replace(
        options=[(each, each) for each in here]
    )
    roles = [(role, f"As {words}") for role, words in COUPLED_AS.items()]
    role = job.choice("role", "How is it coupled?", roles)
    drivers = [("host", f"The driver of {host.id}"), ("part", "The driver of what has joined it")]
    holder = job.choice("holder", "Who holds the token?", drivers)
    asks = [joining, role] if role.value == CoupledAs.VEHICLES else [joining, role, holder]
    action = act.Couple(
        joining.value,
        host.id,
        CoupledAs(role.value or CoupledAs.SECOND_ENGINE),
        holder in asks and holder.value == "part",
        section=job.section_id,
    )
    if joining.value and joining.value not in job.situation.state.trains and not job.did("couple"):
        placed = act.TrainAt(joining.value, host.at, section=job.section_id)
        title = f"{joining.value} is not on the board"
        yield Page("train-at", title, placed, [joining], button=f"Put {joining.value} on it here")
    about = _passes_on(job, joining.value)
    yield Page("couple", f"Couple something to {host.id}", action, asks, about=about)


@procedure("Detach")
def detach(job: Job) -> Iterator[Page]:
    train = job.situation.state.last_known(job["train"])
    options = [(each.name, capitalised(part_name(each))) for each in train.parts]
    options.append((train.id, "Its own engine, or some of its vehicles"))
    part = job.choice("part", "What comes off?", options, None if train.parts else train.id)
    to = _number(job, "as", "Its number from now on", "" if part.value == train.id else part.value)
    action = act.Detach(train.id, to.value, part.value, section=job.section_id)
    asks = [part, to] if train.parts else [to]
    yield Page("detach", f"{train.id} sheds a part", action, asks, about=_passes_on(job, train.id))


def offer_changes(menu: Offering, train: Train) -> None:
    about = menu.element("train", train.id)
    for label, change in (
        (f"{train.id} takes its next number", become),
        (f"{train.id} gains an engine, a banker or vehicles", couple),
        (f"{train.id} sheds an engine or vehicles", detach),
    ):
        menu.add(label, change, about=about, train=train.id)


def _number(job: Job, key: str, label: str, known: str = "") -> Ask:
    typed = known_as(job.situation.state.trains, job.answers.get(key, known).strip())
    value = typed or (_NOT_YET_GIVEN if job.rehearsal else "")
    return Ask(key, label, value, "train", needed=True)


def _passes_on(job: Job, name: str) -> str:
    state = job.situation.state
    restraint = state.last_known(name).restraint
    said = [f"{form_name(restraint)} goes on applying to all of it."] if restraint else []
    said += ["All of it stays in doubt."] if state.doubting(name) else []
    return " ".join(said)
