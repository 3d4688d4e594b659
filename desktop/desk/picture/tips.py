"""What each thing on the diagram is, in words."""

from datetime import datetime

from desktop.desk import status
from desktop.desk.picture.marks import Thing
from desktop.desk.situation import Situation
from desktop.railway.network import Rulebook
from desktop.rules.signals import Aspect, boundary_aspect, departure_aspect, why_at_stop
from desktop.rules.state import half_of, home_of
from desktop.rules.view import SectionView

_LOCKS = {"cabinet": "in a cabinet", "post": "on a post", "signal": "on the signal"}


def describe(situation: Situation, thing: Thing, now: datetime) -> str:
    if thing.kind == "train":
        return _train(situation, thing, now)
    if thing.kind == "place":
        return _place(situation, thing.id)
    section = situation.view(thing.section)
    match thing.kind:
        case "signal":
            return _signal(section, thing.id)
        case "lock" if section.plan.rulebook is not Rulebook.STAFF_AND_TICKET:
            half = section.token_sentence(half_of(thing.id))
            return f"{lock_description(section, thing.id)}.\n{half}"
        case "token":
            home = home_of(thing.id)
            marked = f"\nMarked “{section.plan.end(home).marking}”." if home else ""
            return f"{section.token_sentence(thing.id)}{marked}\nDrag it to where it is going."
        case "site":
            return _site(section, thing.id)
        case "spare-post":
            return (
                "Drag this onto a site to establish a block post, or a post back here to remove it."
            )
        case "worksite":
            sites = (each for each in section.now.worksites if each.name == thing.id)
            return "".join(f"Worksite {w.name}: {w.km:.9g} km, {w.speed:g} km/h." for w in sites)
    return f"{section.plan.title} ({section.plan.id})\n{status.summary(section)}"


def lock_description(section: SectionView, end: str) -> str:
    detail = section.plan.end(end)
    return (
        f"The {section.words.lock} at {section.name(end)}, {_LOCKS[detail.lock]} ({detail.signal})"
    )


def _train(situation: Situation, thing: Thing, now: datetime) -> str:
    lines = []
    if thing.section:
        section = situation.view(thing.section)
        if train := section.stray(thing.id) or section.movement(thing.id):
            lines.append(status.whereabouts(section, train))
        lines += [f"Carries {section.token_name(item)}." for item in section.carried_by(thing.id)]
    if (known := situation.state.trains.get(thing.id)) and known.at:
        lines.append(status.standing(situation, thing.id))
    if age := status.report_age(situation, thing.id, now):
        lines.append(f"Last reported {age} ago; its position is not detected.")
    return "\n".join([*lines, f"Crew: {status.crew(situation, thing.id)}"])


def _place(situation: Situation, place_id: str) -> str:
    network = situation.network
    lines = [f"{network.name_of(place_id)} ({place_id})"]
    for line in network.lines:
        for place in line.places:
            if place.id == place_id:
                reach = ", ".join(filter(None, (place.contact, place.phone)))
                lines.append(f"{line.name}, {place.km:.9g} km{f'. {reach}' if reach else ''}")
    if trains := [train.id for train in situation.state.trains.values() if train.at == place_id]:
        lines.append(f"Standing here: {', '.join(trains[:30])}")
    return "\n".join(lines)


def _signal(section: SectionView, end: str) -> str:
    if section.plan.rulebook is Rulebook.STAFF_AND_TICKET:
        return f"Commencement of Single Line board at {section.name(end)}."
    aspect, why = departure_aspect(section, end), why_at_stop(section, end)
    because = f"\n{why.message}" if why and aspect is Aspect.STOP else ""
    return f"Departure signal {section.plan.end(end).signal}: {aspect}.{because}"


def _site(section: SectionView, site: str) -> str:
    where = f"{section.name(site)}, {section.plan.km_of(site):.9g} km"
    if post := section.post(site):
        return f"{status.post_sentence(section, post)}\nShowing {boundary_aspect(section, site)}."
    return (
        f"Block post site {where}."
        if section.plan.post_site(site)
        else f"Intermediate signal {where}."
    )
