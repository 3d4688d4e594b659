"""Everything that a network says, a fact to a line, with every default filled in."""

from collections.abc import Iterator
from hashlib import sha256

import msgspec

from desktop.railway.line import Line, Place
from desktop.railway.network import Network
from desktop.railway.section import End, Section

Facts = dict[str, dict[str, str]]
"""What is said of each thing, under the heading of its line or section."""
_LOCKS = {"cabinet": "in a cabinet", "post": "on a post", "signal": "on the signal"}


def fingerprint(network: Network) -> str:
    """It ties a signed sheet to one version of the network."""
    return sha256(msgspec.json.encode(network.all_open)).hexdigest()[:16]


def facts_of(network: Network) -> Facts:
    network = network.all_open
    whole = {
        "Name": network.name,
        "Operator, on forms": network.operator or "None",
        "Time zone": network.timezone,
        "Logo": f"A picture ({sha256(network.logo).hexdigest()[:8]})" if network.logo else "None",
    }
    facts = {"The railway": whole}
    for line in network.shown_lines.values():
        facts[f"Line: {line.name}"] = dict(_of_line(line))
        for section in network.sections_along(line.name):
            facts[f"Section {section.id}"] = dict(_of_section(section))
    return facts


def changes(old: Network, new: Network) -> list[tuple[str, str, str]]:
    """Each thing that differs, with what was said of it and what is said now."""
    was, now = (
        {
            f"{part}. {thing}": said
            for part, its in facts_of(each).items()
            for thing, said in its.items()
        }
        for each in (old, new)
    )
    found = ((key, was.get(key, "Not there"), now.get(key, "Taken out")) for key in now | was)
    return [each for each in found if each[1] != each[2]]


def _of_line(line: Line) -> Iterator[tuple[str, str]]:
    onward, back = line.directions
    yield "Rule book", line.book.words.book
    yield "Directions", f"{onward} is towards {line.places[-1].name}, and {back} is the other way"
    yield "Distances", "Miles and chains" if line.miles else "Kilometres"
    yield "Line speed", line.measure.speed(line.speed) if line.speed else "Not given"
    if line.book.may_have_stationmasters:
        yield "Tokens are handed over by", "Stationmasters" if line.stationmasters else "Control"
    drawn = [
        "Right to left" if line.flipped else "Left to right",
        line.side and f"{line.side} the line that it leaves",
        line.breaks and f"with a new row at {', '.join(line.breaks)}",
    ]
    yield "Drawn", ", ".join(str(each) for each in drawn if each)
    yield "Places, in order", ", ".join(place.id for place in line.places)
    for place in line.places:
        yield f"Place {place.id}", _of_place(line, place)


def _of_place(line: Line, place: Place) -> str:
    said = [
        f"{place.name}, at {line.measure.distance(place.km)}",
        "A halt, which ends no section" if place.halt else f"Trains that it holds: {place.roads}",
        "Always open" if place.always_open else "",
        place.contact and f"Contact: {place.contact}",
        place.phone and f"Phone: {place.phone}",
        *(f"Instruction: {each}" for each in place.instructions),
    ]
    return ". ".join(filter(None, said))


def _of_section(section: Section) -> Iterator[tuple[str, str]]:
    book, detail, distance = section.book, section.detail, section.measure.distance
    yield "Between", section.title
    if book.has_signals or book.has_halves:
        for end in (section.first, section.second):
            yield f"At {end.place.id}", _of_end(section, end)
    if book.in_cabinet or book.loose:
        where = "The cabinet is at" if book.in_cabinet else "The staff starts at"
        yield where, section.end(section.cabinet).place.name
    if book.loose:
        staff = section.staffs[0]
        yield (
            "The staff",
            ", ".join(filter(None, (staff.looks, f"inscribed “{staff.inscription}”"))),
        )
    if book.may_lack_tickets:
        yield "Tickets", "May be used" if detail.tickets else "None: every train takes the staff"
    if book.may_be_permissive:
        yield "Permissive working", "Allowed" if detail.permissive else "Not allowed"
    yield "By road", f"{detail.road_minutes} min" if detail.road_minutes else "Not given"
    for post in detail.block_posts:
        signalled = (
            f", with signals for trains from {post.signals_from}" if post.signals_from else ""
        )
        box = f", at a signal box{signalled}" if post.signal_box else ""
        yield f"Block post site {post.id}", f"{post.label}, at {distance(post.km)}{box}"
    for kind, sites in (
        ("Intermediate signal", detail.intermediate_signals),
        ("Siding", detail.sidings),
    ):
        yield from (
            (f"{kind} {each.id}", f"{each.label}, at {distance(each.km)}") for each in sites
        )
    for number, crossing in enumerate(detail.level_crossings, 1):
        yield f"Level crossing {number}", f"{crossing.name}, at {distance(crossing.km)}"
    yield from ((f"Instruction {n}", each) for n, each in enumerate(detail.instructions, 1))


def _of_end(section: Section, end: End) -> str:
    lock = "in a switch" if section.book.lock_is_switch else _LOCKS[end.lock]
    half = f"The {section.book.words.half} is marked “{end.marking}”, and is kept {lock}"
    return f"Signal {end.signal}. {half}"
