"""What every book offers for a train that has an authority, or is in a section without one."""

from functools import partial

from desktop.desk.wording.dangers import not_yet_told
from desktop.rules.common.boundaries import may_pass_again, tail_unseen_at
from desktop.rules.state import Authority, Movement, Occupant, Stray
from desktop.workflows.common import arrivals, boundaries, failures, movements, warnings
from desktop.workflows.procedure import Offering, Procedure
from desktop.workflows.rank import Rank


def offer_for_trains(menu: Offering) -> None:
    for name, news in not_yet_told(menu.section).items():
        about = menu.element("train", name)
        menu.add(f"Warn {name} of {news}", warnings.warn, Rank.DANGER, about, train=name)
    for train in menu.section.current.occupants:
        if isinstance(train, Stray):
            rank = Rank.UNLIKELY if train.stood_at else Rank.DANGER
            _offer(menu, train, f"{train.train} has come out complete", arrivals.arrive, rank)
        elif not train.departed:
            _waiting(menu, train)
            continue
        elif train.assistant:
            _assisting(menu, train)
        elif not train.rear_of:
            _under_way(menu, train)
        if train.failed:
            _failed(menu, train)
        _bad_news(menu, train)


def _offer(
    menu: Offering,
    train: Occupant,
    label: str,
    procedure: Procedure,
    rank: Rank = Rank.UNLIKELY,
    /,
    **answers: str,
) -> None:
    about = menu.element("train", train.train)
    about += menu.element("site", answers["site"]) if "site" in answers else []
    menu.add(label, procedure, rank, about, bad_news=False, train=train.train, **answers)


def _waiting(menu: Offering, movement: Movement) -> None:
    train = movement.train
    departure = f"Record the departure of {train}"
    label = f"Have {train} read back" if movement.needs_read_back else departure
    _offer(menu, movement, label, movements.set_off, Rank.NEXT_MOVE)
    rank = Rank.DANGER if movement.outdated else Rank.CALL_OFF
    _offer(menu, movement, f"Cancel the authority for {train}", movements.cancel, rank)
    # It is refused, and so leads to entering either the departure or a breach.
    label = f"{train} has arrived at {menu.section.name(movement.destination)}"
    _offer(menu, movement, label, arrivals.arrive)


def _assisting(menu: Offering, movement: Movement) -> None:
    section, train = menu.section, movement.train
    for stop in section.layout.stops if movement.assisting else ():
        label = f"{train} has brought {movement.assisting} out at {section.name(stop)}"
        rank = Rank.NEXT_MOVE if stop == movement.destination else Rank.REPORT_DUE
        _offer(menu, movement, label, arrivals.recover, rank, at=stop)
    if movement.assisting:
        label = f"{train} has come back to {section.name(movement.origin)} alone"
        _offer(menu, movement, label, arrivals.arrive, Rank.OTHER_OUTCOME)
    else:
        _offer(menu, movement, f"{train} has come out complete", arrivals.arrive, Rank.REPORT_DUE)


def _under_way(menu: Offering, movement: Movement) -> None:
    section, train, offer = menu.section, movement.train, partial(_offer, menu, movement)
    site = "" if movement.setting_back else section.next_boundary(movement)
    returning = movement.bound_for == movement.origin
    if site:
        name, rank = (
            section.name(site),
            Rank.LOOSE_END if movement.failed or returning else Rank.REPORT_DUE,
        )
        letting = Rank.UNLIKELY if movement.front > movement.head else rank
        offer(f"Let {train} past {name}", boundaries.proceed, letting, site=site)
        offer(f"{train} has passed {name}", boundaries.pass_complete, rank, site=site)
    for passed in tail_unseen_at(section, movement)[-1:]:
        label = f"{train} is complete beyond {section.name(passed)} after all"
        offer(label, boundaries.pass_complete, Rank.LOOSE_END, site=passed)
    for passed in may_pass_again(section, movement):
        label = f"{train} has passed {section.name(passed)} again"
        offer(label, boundaries.pass_complete, site=passed)
    for seen in filter(section.post, section.route(movement)[1 : movement.rear + 1][-1:]):
        label = f"{train} had no tail marker at {section.name(seen)} after all"
        offer(label, boundaries.pass_complete, site=seen, **{f"tail:{seen}": "no"})
    if movement.authority is Authority.POSSESSION:
        label = f"{train} has come out of the possession"
    else:
        arrived = "arrived back" if returning else "arrived"
        label = f"{train} has {arrived} at {section.name(movement.bound_for)}"
    rank = Rank.OTHER_OUTCOME if (site and not returning) or movement.failed else Rank.REPORT_DUE
    offer(label, arrivals.arrive, rank)
    held_up = section.current.obstructed or any(each != movement for each in section.casualties)
    label = f"Tell {train} to set back to {section.name(movement.origin)}"
    offer(label, failures.set_back, Rank.BRING_BACK if held_up else Rank.UNLIKELY)


def _failed(menu: Offering, train: Occupant) -> None:
    name, offer = train.train, partial(_offer, menu, train)
    rank = Rank.ANSWER_AWAITED if train.km is None else Rank.UNLIKELY
    offer(f"Say where {name} stands", failures.locate_failure, rank)
    if train.divided:
        offer(f"{name} has been recoupled, or found whole", failures.found_complete, Rank.PUT_RIGHT)
    elif train.rear_of:
        offer(f"{train.rear_of} was whole after all", failures.found_complete)
    else:
        held = warnings.danger_near(menu.situation.state, name)
        offer(f"{name} can move again", failures.resume, Rank.UNLIKELY if held else Rank.PUT_RIGHT)


def _bad_news(menu: Offering, train: Occupant) -> None:
    section, name = menu.section, train.train
    news = partial(menu.add, about=menu.element("train", name), bad_news=True, train=name)
    no_tail = isinstance(train, Movement) and train.tail_missed_at
    suspected = Rank.ANSWER_AWAITED if no_tail else Rank.UNLIKELY
    news(f"{name} has failed", failures.fail_train)
    news(f"{name} has divided", failures.fail_train, suspected, divided=True)
    if not train.rear_of:
        label = f"Only the front portion of {name} has arrived"
        rank = Rank.PUT_RIGHT if train.divided else Rank.UNLIKELY
        _offer(menu, train, label, arrivals.arrive_front, rank)
    if isinstance(train, Movement) or train.failed:
        news(f"{name} is moving without authority", failures.report_unauthorised)
    for end in section.layout.ends:
        if len(section.state.network.sections_at[end]) > 1:
            label = f"{name} has, or may have, overrun {section.name(end)}"
            news(label, failures.report_unauthorised, beyond=end)
