"""What dropping one thing on another means. A drop only ever opens a wizard."""

from desktop.desk.situation import Situation
from desktop.railway.tokens import STAFF, home_of
from desktop.rules.state import Authority, Token, Train, Whereabouts
from desktop.rules.view import SectionView
from desktop.views.picture.marks import DiagramElement
from desktop.views.plan.due import Due
from desktop.workflows.books import wizards_of
from desktop.workflows.common import arrivals, boundaries, movements, tokens, trouble
from desktop.workflows.procedure import Offer, Offering


def offer_for_drop(
    situation: Situation, dragged: DiagramElement, target: DiagramElement
) -> Offer | None:
    """Nothing if the gesture has no meaning. One that has may still be refused."""
    section_id = dragged.section or target.section or _with_the_siding(situation, target)
    ours = target.section == section_id or target.kind in ("place", "train")
    if dragged == target or section_id not in situation.network.sections or not ours:
        return None
    menu = Offering(situation, section_id)
    if train := menu.train_of(dragged):
        _train(menu, train, target)
    elif token := menu.section.token(dragged.token):
        target = _as_meant(menu.section, token, target)
        wizards_of(menu.section).drop(menu, dragged, target)
        (_token_on_a_train if target.kind == "train" else _token_on_the_ground)(menu, token, target)
    elif not dragged.token:
        wizards_of(menu.section).drop(menu, dragged, target)
    return menu.offers[0] if menu.offers else None


def _with_the_siding(situation: Situation, target: DiagramElement) -> str:
    sections = situation.network.sections.values() if target.kind == "place" else ()
    return next((each.id for each in sections if target.id in each.sidings), "")


def _train(menu: Offering, train: Train, target: DiagramElement) -> None:
    section, wizards = menu.section, wizards_of(menu.section)
    movement, at_a_place = section.movement(train.id), target.kind in ("place", "tray")
    # A train inside stands for its section, which it may all but cover.
    standing = not target.section or menu.situation.state.last_known(target.id).at
    if target.kind == "train" and standing:
        return
    if section.stray(train.id):
        if at_a_place:
            menu.add("Arrive", arrivals.arrive, train=train.id, at=target.id)
    elif movement is None:
        origin = _origin_of(menu, train)
        bound = {"to": target.id} if target.id in section.layout.sidings else {}
        authority = wizards.authority_from(section, origin)
        menu.authorise(wizards.authorise, train.id, origin, authority, **bound)
    elif not movement.departed:
        if target.kind != "place":
            menu.add("Depart", movements.set_off, train=train.id)
    elif at_a_place:
        alone = arrivals.arrive_front if movement.divided else arrivals.arrive
        arrival = arrivals.recover if movement.assisting else alone
        menu.add("Arrive", arrival, train=train.id, at=target.id)
    elif target.kind == "site":
        menu.add("Pass", boundaries.pass_complete, train=train.id, site=target.id)


def _origin_of(menu: Offering, train: Train) -> str:
    """A train that stands elsewhere is left for the rules to refuse."""
    return train.at if train.at in menu.section.layout.stops else menu.section.layout.ends[0]


def _as_meant(section: SectionView, token: Token, target: DiagramElement) -> DiagramElement:
    """Dropping one token on another that is somewhere else asks for it to be taken there."""
    other = section.token(target.token)
    if other and other.place in section.layout.stops and token.place not in ("", other.place):
        return DiagramElement("place", "", other.place)
    return target


def _token_on_a_train(menu: Offering, token: Token, target: DiagramElement) -> None:
    if token.item == STAFF and (train := menu.train_of(target)):
        authorise, origin = wizards_of(menu.section).authorise, _origin_of(menu, train)
        menu.authorise(authorise, train.id, origin, Authority.STAFF, next="opposing")


def _token_on_the_ground(menu: Offering, token: Token, target: DiagramElement) -> None:
    other = menu.section.token(target.token)
    place = other.place if other else target.id if target.kind in ("place", "tray", "lock") else ""
    if token.whereabouts is Whereabouts.LOST:
        if place in menu.section.layout.stops:
            menu.add("Found", trouble.find, item=token.item, at=place)
    elif token.bound_for:
        if place == token.bound_for:
            menu.add("Receive", tokens.receive, item=token.item)
    else:
        if menu.section.book.has_halves:
            _handling_halves(menu, token, target, place)
        if place and place != token.place:
            menu.add("By road", tokens.send, item=token.item, to=place)


def _handling_halves(menu: Offering, token: Token, target: DiagramElement, place: str) -> None:
    home = home_of(token.item)
    locked_in = token.whereabouts is Whereabouts.IN_LOCK
    if home and menu.section.token(target.token):
        menu.add("Join", tokens.join, at=place or token.place)
    elif locked_in and (target.kind == "section" or place == home):
        if target.kind != "lock":
            menu.add("Take out", tokens.withdraw_half, at=home)
    elif target.kind == "lock" and home:
        menu.add("Put back", tokens.replace_half, at=place, item=token.item)
    elif target.kind == "lock":
        menu.add("Separate", tokens.separate, at=place)


def sending_by_road(situation: Situation, due: Due, section_id: str) -> Offer | None:
    """What the banner's reminder for a section asks for, if it has one."""
    if (journey := due.cars_to_send(situation).get(section_id)) is None:
        return None
    token = DiagramElement("token", section_id, journey.items[0])
    return offer_for_drop(situation, token, DiagramElement("place", "", journey.to))
