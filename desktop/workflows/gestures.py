"""What dropping one thing on another means. A drop only ever opens a wizard."""

from desktop.desk.picture.marks import Thing
from desktop.desk.situation import Situation
from desktop.rules.state import STAFF, Token, Whereabouts, home_of
from desktop.workflows import arrivals, block_posts, boundaries, movements, tokens, trouble
from desktop.workflows.offers import MANUALS
from desktop.workflows.procedure import Offer, Offering
from desktop.workflows.shared_offers import authority_from


def offer_for_drop(situation: Situation, dragged: Thing, target: Thing) -> Offer | None:
    """Nothing if the gesture has no meaning. One that has may still be refused."""
    section_id = dragged.section or target.section
    if dragged == target or section_id not in situation.network.sections:
        return None
    menu = Offering(situation, section_id)
    ours = target.section == section_id or target.kind in ("place", "train")
    if dragged.kind == "train":
        _train(menu, dragged.id, target, ours=ours)
    elif ours and dragged.kind == "token" and (token := menu.section.token(dragged.id)):
        MANUALS[menu.section.plan.rulebook].drop_token(menu, token.item, target)
        _token(menu, token, target)
    elif (
        ours
        and dragged.kind == "spare-post"
        and target.kind == "site"
        and menu.section.plan.post_site(target.id)
    ):
        menu.add("Establish", block_posts.establish_post, site=target.id)
    elif ours and dragged.kind == "site" and target.kind in ("spare-post", "place", "tray"):
        menu.add("Remove", block_posts.remove_post, site=dragged.id)
    return menu.offers[0] if menu.offers else None


def _train(menu: Offering, train: str, target: Thing, *, ours: bool) -> None:
    section, known = menu.section, menu.situation.state.trains.get(train)
    movement = section.movement(train)
    at_a_place = target.kind in ("place", "tray")
    # A train inside stands for its section, which it may all but cover.
    inside = (
        target.kind == "train"
        and target.section
        and not menu.situation.state.last_known(target.id).at
    )
    if known is None or not ours or (target.kind == "train" and not inside):
        return
    if section.stray(train):
        if at_a_place:
            menu.add("Arrive", arrivals.arrive, train=train, at=target.id)
    elif movement is None:
        origin = known.at if known.at in section.plan.stops else section.plan.ends[0]
        authorise = MANUALS[section.plan.rulebook].authorise
        menu.add(
            "Authorise",
            authorise,
            origin=origin,
            authority=authority_from(MANUALS[section.plan.rulebook], section, origin),
            train=train,
        )
    elif not movement.departed:
        if target.kind != "place":
            menu.add("Depart", movements.set_off, train=train)
    elif at_a_place:
        menu.add(
            "Arrive",
            arrivals.recover
            if movement.assisting
            else arrivals.arrive_front
            if movement.divided
            else arrivals.arrive,
            train=train,
            at=target.id,
        )
    elif target.kind == "site":
        menu.add("Pass", boundaries.pass_complete, train=train, site=target.id)


def _token(menu: Offering, token: Token, target: Thing) -> None:
    section, item, home = menu.section, token.item, home_of(token.item)
    other = section.token(target.id) if target.kind == "token" else None
    place = other.place if other else target.id if target.kind in ("place", "tray", "lock") else ""
    if target.kind == "train":
        train = menu.situation.state.trains.get(target.id)
        if item == STAFF and train:
            origin = train.at if train.at in section.plan.stops else section.plan.ends[0]
            authorise = MANUALS[section.plan.rulebook].authorise
            menu.add(
                "With a train",
                authorise,
                origin=origin,
                authority="staff",
                train=train.id,
                next="opposing",
            )
    elif token.whereabouts is Whereabouts.LOST:
        if place in section.plan.stops:
            menu.add("Found", trouble.find, item=item, at=place)
    elif token.bound_for:
        if place == token.bound_for:
            menu.add("Receive", tokens.receive, item=item)
    elif other and home:
        menu.add("Join", tokens.join, at=place or token.place)
    elif (
        token.whereabouts is Whereabouts.IN_LOCK
        and home
        and (target.kind == "section" or place == home)
    ):
        if target.kind != "lock":
            menu.add("Take out", tokens.withdraw_half, at=home)
    elif target.kind == "lock" and section.words.half:
        if home:
            menu.add("Put back", tokens.replace_half, at=place, item=item)
        else:
            menu.add("Separate", tokens.separate, at=place)
    elif place and place != token.place:
        menu.add("By road", tokens.send, item=item, to=place)
