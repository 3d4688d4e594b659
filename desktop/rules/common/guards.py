"""Conditions that more than one rule depends on.

A guard is a function named `require_...` that returns nothing or raises a `Refusal`. The proof
finds guards by that name, and disables each in turn to show that it is needed.
"""

import math
import re
from calendar import monthrange
from collections.abc import Container

from desktop.railway.tokens import TokenId
from desktop.rules.common.closed_stations import require_none_at_closed_stations
from desktop.rules.refusal import Refusal
from desktop.rules.state import Authority, Movement, Occupant, Token, Whereabouts, Working
from desktop.rules.view import SectionView
from desktop.rules.words import condition_name, form_name

_DATE_AND_TIME = (
    r"([12][0-9]{3})-(0[1-9]|1[0-2])-(0[1-9]|[12][0-9]|3[01])"
    r"[ T]([01][0-9]|2[0-3]):[0-5][0-9](:[0-5][0-9])?"
)
_TIME_OF_DAY = r"([01]?[0-9]|2[0-3]):[0-5][0-9]"


def token_of(section: SectionView, item: TokenId, rule: str) -> Token:
    if token := section.token(item):
        return token
    raise Refusal(rule, section.token_sentence(item))


def movement_of(section: SectionView, train: str) -> Movement:
    if movement := section.movement(train):
        return movement
    if section.stray(train):
        message = f"{train} is, or may be, in the section without authority."
        raise Refusal("G10", message, "Report it when it has arrived complete.")
    if rear := section.rear_of(train):
        message = f"The front of {train} is out. What is left is known as {rear.train}."
        raise Refusal(
            "G11", message, "Send assistance to it, or report that there is no such part."
        )
    raise Refusal("G0", f"{train} has no authority for {section.layout.title}.")


def occupant_of(section: SectionView, train: str) -> Occupant:
    return section.stray(train) or movement_of(section, train)


def sections_holding(section: SectionView, train: str) -> list[SectionView]:
    """This section and, for a stray in it, every other that it may be in."""
    others = section.state.astray_in(train) if section.stray(train) else []
    return [section.neighbour(each) for each in dict.fromkeys([section.layout.id, *others])]


def blocked_for(section: SectionView) -> str:
    reasons = (reason.rstrip(".") for reason in section.current.blocked if reason)
    return "; ".join(reasons) or "no reason has been given yet"


def nothing_may_pass(section: SectionView) -> str:
    """G16: the sentence for a worksite or restriction that stops every train, if there is one."""
    for each in section.current.on_the_line:
        if each.blocks_the_line:
            name, speed = condition_name(each.danger), section.speed(0)
            return f"Nothing may pass {name}, whose speed is {speed}."
    return ""


def working_name(section: SectionView) -> str:
    return {
        Working.NORMAL: "normal working",
        Working.ONE_WAY: f"one-way pilot staff working from {section.name(section.current.entry)}",
        Working.TWO_WAY: "two-way pilot staff working",
        Working.ENDING: "pilot staff working, which is being ended",
        Working.MANUAL_BLOCK: f"manual block working from {section.name(section.current.entry)}",
        Working.PILOT_KEY: "Pilot Key Working",
    }[section.current.working]


def occupant_sentence(section: SectionView, movement: Movement) -> str:
    origin = section.name(movement.origin)
    if movement.departed:
        return f"{movement.train} is in the section from {origin}."
    return f"{movement.train} holds an authority to enter from {origin}."


def occupant_remedy(movement: Movement) -> str:
    if movement.failed:
        return f"{movement.train} has failed, and must be brought out first."
    if movement.departed:
        return f"Wait until {movement.train} is reported arrived complete."
    return f"Let {movement.train} run through, or cancel its authority."


def require_end(section: SectionView, place: str) -> None:
    if place not in section.layout.ends:
        raise Refusal("G0", f"{section.name(place)} is not an end of {section.layout.title}.")


def require_stop(section: SectionView, place: str) -> None:
    if place not in section.layout.stops:
        message = f"{section.name(place)} is not a stopping place in {section.layout.title}."
        raise Refusal("G0", message)


def require_working(
    section: SectionView, allowed: tuple[Working, ...], rule: str, remedy: str
) -> None:
    if section.current.working not in allowed:
        raise Refusal(rule, f"The section is in {working_name(section)}.", remedy)


def require_no_stray(section: SectionView, besides: Container[str] = ()) -> None:
    for stray in section.current.strays:
        if stray.stood_at and stray.train not in besides:
            message = (
                f"{stray.train} has failed at {section.name(stray.stood_at)}, which is closed."
            )
            raise Refusal("L2", message, "Only an assisting train may enter until it is out.")
        if stray.train not in besides:
            raise Refusal(
                "G10",
                f"{stray.train} is, or may be, in the section without authority.",
                f"Find {stray.train}, and report it arrived complete, or failed.",
            )


def require_no_doubt(section: SectionView) -> None:
    for doubt in section.current.doubts:
        message = f"{section.layout.title} is in doubt. {doubt.reason}"
        raise Refusal("D2", message, "Take stock of the section first.")


def require_train_not_in_doubt(section: SectionView, train: str) -> None:
    for there in map(section.neighbour, section.state.doubting(train)):
        message = f"{train} is in doubt: it may be in {there.layout.title}."
        raise Refusal("D2", message, "Take stock of that section first.")


def require_clear(section: SectionView, rule: str, besides: Container[str] = ()) -> None:
    """Trains that stand at the closed stations `besides` do not count."""
    require_no_doubt(section)
    for stray in section.current.strays:
        message = f"The section is not clear: {stray.train} may be in it without authority."
        raise Refusal(rule, message, f"Report {stray.train} arrived complete, or recovered.")
    for movement in section.current.movements:
        message = f"The section is not clear: {occupant_sentence(section, movement)}"
        raise Refusal(rule, message, occupant_remedy(movement))
    require_none_at_closed_stations(section, besides)


def require_line_open(section: SectionView, authority: Authority) -> None:
    if authority in (Authority.ASSIST, Authority.POSSESSION):
        return
    if section.current.blocked:
        message = f"The line is blocked: {blocked_for(section)}."
        raise Refusal("G16", message, "Unblock it once it has been reported safe.")
    if message := nothing_may_pass(section):
        raise Refusal("G16", message, "Remove that once the line is fit for trains.")


def require_departed(movement: Movement) -> None:
    if not movement.departed:
        raise Refusal("G9", f"{movement.train} has not departed.", "Record its departure first.")


def require_unrestrained(section: SectionView, train: str) -> None:
    if restraint := section.state.last_known(train).restraint:
        message = f"{train} is held by {form_name(restraint)}."
        raise Refusal("G7", message, "Lift the restraint first.")


def require_not_assisting(movement: Movement) -> None:
    if movement.assistant:
        message = f"{movement.train} is an assisting train, and runs at caution throughout."
        raise Refusal("G11", message, "Record it when it is out of the section.")


def require_whole(train: Occupant) -> None:
    if train.rear_of and isinstance(train, Movement):
        message = f"{train.train} is a rear portion, and cannot move by itself."
        raise Refusal("G11", message, "Send assistance to it.")
    if train.divided:
        remedy = "Report it recoupled or found whole, report its front portion, or assist it."
        raise Refusal("G11", f"{train.train} has been reported divided.", remedy)


def require_no_assistant(section: SectionView, train: str) -> None:
    for each in sections_holding(section, train):
        for assistant in each.assistants_of(train):
            message = f"{assistant.train} is authorised to assist {train}."
            remedy = f"Recover them together, or get {assistant.train} out of the section first."
            raise Refusal("G11", message, remedy)


def require_no_possession(section: SectionView) -> None:
    if holder := section.current.possession:
        message = f"The section is under possession, held by {holder}."
        raise Refusal("G13", message, "The possession must be given up first.")


def require_not_worked_round(section: SectionView, train: str) -> None:
    if section.current.possession and (inside := section.occupant(train)) and inside.in_possession:
        message = f"The people of {section.current.possession} are working round {train}."
        raise Refusal("C3", message, "The possession must be given up before it moves.")


def require_no_post(section: SectionView, rule: str) -> None:
    for site in (*(post.site for post in section.current.posts), *section.current.posts_awaited):
        message = f"Block post {section.name(site)} is still in place, or being set up."
        raise Refusal(rule, message, "Remove it first.")


def require_no_unused_ticket(section: SectionView) -> None:
    for movement in section.current.movements:
        if movement.authority is Authority.TICKET and not movement.departed:
            raise Refusal(
                "G5",
                f"{movement.train} has not yet left on {section.authority_name(movement)}.",
                f"Wait until {movement.train} has departed, or cancel its authority.",
            )


def require_lying_at(section: SectionView, item: TokenId, place: str, rule: str) -> None:
    if not section.lies_at(item, place):
        remedy = f"It must be in hand at {section.name(place)}."
        if place in section.layout.closed:
            remedy += " Send it there with a train, or by road."
        raise Refusal(rule, section.token_sentence(item), remedy)


def require_token_is(
    section: SectionView, item: TokenId, whereabouts: Whereabouts, rule: str, remedy: str = ""
) -> None:
    if not section.token_is(item, whereabouts):
        raise Refusal(rule, section.token_sentence(item), remedy)


def require_approval(section: SectionView, approved_by: str, rule: str) -> None:
    if not approved_by.strip():
        message = f"This needs the approval of the {section.words.manager}."
        raise Refusal(rule, message, "Get it, and record who gave it.")


def require_time_of_day(text: str) -> None:
    if not re.fullmatch(_TIME_OF_DAY, text):
        raise Refusal("G0", f"“{text}” is not a time.", "Give it as HH:MM, on the 24-hour clock.")


def require_in_section(section: SectionView, km: float) -> None:
    layout = section.layout
    if not layout.covers(km):
        limits = " and ".join(map(layout.distance_of, layout.ends))
        raise Refusal(
            "G0", f"{section.distance(km)} is not in the section, which lies between {limits}."
        )


def require_speed(section: SectionView, speed: float) -> None:
    if not (math.isfinite(speed) and speed >= 0):
        raise Refusal("G0", f"{section.speed(speed)} is not a speed that a train can keep to.")


def require_finish(text: str) -> None:
    dated = re.fullmatch(_DATE_AND_TIME, text)
    real = dated and int(dated[3]) <= monthrange(int(dated[1]), int(dated[2]))[1]
    if not (real or re.fullmatch(_TIME_OF_DAY, text)):
        remedy = "Give it as HH:MM, on the 24-hour clock, or with a date, as 2026-03-02 14:30."
        raise Refusal("G0", f"“{text}” is not a time to finish.", remedy)


def require_named(name: str, what: str) -> None:
    if not name.strip():
        raise Refusal("G0", f"The {what} has not been named.")
