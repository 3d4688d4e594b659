"""What every book offers: trains, authorities, tokens, signals and work on track."""

from functools import partial
from itertools import count

from desktop.desk.wording.status import on_duty
from desktop.railway.tokens import STAFF, half_of
from desktop.rules.common.positions import has_entered
from desktop.rules.common.returns import MAY_RETURN
from desktop.rules.state import Authority, Duty, Train, Whereabouts
from desktop.rules.view import SectionView
from desktop.rules.words import capitalised
from desktop.workflows.book_wizards import BookWizards
from desktop.workflows.common import failures, tokens, trains, trouble
from desktop.workflows.common.changes import offer_changes
from desktop.workflows.common.track_offers import offer_for_the_track
from desktop.workflows.common.train_offers import offer_for_trains
from desktop.workflows.common.warnings import danger_near
from desktop.workflows.procedure import Offering
from desktop.workflows.rank import Rank

_MOST_TRAINS_LISTED = 8


def offer_shared(menu: Offering, wizards: BookWizards) -> None:
    menu.add("Block the line", failures.block_line, bad_news=True)
    offer_for_trains(menu)
    _authorities(menu, wizards)
    _standing_trains(menu)
    _tokens(menu)
    _signals(menu)
    offer_for_the_track(menu)
    _reliefs(menu)


def _authorities(menu: Offering, wizards: BookWizards) -> None:
    section = menu.section
    for origin in section.layout.stops:
        waiting = section.standing_at(origin)
        if origin not in section.layout.ends and not (waiting or section.casualties):
            continue
        name, authority = section.name(origin), wizards.authority_from(section, origin)
        about = menu.element("place", origin) + menu.element("signal", origin)
        about += [element for train in waiting for element in menu.element("train", train)]
        add = partial(menu.add, procedure=wizards.authorise, about=about, origin=origin)
        label, rank = _label(section, authority, name), _rank(authority, waiting)
        for casualty in [each.train for each in section.casualties] or [""]:
            to_whom = f" to {casualty}" if casualty else ""
            add(label + to_whom, rank=rank, authority=authority, assisting=casualty)
        if not section.casualties and origin in section.layout.ends:
            label = f"Send a shunt or work train in from {name}, there and back"
            returnable = authority if authority in MAY_RETURN else Authority.STAFF
            add(label, authority=returnable, back=True)
        if section.lost and section.book.has_halves:
            label = f"Authorise a train from {name} under special arrangements"
            add(label, rank=Rank.SPECIAL_AUTHORITY, authority=Authority.SPECIAL)


def _label(section: SectionView, authority: Authority, origin: str) -> str:
    means = "ticket" if section.current.entry else f"{section.words.staff} or {section.words.paper}"
    if section.book.may_lack_tickets and not section.layout.detail.tickets:
        means = section.words.staff
    return {
        Authority.SIGNAL: f"Signal a train from {origin}",
        Authority.APA: f"Issue an APA from {origin}, and put off {section.words.working}",
        Authority.ASSIST: f"Send an assisting train from {origin}",
        Authority.POSSESSION: f"Let a work train in from {origin}",
        Authority.HALF: f"Send a {section.words.half} with a train from {origin}",
        Authority.BLOCK: f"Authorise a train from {origin} under manual block",
        Authority.PILOT: f"Authorise a train from {origin} with the pilot",
    }.get(authority, f"Authorise a train from {origin} by {means}")


def _rank(authority: Authority, waiting: list[str]) -> Rank:
    if authority is Authority.ASSIST:
        return Rank.RESCUE
    if waiting:
        return Rank.TRAIN_WAITING
    return Rank.SIGNALLED_TRAIN if authority is Authority.SIGNAL else Rank.SPECIAL_AUTHORITY


def _standing_trains(menu: Offering) -> None:
    section, state = menu.section, menu.situation.state
    stops = [element for stop in section.layout.stops for element in menu.element("place", stop)]
    menu.add("Put a train on the board", trains.place_train, Rank.PREPARE, stops)
    standing = [
        t for stop in section.layout.stops for t in section.standing_at(stop)[-_MOST_TRAINS_LISTED:]
    ]
    inside = [
        each.train for each in section.current.occupants if has_entered(each) and not each.rear_of
    ]
    for train in dict.fromkeys(standing + inside + section.current.doubted):
        known, about = state.last_known(train), menu.element("train", train)
        if known.restraint:
            label = f"Lift the restraint on {train}"
            rank = Rank.REOPEN_OTHERWISE if section.token(STAFF) else Rank.FAULT_OVER
            rank = Rank.UNLIKELY if danger_near(state, train) else rank
            menu.add(label, trains.lift_restraint, rank, about, train=train)
        if known.let_move or not known.restraint:
            menu.add(f"Restrain {train}", trains.restrain, about=about, train=train)
        menu.add(
            f"Name the driver of {train}, or give a phone number",
            trains.name_crew,
            about=about,
            train=train,
        )
        if not known.at:
            continue
        offer_changes(menu, known)
        if known.at in section.layout.closed:
            label = f"{train} has failed at {section.name(known.at)}"
            menu.add(label, failures.fail_train, about=about, bad_news=True, train=train)
        menu.add(f"Take {train} off the board", trains.remove_train, about=about, train=train)
        label = f"{train} has entered {section.layout.title} without authority"
        menu.add(label, failures.report_unauthorised, about=about, bad_news=True, train=train)
        if _arrived_from(section, known):
            _arrival_in_error(menu, train)
    for gone in [each for each in state.gone.values() if _arrived_from(section, each)][-2:]:
        _arrival_in_error(menu, gone.id)
    unknown = next(name for n in count(1) if (name := f"UNKN {n}") not in state.trains)
    label = "An unknown train is in the section"
    menu.add(label, failures.report_unauthorised, bad_news=True, train=unknown)
    menu.add("Report another train without authority", failures.report_unauthorised)


def _arrived_from(section: SectionView, train: Train) -> bool:
    return train.arrival is not None and any(map(section.shares_track, train.arrival.sections))


def _arrival_in_error(menu: Offering, train: str) -> None:
    label, about = f"The arrival of {train} was reported in error", menu.element("train", train)
    menu.add(label, failures.withdraw_arrival, about=about, bad_news=True, train=train)


def _tokens(menu: Offering) -> None:
    section = menu.section
    for token in section.current.tokens:
        item = token.item
        name = section.token_name(token.item)
        about = menu.element("token", token.item)
        about += menu.element("train", token.train) if token.train else []
        if token.whereabouts is Whereabouts.LOST:
            label = f"{capitalised(name)} has been found or renewed"
            menu.add(label, trouble.find, Rank.TOKEN_WANTED, about, item=item)
            continue
        news = partial(menu.add, about=about, bad_news=True, item=item)
        news(f"{capitalised(name)} is lost", trouble.lose)
        news(f"{capitalised(name)} is damaged", trouble.lose, damaged=True)
        if token.bound_for:
            label = f"{capitalised(name)} has reached {section.name(token.bound_for)}"
            menu.add(label, tokens.receive, Rank.REPORT_DUE, about, item=item)
        for stop in section.layout.stops if token.lying else ():
            if stop != token.place:
                label = f"Send {name} to {section.name(stop)} by road"
                homeward = item == half_of(stop) or token.place not in section.layout.stops
                homeward = homeward or (
                    stop not in section.layout.ends and bool(section.standing_at(stop))
                )
                sensible = homeward or (item == STAFF and stop in section.layout.ends)
                rank = Rank.BY_ROAD if sensible else Rank.UNLIKELY
                menu.add(label, tokens.send, rank, about, item=item, to=stop)
    for item in sorted(set(section.current.renewed)):
        menu.add(
            f"The original of {section.token_name(item)} has turned up", trouble.retire, item=item
        )
    if section.book.has_halves:
        _halves(menu)


def _halves(menu: Offering) -> None:
    section = menu.section
    if (staff := section.token(STAFF)) and staff.lying:
        label = f"Separate the {section.words.staff} at {section.name(staff.place)}"
        menu.add(label, tokens.separate, about=menu.element("token", STAFF), at=staff.place)
    for end in section.layout.ends if not staff else ():
        half = section.token_name(half_of(end))
        about = menu.element("token", half_of(end)) + menu.element("lock", end)
        if section.half_in_lock(end):
            menu.add(f"Take out {half}", tokens.withdraw_half, about=about, at=end)
        else:
            menu.add(f"Put back {half}", tokens.replace_half, about=about, at=end)
    for stop in section.layout.stops:
        halves = [half_of(end) for end in section.layout.ends]
        if all(section.lies_at(half, stop) for half in halves):
            about = [element for half in halves for element in menu.element("token", half)]
            # Halves that have both been brought here are to be joined; ones just parted are not.
            brought = menu.situation.notes(section.layout.id).tokens_moved.keys() == set(halves)
            rank = Rank.HALVES_BROUGHT if brought else Rank.SELDOM
            menu.add(f"Join the halves at {section.name(stop)}", tokens.join, rank, about, at=stop)


def _signals(menu: Offering) -> None:
    section = menu.section
    for end in section.layout.ends if section.book.has_signals else ():
        signal = section.layout.end(end).signal
        about = menu.element("signal", end)
        if end in section.current.failed_signals:
            label = f"Signal {signal} has been repaired"
            menu.add(label, tokens.repair_signal, Rank.FAULT_OVER, about, at=end)
        else:
            label = f"Signal {signal} has failed"
            menu.add(label, trouble.fail_signal, about=about, bad_news=True, at=end)
        if end in section.current.untested:
            label = f"Test the signals at {section.name(end)}"
            menu.add(label, tokens.test_signals, Rank.PUT_RIGHT, about, at=end)


def _reliefs(menu: Offering) -> None:
    section, current = menu.section, menu.section.current
    duties = [(Duty.HANDSIGNALLER, post.site) for post in current.posts]
    duties += [
        (duty, "")
        for duty, held in ((Duty.PILOT, current.pilot), (Duty.HOLDER, current.possession))
        if held
    ]
    for duty, site in duties:
        about = menu.element("site", site) if site else []
        menu.add(
            f"Relieve {on_duty(section, duty, site)}",
            trouble.relieve,
            about=about,
            duty=duty,
            site=site,
        )
