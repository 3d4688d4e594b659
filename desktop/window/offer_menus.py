"""Menus of what can be done. An item is set aside only because `decide` would refuse it."""

from collections.abc import Callable, Iterable
from functools import partial

from PySide6.QtWidgets import QMenu

from desktop.desk.desk import Desk
from desktop.desk.situation import Situation
from desktop.diagram.schematic_view import as_tooltip
from desktop.railway.section import Section
from desktop.toolkit.widgets import explain, literal
from desktop.views.picture.marks import DiagramElement, Kind
from desktop.views.reports.registers import place_register, post_log, train_register
from desktop.window.printing import Printing
from desktop.workflows.common.track_offers import offer_at_a_landmark
from desktop.workflows.common.trains import place_train
from desktop.workflows.offers import objection, offers_in
from desktop.workflows.procedure import Offer, Offering
from desktop.workflows.rank import Rank

_LONGEST_MENU = 12
_SUBJECTS: dict[Kind, str] = {
    "token": "A token",
    "signal": "A signal or a post",
    "site": "A signal or a post",
}

Begin = Callable[[Offer], None]


def offers_about(situation: Situation, element: DiagramElement) -> list[Offer]:
    """For a train or a place, what every section that it touches has to offer."""
    if element.kind in ("section", "tray", "spare-post"):
        return offers_in(situation, element.section)
    subject = element._replace(section="") if element.kind == "train" else element
    train = situation.state.trains.get(element.id) if element.kind == "train" else None
    place = train.at if train else element.id if element.kind == "place" else ""
    sections = [each.id for each in situation.network.sections_at.get(place, ())] or [
        element.section
    ]
    found = [
        o
        for each in filter(None, sections)
        for o in offers_in(situation, each)
        if subject in o.about
    ]
    distinct: dict[str, Offer] = {}
    for offer in found:
        if len(sections) > 1 and "origin" in offer.answers:
            far = situation.network.sections[offer.section].other_end(place)
            offer = offer._replace(
                label=f"{offer.label} (towards {situation.network.name_of(far)})"
            )
        # What was pointed at need not be asked for.
        if train and "origin" in offer.answers:
            offer = offer._replace(answers={"train": train.id, **offer.answers})
        elif offer.procedure is place_train:
            offer = offer._replace(answers={"at": place})
        distinct.setdefault(offer.label, offer)
    return sorted([*distinct.values(), *_at_a_landmark(situation, element)], key=lambda o: o.rank)


def _at_a_landmark(situation: Situation, element: DiagramElement) -> list[Offer]:
    if element.kind not in ("landmark", "site"):
        return []
    menu = Offering(situation, element.section)
    layout = menu.section.layout
    named = {each.name: (each.name, each.km) for each in layout.halts}
    named |= {c.name: (f"{c.name} crossing", c.km) for c in layout.detail.level_crossings}
    named |= {each.id: (each.label, each.km) for each in layout.sites}
    offer_at_a_landmark(menu, *named[element.id])
    return menu.offers


def fill_menu(
    menu: QMenu, situation: Situation, user: str, offers: Iterable[Offer], begin: Begin
) -> None:
    """What is likely, then the rest by its subject, then what cannot be done, with why."""
    menu.setToolTipsVisible(True)
    judged = [(offer, objection(situation, user, offer)) for offer in offers]
    allowed = [offer for offer, refusal in judged if not refusal]
    groups: dict[str, list[Offer]] = {}
    for offer in allowed:
        grouped = len(allowed) > _LONGEST_MENU and offer.rank >= Rank.UNLIKELY
        groups.setdefault(_subject(offer) if grouped else "", []).append(offer)
    if len(groups) == 1:
        groups = {"": allowed}
    _add_offers(menu, groups.pop("", []), begin)
    menu.addSeparator()
    for subject in sorted(
        groups, key=lambda each: not any(e.kind == "train" for e in groups[each][0].about)
    ):
        _add_offers(menu.addMenu(literal(subject)), groups[subject], begin)
    if refused := [(offer, why) for offer, why in judged if why]:
        menu.addSeparator()
        barred = menu.addMenu("Not possible now")
        barred.setToolTipsVisible(True)
        for offer, why in refused:
            # It stays live, so that choosing it says why, which a keyboard cannot hover to learn.
            action = barred.addAction(literal(offer.label), partial(begin, offer))
            action.setToolTip(as_tooltip(explain(why, situation.view(offer.section).book)))


def _subject(offer: Offer) -> str:
    if offer.doubts_the_desk:
        return "The desk has it wrong"
    for element in offer.about[:1]:
        return (
            f"Train {element.id}"
            if element.kind == "train"
            else _SUBJECTS.get(element.kind, "The line")
        )
    return "The line"


def _add_offers(menu: QMenu, offers: list[Offer], begin: Begin) -> None:
    for offer in (each for each in offers if not each.bad_news):
        menu.addAction(literal(offer.label), partial(begin, offer))
    if bad_news := [offer for offer in offers if offer.bad_news]:
        menu.addSeparator()
        menu.addAction("Bad news, recorded at once:").setEnabled(False)
        for offer in bad_news:
            menu.addAction(f"    {literal(offer.label)}", partial(begin, offer))


def add_logs(menu: QMenu, desk: Desk, layout: Section, printing: Printing, only: str = "") -> None:
    """The books that a section keeps; or, `only` that of one post or place."""
    logs = {
        f"the log of block post {site.label}": partial(post_log, desk, layout.id, site.id)
        for site in layout.detail.block_posts
        if only in ("", site.id)
    }
    places = (layout.first.place, *layout.closed_places, layout.second.place)
    if desk.situation.ledger.network_entry > 1:
        places += layout.halts  # One may have been a station.
    for place in places if layout.book.register == "places" else ():
        if only in ("", place.id):
            logs[f"the train register of {place.name}"] = partial(place_register, desk, place.id)
    if layout.book.register == "cabinet":
        logs["the train register"] = partial(train_register, desk, layout.id)
    menu.addSeparator()
    for name, log in logs.items():
        menu.addAction(f"Print {literal(name)}", partial(printing.log, log))
