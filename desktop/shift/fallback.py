"""All that a controller needs to carry on with no computer, and where a desk keeps a copy."""

from collections.abc import Iterator
from hashlib import sha256
from pathlib import Path

from desktop.desk.papers.writing import designs_of
from desktop.desk.safekeeping.bookmark import bookmarked
from desktop.desk.situation import Contact, Situation
from desktop.desk.wording import status
from desktop.files.settings import Settings, data_folder
from desktop.record.locations import without_security
from desktop.rules.words import FORM_NAMES, capitalised, form_name, listed

Cells = tuple[str, ...]


def kept_sheet(address: str) -> Path:
    """It is found by the record's address, which is all that is known when that is out of reach."""
    return _sheet_named(without_security(address))


def last_sheet(address: str) -> Path:
    """A released version named it after the whole address."""
    return kept if (kept := kept_sheet(address)).is_file() else _sheet_named(address)


def has_been_live() -> bool:
    """Whether this PC has ever had a live record open."""
    return any(_sheet_named("").parent.glob("*.pdf"))


def _sheet_named(address: str) -> Path:
    return data_folder() / "fallback" / f"fallback-{sha256(address.encode()).hexdigest()[:12]}.pdf"


def was_live(settings: Settings, address: str) -> bool:
    """Whether anything on this PC says that a live record belongs there."""
    return address in (*settings.live_records, *bookmarked()) or last_sheet(address).is_file()


def section_rows(situation: Situation) -> Iterator[Cells]:
    for section in map(situation.view, situation.network.sections):
        tokens = (section.token_sentence(each.item) for each in section.current.tokens)
        state = " ".join([status.summary(section), *status.doubt_reasons(section)])
        yield section.layout.title, state, " ".join(tokens)


def train_rows(situation: Situation) -> Iterator[Cells]:
    state, times = situation.state, situation.times
    for name in sorted(state.trains, key=lambda each: (bool(state.trains[each].at), each)):
        moving = [found[0]] if (found := state.movement_of(name)) else []
        sections = map(situation.view, dict.fromkeys([*state.inside(name), *moving]))
        where = [
            f"{each.layout.title}: {status.whereabouts(each, train)}"
            for each in sections
            if (train := each.occupant(name))
        ]
        heard = situation.ledger.reported.get(name)
        said = "\n".join(where) or status.standing(situation, name)
        if state.doubting(name):
            said = f"IN DOUBT. {said}"
        yield name, said, times.brief(heard) if heard else "", status.crew(situation, name)


def authority_rows(situation: Situation) -> Iterator[Cells]:
    """Everything that has been given, and not yet closed."""
    state = situation.state
    for section in situation.worked():
        title, current = section.layout.title, section.current
        if current.introduction:
            working = capitalised(status.working_in_force(section))
            yield form_name(current.introduction), title, f"{working}."
        for each in (movement for movement in current.movements if not movement.rear_of):
            unwritten = [] if each.written_authority else [section.authority_name(each)]
            held = capitalised(listed([*unwritten, *map(form_name, each.forms)]))
            yield held, title, status.whereabouts(section, each)
        if current.possession:
            yield "Possession", title, f"Held by {current.possession}."
    for section_id, notices in state.notices.items():
        title = state.network.sections[section_id].title if notices else ""
        yield from ((form_name(each), title, "In force.") for each in notices)
    for train in state.trains.values():
        if train.restraint:
            place = state.network.name_of(train.at) or "In a section"
            yield form_name(train.restraint), place, f"{train.id} must not move."


def phone_rows(situation: Situation) -> Iterator[Cells]:
    network = situation.network
    for place in {each.id: each for line in network.lines for each in line.places}.values():
        usual = Contact(situation.signaller_at(place), place.phone)
        for contact in dict.fromkeys((usual, situation.contact_at(place.id, place))):
            if contact.name or contact.phone:
                yield network.name_of(place.id), *contact
    for section in situation.worked():
        for post in section.current.posts:
            yield f"Block post {section.name(post.site)}", post.handsignaller, post.phone


def next_numbers(situation: Situation) -> list[Cells]:
    books = {each.book.name: each.book for each in situation.network.sections.values()}
    kinds = dict.fromkeys(kind for book in books.values() for kind in designs_of(book))
    return [(FORM_NAMES[each], str(situation.state.issued.get(each, 0) + 1)) for each in kinds]
