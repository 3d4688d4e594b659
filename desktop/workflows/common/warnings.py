"""Telling a crew of what is new in its path, and asking where a danger lies (D6)."""

from collections.abc import Iterator

from desktop.desk.wording.dangers import as_told_to
from desktop.desk.wording.phonetic import calling, spoken
from desktop.desk.wording.status import contact
from desktop.rules import actions as act
from desktop.rules.common.warnings import danger_about, untold
from desktop.rules.state import State
from desktop.rules.view import SectionView
from desktop.workflows.checks import Check, Question, Reply
from desktop.workflows.procedure import Ask, Job, Page, procedure

_SIDES = (("behind", "Behind the train"), ("ahead", "Ahead of it, or nobody knows"))


def news_for(state: State, train: str, *, on_the_radio: bool = False) -> list[str]:
    """A sentence for each thing that it has yet to be told, in every section that it may be in."""
    say = spoken if on_the_radio else str
    said = (
        sentence
        for section in (SectionView(state, key) for key in state.inside(train))
        if (inside := section.occupant(train))
        for sentence in as_told_to(section, train, untold(section, inside), say)
    )
    return list(dict.fromkeys(said))


def news_read_back(section: SectionView, train: str) -> list[Check]:
    if not (news := " ".join(news_for(section.state, train))):
        return []
    replies = (
        Reply(news),
        Reply("Something different, or only part", "Say it again, until it comes back right."),
        Reply("There is no answer", "Keep calling, by any means."),
    )
    told = Check(section.words.driver, f"Has been told, and has repeated: {news}", name="correct")
    return [told.asking(Question("What must you look out for?", replies))]


def danger_near(state: State, train: str) -> str:
    """What keeps a train at a stand unless it is behind it."""
    sections = (SectionView(state, key) for key in state.inside(train))
    found = (danger_about(each, inside) for each in sections if (inside := each.occupant(train)))
    return next(filter(None, found), "")


def behind_asks(job: Job, train: str) -> list[Ask]:
    danger = danger_near(job.situation.state, train)
    return (
        [job.choice("danger", f"{danger} Where is that reported to be?", _SIDES)] if danger else []
    )


def warning_page(job: Job, train: str) -> Page:
    news = news_for(job.situation.state, train, on_the_radio=True)
    say = [
        f"{calling(train)}, this is the {job.section.words.controller}.",
        *news,
        "Read that back.",
    ]
    return Page(
        f"warn:{train}",
        f"Warn {train}",
        act.Warn(train, section=job.section_id),
        done=not news,
        say="\n".join(say),
        button=f"Record that {train} has been warned",
        about=f"Call {contact(job.situation, train)}.",
    )


def warning_pages(job: Job) -> Iterator[Page]:
    """Their authorities were given before the news, and cannot be recalled."""
    for train in job.section.current.occupants:
        if untold(job.section, train):
            yield warning_page(job, train.train)


@procedure("Warn a train")
def warn(job: Job) -> Iterator[Page]:
    yield warning_page(job, job["train"])
