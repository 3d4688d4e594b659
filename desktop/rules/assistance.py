"""A failed train, and the one movement that may go in after it (G11)."""

from desktop.railway.network import Rulebook
from desktop.rules import actions as act
from desktop.rules import events as ev
from desktop.rules.book import Decision, Handlers
from desktop.rules.guards import movement_of, occupant_remedy, require_end, require_no_stray
from desktop.rules.movements import bring_out, outdate_unused, require_departed
from desktop.rules.refusal import Refusal
from desktop.rules.state import Movement, Stray
from desktop.rules.view import SectionView


def fail(section: SectionView, report: act.Fail) -> Decision:
    train = section.stray(report.train) or movement_of(section, report.train)
    if isinstance(train, Movement):
        require_departed(train)
    require_fresh_failure(train, report)
    yield ev.TrainFailed(train.train, report.divided)
    yield from outdate_unused(section, f"{train.train} has failed in the section since")
    if report.divided:
        yield from speak_directly(section, "a train has divided")


def plan_assistance(section: SectionView, order: act.Authorise) -> str:
    """Check that an assistant may enter, and name the failed train that it goes to."""
    require_end(section, order.origin)
    require_end(section, order.to)
    require_no_stray(section, unless_failed=True)
    casualty = _casualty(section, order.assisting)
    require_no_other_assistant(section)
    require_way_clear(section, casualty, order.origin)
    return casualty


def recover(section: SectionView, report: act.Recover) -> Decision:
    assistant = movement_of(section, report.train)
    require_working_assistant(assistant)
    require_departed(assistant)
    require_end(section, report.at)
    require_way_clear(section, assistant.assisting, report.at)
    require_known_way_out(section, assistant, report.at)
    party = [assistant.assisting, *(m.train for m in section.assistants_of(assistant.assisting))]
    for train in party:
        yield from bring_out(section, train, report.at)
    yield from speak_directly(section, "a failed train has been recovered")


def speak_directly(section: SectionView, why: str) -> Decision:
    """T5: after trouble on a staff-and-ticket line, the shunter may not relay the next order."""
    if section.plan.rulebook is Rulebook.STAFF_AND_TICKET:
        yield ev.DirectSpeechRequired(why)


def _casualty(section: SectionView, named: str) -> str:
    """A failed train and its failed assistant count as one, known by the first one's name."""
    if (helper := section.movement(named)) and helper.failed and helper.assisting:
        return helper.assisting
    failed = [each.train for each in section.casualties]
    if named in failed or (not named and len(failed) == 1):
        return named or failed[0]
    message = f"{named} has not been reported failed." if named else "Name the failed train."
    raise Refusal("G11", message, "Only a train that has failed in this section is assisted.")


def require_no_failed_train(section: SectionView) -> None:
    for casualty in section.casualties:
        message = f"{casualty.train} has failed in the section."
        raise Refusal("G11", message, "Only an assisting train may enter until it is out.")


def require_fresh_failure(train: Movement | Stray, report: act.Fail) -> None:
    if train.divided or (train.failed and not report.divided):
        state = "divided" if train.divided else "failed"
        raise Refusal("G11", f"{train.train} has already been reported {state}.")


def require_no_other_assistant(section: SectionView) -> None:
    for other in section.now.movements:
        if other.assisting and not other.failed:
            message = f"{other.train} is already authorised to assist {other.assisting}."
            raise Refusal("G11", message, "Only one assisting train may move in the section.")


def require_working_assistant(movement: Movement) -> None:
    if not movement.assisting:
        message = f"{movement.train} is not an assisting train."
        raise Refusal("G11", message, "A recovery is recorded under the assistant’s number.")
    if movement.failed:
        message = f"{movement.train} has failed too."
        raise Refusal("G11", message, "Send another train to assist them both.")


def require_way_clear(section: SectionView, casualty: str, end: str) -> None:
    running = section.running
    if failed := section.movement(casualty):
        index = running.index(failed)
        between = running[index + 1 :] if end == section.entry_of(failed) else running[:index]
    else:
        # Nobody knows where a stray stands, so anything still moving may be in the way.
        between = [each for each in running if not each.failed]
    for other in between:
        message = f"{other.train} is between {section.name(end)} and {casualty}."
        raise Refusal("G11", message, f"Use the other end. {occupant_remedy(other)}")


def require_known_way_out(section: SectionView, assistant: Movement, end: str) -> None:
    """Where a stray is one of two trains at a stand, nobody knows which is in whose way."""
    others = [each.train for each in section.casualties if each.train != assistant.assisting]
    if section.now.strays and others and end != assistant.origin:
        message = f"{others[0]} may be between {assistant.assisting} and {section.name(end)}."
        raise Refusal("G11", message, f"Bring them back to {section.name(assistant.origin)}.")


HANDLERS: Handlers = {act.Fail: fail, act.Recover: recover}
