"""What is to be done next for one train."""

from desktop.desk.situation import Situation
from desktop.planning.plan import Move, Plan
from desktop.railway.tokens import home_of
from desktop.rules import actions as act
from desktop.rules.common.warnings import untold
from desktop.rules.decide import decide
from desktop.rules.refusal import Refusal
from desktop.rules.state import Authority, State, Train, Working
from desktop.rules.view import SectionView
from desktop.workflows.books import wizards_of
from desktop.workflows.common import arrivals, boundaries, changes, failures, trains, warnings
from desktop.workflows.common.train_offers import offer_for_trains
from desktop.workflows.offers import offers_in
from desktop.workflows.procedure import Offer, Offering
from desktop.workflows.rank import Rank
from desktop.workflows.wrong.offers import needs_stock_taken, taking_stock

_REPORTS = (
    arrivals.arrive,
    arrivals.recover,
    boundaries.pass_complete,
    failures.resume,
    failures.found_complete,
)


def sections_for(state: State, train: str) -> list[str]:
    """Those that it is in or authorised for; failing that, those that it could enter."""
    if place := state.trains[train].at:
        near = [each.id for each in state.network.sections_at[place]]
        return [
            each for each in near if any(m.train == train for m in state.section(each).movements)
        ] or near
    return state.inside(train)


def next_step(
    situation: Situation, train: str, planned: str = "", plan: Plan | None = None
) -> Offer | None:
    """It may still be refused. `planned` is the section that the plan has it take next."""
    for doubting in situation.state.doubting(train):
        return taking_stock(doubting)
    sections = sections_for(situation.state, train)
    if not sections:
        return None
    menu = Offering(situation, sections[0])
    if menu.section.occupant(train):
        return _step_inside(menu, train)
    if situation.state.trains[train].restraint:
        menu.add(f"Lift the restraint on {train}", trains.lift_restraint, train=train)
        return menu.offers[0]
    ways = _ways_on(situation, situation.state.trains[train], sections)
    ways.sort(key=lambda way: way.section != planned)
    if number := plan and plan.formed_by(train, situation.state.trains[train].at):
        answers = {"train": train, "as": number}
        ways.insert(0, Offer(f"{train} becomes {number}", changes.become, sections[0], answers))
    likeliest, *rest = ways
    others = (way._replace(others=tuple(each for each in ways if each is not way)) for way in rest)
    return likeliest._replace(others=tuple(others))


def step_after(situation: Situation, action: act.Action, plan: Plan | None = None) -> Offer | None:
    """The call that follows a report: taking stock, or the train simply going on its way."""
    for section in situation.view(action.section).worked_as:
        if needs_stock_taken(section.current) and not isinstance(action, act.Warn):
            stock = taking_stock(section.layout.id)
            return _warning_first(section, stock) or stock
    train = situation.state.trains.get(_going_on(situation.state, action))
    if train is None:
        return None
    # The plan may be from before this report, and still have the train in the section behind.
    onward = (
        m for m in (plan.moves if plan else ()) if (m.train, m.origin) == (train.id, train.at)
    )
    step = next_step(situation, train.id, next((each.section for each in onward), ""), plan)
    if isinstance(action, (act.Become, act.CloseStation)) or (
        step and step.procedure is changes.become
    ):
        return step
    if not isinstance(action, act.Arrive):
        return step if step and step.rank is Rank.REPORT_DUE else None
    brought_a_half = train.arrival and any(map(home_of, train.arrival.brought))
    return (
        step
        if step and step.section != action.section and not (brought_a_half or action.portion)
        else None
    )


def _warning_first(section: SectionView, then: Offer) -> Offer | None:
    """A train that may be running towards another cannot wait while both ends are rung."""
    doubted = section.current.doubted
    for each in section.running if doubted else ():
        if each.train not in doubted and untold(section, each):
            answers = {"train": each.train}
            return Offer(f"Warn {each.train}", warnings.warn, section.layout.id, answers, then=then)
    return None


def _going_on(state: State, action: act.Action) -> str:
    """The train whose next call is likely to follow at once."""
    match action:
        case act.Depart() | act.ReportDeparture() | act.Proceed() | act.Pass() | act.Arrive():
            return action.train
        case act.Become():
            return action.to
        case act.CloseStation():
            return next((each.id for each in state.trains.values() if each.at == action.at), "")
    return ""


def putting_on_the_board(move: Move) -> Offer:
    """For a booked train that has not been reported yet."""
    answers = {"train": move.train, "at": move.origin}
    return Offer(f"Put {move.train} on the board", trains.place_train, move.section, answers)


def _step_inside(menu: Offering, train: str) -> Offer | None:
    offer_for_trains(menu)
    own = [each for each in menu.offers if each.answers["train"] == train and not each.bad_news]
    step = min(own, key=lambda each: each.rank, default=None)
    if step is None or step.rank is Rank.UNLIKELY:
        offers = offers_in(menu.situation, menu.section.layout.id)
        return next((each for each in offers if each.answers.get("assisting") == train), step)
    # In a menu it is a report to be chosen, but in a list it would read as a fact.
    return step._replace(label=f"Record when {step.label}") if step.procedure in _REPORTS else step


def _ways_on(situation: Situation, train: Train, sections: list[str]) -> list[Offer]:
    came = situation.network.layout(train.arrival.section) if train.arrival else None

    def unlikeliness(section: SectionView) -> tuple[bool, ...]:
        layout, special = section.layout, section.current.working is not Working.NORMAL
        return (
            bool(came and layout.shares_track(came)),
            bool(came and came.line != layout.line),
            not special,
            layout.ends[0] != train.at,
        )

    ways = []
    for section in sorted(map(situation.view, sections), key=unlikeliness):
        wizards, layout = wizards_of(section), section.layout
        way = f"from {section.name(train.at)}"
        if train.at in layout.ends:
            way = f"to {section.name(layout.other_end(train.at))}"
        answers = {
            "train": train.id,
            "origin": train.at,
            "authority": wizards.usual(section, train.at),
        }
        reported = wizards.reported if situation.network.line(layout.line).stationmasters else None
        if reported and answers["authority"] == Authority.STAFF:
            label, why = f"Record when {train.id} has gone {way}", _why_not_yet(section, train)
            ways.append(Offer(label, reported, layout.id, answers, too_soon=why))
        else:
            ways.append(Offer(f"Authorise {train.id} {way}", wizards.authorise, layout.id, answers))
    return ways


def _why_not_yet(section: SectionView, train: Train) -> str:
    to = next(end for end in section.layout.ends if end != train.at)
    leaving = act.ReportDeparture(
        train.id, train.at, Authority.STAFF, to, section=section.layout.id
    )
    return verdict.message if isinstance(verdict := decide(section.state, leaving), Refusal) else ""
