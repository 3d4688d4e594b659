"""Asking which stations are closed, and counting the tokens of each section that this leaves."""

from collections.abc import Sequence
from dataclasses import replace

from desktop.railway.section import Section
from desktop.railway.tokens import qualified
from desktop.rules.view import SectionView
from desktop.workflows.procedure import Ask, Job
from desktop.workflows.wrong.stock_tokens import Counted, Holding, asked, count

OPEN, CLOSED = "open", "closed"


def track_to_count(section: SectionView) -> SectionView:
    """It reaches beyond the section if a station at its end may have been closed or opened."""
    network = section.state.network
    unsure = {doubt.station for each in section.worked_as for doubt in each.current.doubts}
    as_one = network.closed | {*section.layout.closed, *filter(network.may_close, unsure)}
    return section.neighbour(network.with_closed(as_one).in_use_on(section.layout)[0].id)


def station_ask(job: Job, station: str, hint: str = "") -> Ask:
    options = (
        (OPEN, "Open, with a staff for each side"),
        (CLOSED, "Closed, with its staffs bound"),
    )
    label = f"Is {job.section.name(station)} open or closed?{hint}"
    return asked(job, f"station:{station}", label, options)


def count_each(job: Job, parts: Sequence[Section], trains: Sequence[str]) -> Counted:
    """With several sections, each token and each question is named with its own."""
    if [each.id for each in parts] == [job.section_id]:
        return count(job, trains)
    asks: list[Ask] = []
    tokens: Holding = {}
    clashes = []
    for part in parts:
        own = count_apart(job, part, trains)
        asks += (ask._replace(label=f"{part.title}. {ask.label}") for ask in own.asks)
        tokens |= own.tokens
        clashes += [f"{part.title}: {own.clash}"] if own.clash else []
    return Counted(asks, tokens, " ".join(clashes))


def count_apart(job: Job, part: Section, trains: Sequence[str]) -> Counted:
    mark = f"@{part.id}"
    answers = {k.removesuffix(mark): v for k, v in job.answers.items() if k.endswith(mark)}
    counted = count(replace(job, section_id=part.id, answers=answers), trains)
    return Counted(
        [ask._replace(key=ask.key + mark) for ask in counted.asks],
        {qualified(item, part.id): said for item, said in counted.tokens.items()},
        counted.clash,
    )
