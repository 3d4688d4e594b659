"""What each thing on the diagram is, in words."""

from datetime import datetime

from desktop.desk.situation import Situation
from desktop.desk.wording import conditions, status
from desktop.desk.wording.local import local_instructions, staff_in_words
from desktop.desk.wording.make_up import make_up
from desktop.railway.tokens import half_of, home_of
from desktop.rules.signals import Aspect, boundary_aspect, departure_aspect, why_at_stop
from desktop.rules.view import SectionView
from desktop.rules.words import capitalised
from desktop.views.picture.marks import DiagramElement

_LOCKS = {"cabinet": "in a cabinet", "post": "on a post", "signal": "on the signal"}


def describe(situation: Situation, element: DiagramElement, now: datetime) -> str:
    if element.kind == "train":
        return _train(situation, element, now)
    if element.kind == "place":
        return _place(situation, element.id)
    section = situation.view(element.section)
    match element.kind:
        case "signal":
            return _signal(section, element.id)
        case "lock" if section.book.has_halves:
            half = section.token_sentence(half_of(element.id))
            return f"{lock_description(section, element.id)}.\n{half}"
        case "token":
            item = element.token
            marked = f"\nMarked {section.markings(item)}." if home_of(item) else ""
            if item in section.book.loose:
                marked = f"\n{capitalised(staff_in_words(section.layout))}."
            return f"{section.token_sentence(item)}{marked}\nDrag it to where it is going."
        case "site":
            return _site(section, element.id)
        case "spare-post":
            return (
                "Drag this onto a site to establish a block post, or a post back here to remove it."
            )
        case "condition":
            meant = (each for each in section.current.on_the_line if str(each.danger) == element.id)
            return "".join(conditions.in_full(situation, section, each) for each in meant)
        case "landmark":
            return f"{element.id}. Right-click to report a condition here."
    said = (status.summary(section), *status.doubt_reasons(section), *local_instructions(section))
    return "\n".join([section.layout.title, *said])


def lock_description(section: SectionView, end: str) -> str:
    detail = section.layout.end(end)
    return (
        f"The {section.words.lock} at {section.name(end)}, {_LOCKS[detail.lock]} ({detail.signal})"
    )


def _train(situation: Situation, element: DiagramElement, now: datetime) -> str:
    lines = []
    if element.section:
        section = situation.view(element.section)
        if train := section.stray(element.id) or section.movement(element.id):
            lines.append(status.whereabouts(section, train))
        lines += [f"Carries {section.token_name(item)}." for item in section.carried_by(element.id)]
    if (known := situation.state.trains.get(element.id)) and known.at:
        lines.append(status.standing(situation, element.id))
    if known and known.parts:
        lines.append(make_up(known))
    if age := status.report_age(situation, element.id, now):
        lines.append(f"Last reported {age} ago; its position is not detected.")
    return "\n".join([*lines, f"Crew: {status.crew(situation, element.id)}"])


def _place(situation: Situation, place_id: str) -> str:
    network = situation.network
    lines = [
        network.name_of(place_id) + (", which is closed" if place_id in network.closed else "")
    ]
    for line in network.lines:
        for place in line.places:
            if place.id == place_id:
                reach = ", ".join(filter(None, (place.contact, place.phone)))
                lines.append(
                    f"{line.name}, {line.measure.distance(place.km)}{f'. {reach}' if reach else ''}"
                )
                lines += place.instructions
    if trains := [train.id for train in situation.state.trains.values() if train.at == place_id]:
        lines.append(f"Standing here: {', '.join(trains[:30])}")
    return "\n".join(lines)


def _signal(section: SectionView, end: str) -> str:
    if not section.book.has_signals:
        return f"Commencement of Single Line board at {section.name(end)}."
    aspect, why = departure_aspect(section, end), why_at_stop(section, end)
    because = f"\n{why.message}" if why and aspect is Aspect.STOP else ""
    return f"Departure signal {section.layout.end(end).signal}: {aspect}.{because}"


def _site(section: SectionView, site: str) -> str:
    where = f"{section.name(site)}, {section.layout.distance_of(site)}"
    if post := section.post(site):
        return f"{status.post_sentence(section, post)}\nShowing {boundary_aspect(section, site)}."
    return (
        f"Block post site {where}."
        if section.layout.post_site(site)
        else f"Intermediate signal {where}."
    )
