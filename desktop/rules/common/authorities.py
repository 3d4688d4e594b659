"""Letting a train into a section: the conditions that hold in every book (G1 to G4)."""

from msgspec.structs import replace

from desktop.rules import events as ev
from desktop.rules.actions import Authorise
from desktop.rules.book import Book, Decision, Grant
from desktop.rules.common.assistance import confirm_held, plan_assistance, require_no_failed_train
from desktop.rules.common.closed_stations import (
    require_none_at_closed_stations,
    require_not_at_closed_station,
)
from desktop.rules.common.conditions import must_be_read_back
from desktop.rules.common.guards import (
    occupant_remedy,
    occupant_sentence,
    require_clear,
    require_line_open,
    require_no_possession,
    require_no_stray,
    require_stop,
    require_train_not_in_doubt,
)
from desktop.rules.common.positions import in_path_of
from desktop.rules.common.returns import require_authority_to_return, require_nothing_coming_back
from desktop.rules.common.trains import require_free
from desktop.rules.refusal import Refusal
from desktop.rules.state import Authority, FormKind, Movement, Token, Whereabouts
from desktop.rules.view import SectionView
from desktop.rules.words import capitalised


def authorise(
    section: SectionView, order: Authorise, book: Book, *, printed: bool = True
) -> Decision:
    """Unless it is `printed` by control, no warning of our own goes with it."""
    require_stop(section, order.origin)
    require_train_not_in_doubt(section, order.train)
    require_free(section, order.train)
    require_standing_at_entry(section, order)
    if order.train not in section.state.trains:
        require_not_at_closed_station(section, order.origin, "No train is put on the board")
    order = replace(order, to=_destination(section, order))
    require_stop(section, order.to)
    require_right_markings(section, order)

    assisting, grant = "", Grant()
    if order.authority is Authority.ASSIST:
        assisting, grant = plan_assistance(section, order), Grant(forms=(FormKind.ASSISTANCE,))
        require_none_at_closed_stations(section, besides=[order.origin])
        book.vet(section, order)
    else:
        grant = _ordinary_grant(section, order, book)
    require_may_carry(section, order, grant)

    # C2: every authority's own forms have room for the conditions.
    warning = (FormKind.CONDITIONS_WARNING,) if printed and section.current.conditions else ()
    unwritten = printed and order.authority is Authority.SPECIAL
    our_own = (FormKind.SPECIAL_AUTHORITY, *warning) if unwritten else warning
    forms = tuple(section.next_form(kind) for kind in grant.forms or our_own)
    yield ev.TrainPlaced(order.train, order.origin, order.driver, order.phone)
    movement = Movement(order.train, order.origin, order.to, order.authority, forms, assisting)
    if movement.assistant:
        movement = replace(
            movement, relies_on=tuple(t.train for t in in_path_of(section, movement))
        )
    yield ev.MovementAuthorised(movement)
    unusual = order.caution or order.facing_points or order.instructions
    if not movement.spoken and (unusual or must_be_read_back(section)):
        yield ev.ReadBackRequired(order.train)
    if movement.there_and_back:
        yield ev.WholeSectionHeld(order.train)
    yield from confirm_held(section, assisting)
    for item in grant.tokens:
        yield ev.TokenMoved(Token(item, Whereabouts.WITH_TRAIN, train=order.train))
    yield from map(ev.FormIssued, forms)


def _ordinary_grant(section: SectionView, order: Authorise, book: Book) -> Grant:
    conditions = book.authorities.get(order.authority)
    if conditions is None:
        raise Refusal("G0", f'{section.words.book} has no authority called "{order.authority}".')
    require_no_stray(section)
    require_no_failed_train(section)
    if order.authority is not Authority.POSSESSION:
        require_no_possession(section)
    require_line_open(section, order.authority)
    require_nothing_coming_back(section)
    if order.to == order.origin:
        require_authority_to_return(order)
        require_clear(section, "G17", besides=[order.origin])
    require_no_opposing_movement(section, order)
    book.vet(section, order)
    require_first_block_clear(section)
    require_no_special_movement(section)
    return conditions(section, order)


def _destination(section: SectionView, order: Authorise) -> str:
    if not order.to and order.origin not in section.layout.ends:
        rule = "K7" if order.origin in section.layout.sidings else "L2"
        message = f"Say which way {order.train} is to go from {section.name(order.origin)}."
        raise Refusal(rule, message)
    if order.authority is Authority.ASSIST:
        return order.to or order.origin
    return order.to or section.layout.other_end(order.origin)


def require_standing_at_entry(section: SectionView, order: Authorise) -> None:
    train = section.state.trains.get(order.train)
    if train and train.at != order.origin:
        raise Refusal(
            "G1",
            f"{train.id} stands at {section.name(train.at)}, not {section.name(order.origin)}.",
            "Check the train’s number, or record where it really is.",
        )


def require_right_markings(section: SectionView, order: Authorise) -> None:
    first, second = section.layout.ends
    if order.marked in ("", f"{first}-{second}", f"{second}-{first}"):
        return
    other = section.state.network.layout(order.marked)
    marked = other.title if other else order.marked
    raise Refusal(
        "G4",
        f"The token is marked {marked}, not {section.layout.title}.",
        "Take it back from the driver and find this section’s own.",
    )


def require_no_opposing_movement(section: SectionView, order: Authorise) -> None:
    entry = section.entry_for(order.origin, order.to)
    for other in section.current.movements:
        if section.entry_of(other) != entry:
            meeting = capitalised(order.train) if " " in order.train else order.train
            message = f"{occupant_sentence(section, other)} {meeting} would meet it head-on."
            raise Refusal("G2", message, occupant_remedy(other))


def require_first_block_clear(section: SectionView) -> None:
    for other in section.current.movements:
        if other.rear == 0:
            remedy = occupant_remedy(other)
            if other.departed and (boundary := section.next_boundary(other)):
                remedy = f"Wait until it is reported complete beyond {section.name(boundary)}."
            message = f"The first block is not clear: {occupant_sentence(section, other)}"
            raise Refusal("G3", message, remedy)


def require_no_special_movement(section: SectionView) -> None:
    for other in section.current.movements:
        if other.authority is Authority.SPECIAL:
            message = f"{other.train} is running under special arrangements, and must be alone."
            raise Refusal("G14", message, occupant_remedy(other))


def require_may_carry(section: SectionView, order: Authorise, grant: Grant) -> None:
    if order.carry and order.carry not in grant.tokens:
        item = section.token_name(order.carry)
        raise Refusal("G4", f"{order.train} cannot carry {item} on this kind of authority.")
