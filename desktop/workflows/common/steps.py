"""The steps that a book need not word for itself."""

from collections.abc import Iterator

from desktop.rules import actions as act
from desktop.rules.common.briefing import briefing
from desktop.rules.state import Authority, Movement
from desktop.rules.view import SectionView
from desktop.rules.words import listed
from desktop.workflows.procedure import Check


def ends_as_authorised(section: SectionView, report: act.Arrive) -> bool:
    """The books' steps for an arrival are written for a whole train at the end of its journey."""
    movement = section.movement(report.train)
    if movement is None or movement.assistant or report.portion:
        return False
    return movement.origin != movement.destination == (report.at or movement.bound_for)


def shared_steps(section: SectionView, action: act.Action) -> Iterator[Check]:
    words = section.words
    match action:
        case act.ReadBack() | act.Restrain():
            yield Check(words.driver, "Has read back every detail correctly.", name="correct")
        case act.Cancel():
            yield Check(
                words.driver,
                f"{action.train} has acknowledged, will not move, "
                "and has handed back any token or form.",
                name="acknowledged",
            )
        case act.Recover() | act.Arrive():
            yield from _coming_out(section, action)
        case act.Authorise(authority=Authority.ASSIST):
            yield from _assisting(section, action)
        case act.Authorise(authority=Authority.POSSESSION):
            yield Check(
                "Possession holder", f"Has agreed to {action.train or 'the train'} entering."
            )
        case act.Authorise(authority=Authority.SPECIAL):
            yield Check(
                words.controller,
                "Both ends know of the special arrangements, and will let nothing else in.",
            )
        case act.Authorise(authority=Authority.SIGNAL):
            entry = action.origin
            at_an_end = entry in section.plan.ends
            signal = (
                f"Signal {section.plan.end(entry).signal}" if at_an_end else "The siding’s release"
            )
            yield Check(words.controller, f"{signal} shows Proceed.", name="signal-at-proceed")
        case act.Proceed() | act.Pass() if not section.plan.post_site(action.at):
            if action.at_stop:
                yield Check(
                    words.controller,
                    f"The crew has a separate authority to pass {section.name(action.at)} at Stop.",
                    section.book.clauses.passing_at_stop,
                )
            if isinstance(action, act.Pass):
                yield Check(
                    words.driver,
                    f"The whole of {action.train} is beyond the signal.",
                    name="complete",
                )


def _coming_out(section: SectionView, report: act.Arrive | act.Recover) -> Iterator[Check]:
    driver, train = section.words.driver, report.train
    if isinstance(report, act.Recover):
        party = listed([train, *(report.bringing or ())])
        yield Check(driver, f"Every vehicle of {party} is out of the section.", name="complete")
    elif report.portion:
        yield Check(driver, f"The front portion of {train} is clear of the section.")
    elif not ends_as_authorised(section, report):
        yield Check(driver, f"{train} is clear of the section, and complete.", name="complete")
    if any(
        report.at in plan.sidings for plan in section.state.network.sections_at.get(report.at, ())
    ):
        locked = (
            f"Is in clear in {section.name(report.at)}, with the points locked for the main line."
        )
        yield Check(driver, locked, name="in-clear")


def _assisting(section: SectionView, order: act.Authorise) -> Iterator[Check]:
    controller, casualty = section.words.controller, section.occupant(order.assisting)
    held = (
        f"The driver of {order.assisting or 'the failed train'} has secured it, and will not move."
    )
    if casualty and casualty.rear_of:
        held = f"The rear portion of {casualty.rear_of} is secured, and will not move."
    yield Check(controller, held, name="failed-train-held")
    if order.origin in section.plan.stops:
        way_out = order.to or order.origin
        journey = Movement(order.train, order.origin, way_out, order.authority, (), order.assisting)
        if posts := briefing(section, journey).posts:
            where = listed([section.name(post.site) for post in posts])
            yield Check(controller, f"The Handsignaller at {where} expects it.")
