"""Working by pilot, in the books that have it: a person takes the place of the staff (T4)."""

from desktop.rules import actions as act
from desktop.rules import events as ev
from desktop.rules.book import Decision, Grant, Handlers
from desktop.rules.common.guards import require_clear, require_named, require_no_possession
from desktop.rules.refusal import Refusal
from desktop.rules.view import SectionView


def with_pilot(section: SectionView, _: act.Authorise) -> Grant:
    require_pilot(section)
    return Grant()


def appoint_pilot(section: SectionView, order: act.AppointPilot) -> Decision:
    require_no_possession(section)
    require_no_pilot(section)
    require_clear(section, "T4", besides=[_where_a_train_waits(section)])
    require_named(order.name, "pilot")
    yield ev.PilotAppointed(order.name)


def withdraw_pilot(section: SectionView, _: act.WithdrawPilot) -> Decision:
    require_pilot(section)
    require_clear(section, "T4")
    yield ev.PilotWithdrawn()


def _where_a_train_waits(section: SectionView) -> str:
    """L2: with its staff lost, a pilot is the way out for a train at a closed station."""
    return next((each.at for each in section.at_closed_stations), "")


def require_pilot(section: SectionView) -> None:
    if not section.current.pilot:
        raise Refusal("T4", "No pilot has been appointed.")


def require_no_pilot(section: SectionView) -> None:
    if pilot := section.current.pilot:
        message = f"{pilot} is the pilot, and the only authority for the section."
        raise Refusal("T4", message, "Send the train with the pilot, or withdraw the pilot.")


HANDLERS: Handlers = {act.AppointPilot: appoint_pilot, act.WithdrawPilot: withdraw_pilot}
