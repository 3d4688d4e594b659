"""The steps that a book need not word for itself."""

from collections.abc import Iterator

from desktop.desk.wording import conditions
from desktop.rules import actions as act
from desktop.rules.actions import train_of
from desktop.rules.common.briefing import briefing
from desktop.rules.state import Authority, Movement
from desktop.rules.view import SectionView
from desktop.rules.words import capitalised, listed
from desktop.workflows.checks import Check
from desktop.workflows.common import questions
from desktop.workflows.common.warnings import news_read_back


def ends_as_authorised(section: SectionView, report: act.Arrive) -> bool:
    """The books' steps for an arrival are written for a whole train at the end of its journey."""
    movement = section.movement(report.train)
    if movement is None or movement.assistant or report.portion:
        return False
    return movement.origin != movement.destination == (report.at or movement.bound_for)


def shared_steps(section: SectionView, action: act.Action, *, asked: bool) -> Iterator[Check]:
    """`asked` is whether the book's own steps put a question about the action."""
    words, train = section.words, train_of(action)
    if isinstance(action, (act.Warn, act.Proceed, act.LiftRestraint)):
        yield from news_read_back(section, train)
    match action:
        case act.ReadBack() if movement := section.movement(train):
            check = reading_back(section).asking(questions.limits_read_back(section, movement))
            from_paper = "Has read back what was asked, correctly, and says it was from the form."
            yield check._replace(text=from_paper) if movement.forms else check
            yield from conditions_repeated(section, movement)
        case act.Restrain():
            question = questions.repeated("What must you do?", f"{train} is not to move")
            yield reading_back(section).asking(question)
        case act.Cancel():
            yield Check(words.driver, "Hand back any token or form.")
            question = questions.either(
                f"Where is {train}, and what will it do?",
                "The driver says that it stands, and will not move",
                "It has already gone",
                "Its authority cannot be taken back.",
            )
            yield Check(
                words.driver, f"{train} has acknowledged, and will not move.", name="acknowledged"
            ).asking(question)
        case act.Recover() | act.Arrive():
            yield from _coming_out(section, action, asked=asked)
        case act.Depart() | act.ReportDeparture():
            movement = section.movement(train)
            if (act.origin_of(action) or (movement and movement.origin)) in section.layout.sidings:
                yield Check(
                    words.driver, "Set the points for the main line behind you, and lock them."
                )
            if isinstance(action, act.Depart) and not asked:
                yield entering(section, train)
        case act.Authorise():
            yield from _authorising(section, action)
        case act.Proceed() | act.Pass() if not section.layout.post_site(action.at):
            if action.at_stop:
                text = (
                    f"Give the crew a separate authority to pass {section.name(action.at)} at Stop."
                )
                yield Check(words.controller, text, section.book.clauses.passing_at_stop)
            if isinstance(action, act.Pass):
                whole = Check(
                    words.driver, f"The whole of {train} is beyond the signal.", name="complete"
                )
                yield whole.asking(questions.train_complete(section, train, "is beyond the signal"))


def reading_back(section: SectionView) -> Check:
    return Check(section.words.driver, "Has read back what was asked, correctly.", name="correct")


def conditions_repeated(section: SectionView, movement: Movement) -> list[Check]:
    brief = briefing(section, movement)
    return [
        Check(
            section.words.driver, f"Has repeated: {conditions.sentence(section, each, brief.start)}"
        ).asking(questions.condition_read_back(section, brief, index))
        for index, each in enumerate(brief.conditions)
    ]


def entering(section: SectionView, train: str, clause: str = "") -> Check:
    entered = Check(section.words.driver, f"{train} has entered the section.", clause)
    return entered.asking(questions.which_train(section, train, "has entered the section"))


def _coming_out(
    section: SectionView, report: act.Arrive | act.Recover, *, asked: bool
) -> Iterator[Check]:
    driver, train = section.words.driver, report.train
    if isinstance(report, act.Recover):
        party = listed([train, *(report.bringing or ())])
        question = questions.either(
            "What has come out?",
            f"Every vehicle of {party}",
            "Some vehicles are still inside",
            "The line is not clear.",
        )
        yield Check(
            driver, f"Every vehicle of {party} is out of the section.", name="complete"
        ).asking(question)
    elif report.portion:
        out = Check(driver, f"The front portion of {train} is clear of the section.")
        yield out.asking(questions.which_train(section, train, "has its front portion out"))
    elif not asked:
        out = Check(driver, f"{train} is clear of the section, and complete.", name="complete")
        yield out.asking(questions.train_complete(section, train))
    if any(
        report.at in layout.sidings
        for layout in section.state.network.sections_at.get(report.at, ())
    ):
        locked = (
            f"Is in clear in {section.name(report.at)}, with the points locked for the main line."
        )
        question = questions.either(
            "Where does it stand, and how are the points?",
            "In clear, and locked for the main line",
            "Foul of the main line, or not locked",
            "It holds the section until it is locked in.",
        )
        yield Check(driver, locked, name="in-clear").asking(question)


def _authorising(section: SectionView, order: act.Authorise) -> Iterator[Check]:
    controller, train = section.words.controller, order.train or "the train"
    match order.authority:
        case Authority.ASSIST:
            yield from _assisting(section, order)
        case Authority.POSSESSION:
            yield _holder_agrees(section, train)
        case Authority.SPECIAL:
            yield Check(
                controller,
                "Tell both ends of the special arrangements, and to let nothing else in.",
            )
            yield Check(controller, "The section is empty.").asking(questions.section_empty())
        case Authority.SIGNAL:
            number = section.signal_at(order.origin)
            signal = f"signal {number}" if number else "the siding’s release"
            clear = Check(
                controller, f"{capitalised(signal)} shows Proceed.", name="signal-at-proceed"
            )
            yield clear.asking(questions.signal_aspect(signal, at_stop=False))


def _holder_agrees(section: SectionView, train: str) -> Check:
    question = questions.which_train(section, train, "may come into your possession", inside=False)
    return Check("Possession holder", f"Has agreed to {train} entering.").asking(question)


def _assisting(section: SectionView, order: act.Authorise) -> Iterator[Check]:
    controller, casualty = section.words.controller, section.occupant(order.assisting)
    failed = order.assisting or "the failed train"
    if casualty and casualty.rear_of:
        failed = f"the rear portion of {casualty.rear_of}"
    question = questions.either(
        f"What is {failed} doing?",
        "It is secured, and will not move",
        "It may move, or may be tried again",
        "The assisting train could meet it moving. Have it secured first.",
    )
    held = f"{capitalised(failed)} is secured, and will not move."
    yield Check(controller, held, name="failed-train-held").asking(question)
    if section.current.possession:
        yield _holder_agrees(section, order.train or "the train")
    if order.origin in section.layout.stops:
        way_out = order.to or order.origin
        journey = Movement(order.train, order.origin, way_out, order.authority, (), order.assisting)
        if posts := briefing(section, journey).posts:
            where = listed([section.name(post.site) for post in posts])
            yield Check(controller, f"Tell the Handsignaller at {where} to expect it.")
