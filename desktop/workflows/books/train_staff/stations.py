"""Closing a station and opening it, and journeys that end short of the next."""

from collections.abc import Iterator

from desktop.desk.wording.local import staff_in_words
from desktop.railway.section import Section
from desktop.rules import actions as act
from desktop.rules.view import SectionView
from desktop.rules.words import capitalised, listed
from desktop.workflows.checks import Check, Question, Reply
from desktop.workflows.procedure import Ask, Job, Offering, Page, procedure
from desktop.workflows.rank import Rank


@procedure("Close a station")
def close_station(job: Job) -> Iterator[Page]:
    section, at = job.section, job["at"]
    network, name = job.situation.network, section.name(at)
    (long,) = network.with_closed(network.closed | {at}).sections_at[at]
    about = f"{long.title} will be one section, with one staff."
    for train in section.standing_at(at)[:1]:
        about += f" {train} will be in it, and must be the next train to go."
    action = act.CloseStation(at, section=job.section_id)
    yield Page("close", f"Close {name}", action, about=about, button=f"Close {name}")


@procedure("Open a station")
def open_station(job: Job) -> Iterator[Page]:
    name, parts = job.section.name(job["at"]), _when_open(job.section, job["at"])
    about = f"{listed([each.title for each in parts])} will each have a staff, at {name}."
    action = act.OpenStation(job["at"], section=job.section_id)
    yield Page("open", f"Open {name}", action, about=about, button=f"Open {name}")


def steps(section: SectionView, order: act.CloseStation | act.OpenStation) -> Iterator[Check]:
    there, parts = f"Signaller at {section.name(order.at)}", _when_open(section, order.at)
    staffs = [staff_in_words(each) for each in parts]
    wrong = "Every one of them must be there. Find out where the other is."
    replies = [Reply(capitalised(" and ".join(staffs)))]
    replies += (Reply(f"Only {each}", wrong) for each in staffs)
    replies.append(Reply("None, or something else", wrong, catch_all=True))
    question = Question("Which staffs have you? Read them to me.", tuple(replies))
    said = f"I have both staffs: {' and '.join(staffs)}."
    text = "Has the staffs for both sides."
    yield Check(there, text, name="correct-token", spoken=said).asking(question)
    if isinstance(order, act.CloseStation):
        yield Check(
            there, "Set and lock the points for the through line. Bind the staffs together."
        )
    else:
        yield Check(there, "Part the staffs, and take charge of the points.")
    ends = listed([section.name(end) for end in (parts[0].ends[0], parts[-1].ends[1])])
    yield Check(section.words.controller, f"Tell {ends}.")


def destination_asks(job: Job, origin: str) -> list[Ask]:
    """None, unless the section has a siding or a closed station."""
    layout = job.section.layout
    if layout.stops == layout.ends:
        return []
    through = layout.other_end(origin) if origin in layout.ends else None
    stops = sorted((stop for stop in layout.stops if stop != origin), key=layout.km_of)
    return [job.place("to", "To", stops, through)._replace(drops_down=through is not None)]


def offer(menu: Offering) -> None:
    section = menu.section
    for at in filter(menu.situation.network.may_close, section.layout.ends):
        about = menu.element("place", at)
        menu.add(f"Close {section.name(at)}", close_station, Rank.SELDOM, about, at=at)
    for at in section.layout.closed:
        about = menu.element("place", at)
        menu.add(f"Open {section.name(at)}", open_station, Rank.TRAIN_WAITING, about, at=at)


def _when_open(section: SectionView, station: str) -> list[Section]:
    network = section.state.network
    return network.with_closed(network.closed - {station}).sections_at[station]
