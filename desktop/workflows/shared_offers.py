"""What every book offers: trains, authorities, tokens, signals and work on track."""

from itertools import count

from desktop.rules.positions import has_entered
from desktop.rules.returns import MAY_RETURN
from desktop.rules.state import STAFF, Authority, Train, Whereabouts, half_of
from desktop.rules.view import SectionView
from desktop.rules.words import capitalised
from desktop.workflows import failures, movements, tokens, trouble
from desktop.workflows.manual import Manual
from desktop.workflows.procedure import UNLIKELY, Offering
from desktop.workflows.train_offers import offer_for_trains

_MOST_TRAINS_LISTED = 8


def offer_shared(menu: Offering, manual: Manual) -> None:
    menu.add("Block the line", failures.block_line, bad_news=True)
    offer_for_trains(menu)
    _authorities(menu, manual)
    _standing_trains(menu)
    _tokens(menu)
    _signals(menu)
    _work_on_track(menu)


def authority_from(manual: Manual, section: SectionView, origin: str) -> Authority:
    """The kind of authority that the section's present state calls for."""
    if section.casualties:
        return Authority.ASSIST
    if section.now.possession:
        return Authority.POSSESSION
    return manual.usual(section, origin)


def _authorities(menu: Offering, manual: Manual) -> None:
    section = menu.section
    either = f"by {section.words.staff} or {section.words.paper}"
    for origin in section.plan.stops:
        waiting = section.standing_at(origin)
        if origin in section.plan.sidings and not (waiting or section.casualties):
            continue
        name = section.name(origin)
        authority = authority_from(manual, section, origin)
        about = menu.thing("place", origin) + menu.thing("signal", origin)
        about += [thing for train in waiting for thing in menu.thing("train", train)]
        label = {
            Authority.SIGNAL: f"Signal a train from {name}",
            Authority.APA: f"Issue an APA from {name}, and put off Pilot Key Working",
            Authority.ASSIST: f"Send an assisting train from {name}",
            Authority.POSSESSION: f"Let a work train in from {name}",
            Authority.HALF: f"Send a half-staff with a train from {name}",
            Authority.BLOCK: f"Authorise a train from {name} under manual block",
            Authority.PILOT: f"Authorise a train from {name} with the pilot",
        }.get(
            authority,
            f"Authorise a train from {name} {'by ticket' if section.now.entry else either}",
        )
        rank = (
            5
            if authority is Authority.ASSIST
            else 12
            if waiting
            else 13
            if authority is not Authority.SIGNAL
            else 28
        )
        for casualty in [each.train for each in section.casualties] or [""]:
            to_whom = f" to {casualty}" if casualty else ""
            menu.add(
                label + to_whom,
                manual.authorise,
                rank,
                about,
                origin=origin,
                authority=authority,
                assisting=casualty,
            )
        if not section.casualties and origin in section.plan.ends:
            menu.add(
                f"Send a shunt or work train in from {name}, there and back",
                manual.authorise,
                UNLIKELY,
                about,
                origin=origin,
                authority=authority if authority in MAY_RETURN else Authority.STAFF,
                back="yes",
            )
        if section.lost and section.words.half:
            label = f"Authorise a train from {name} under special arrangements"
            menu.add(label, manual.authorise, 13, about, origin=origin, authority=Authority.SPECIAL)


def _standing_trains(menu: Offering) -> None:
    section, state = menu.section, menu.situation.state
    stops = [thing for stop in section.plan.stops for thing in menu.thing("place", stop)]
    menu.add("Put a train on the board", movements.place_train, 38, stops)
    standing = [
        t for stop in section.plan.stops for t in section.standing_at(stop)[-_MOST_TRAINS_LISTED:]
    ]
    inside = [
        each.train for each in section.now.occupants if has_entered(each) and not each.rear_of
    ]
    for train in dict.fromkeys(standing + inside):
        known, about = state.trains[train], menu.thing("train", train)
        if known.restraint:
            menu.add(
                f"Lift the restraint on {train}",
                movements.lift_restraint,
                11 if section.token(STAFF) else 22,
                about,
                train=train,
            )
        else:
            menu.add(f"Restrain {train}", movements.restrain, about=about, train=train)
        if not known.at:
            continue
        menu.add(f"Take {train} off the board", movements.remove_train, about=about, train=train)
        label = f"{train} has entered {section.plan.title} without authority"
        menu.add(label, failures.report_unauthorised, about=about, bad_news=True, train=train)
        if _arrived_from(section, known):
            _arrival_in_error(menu, train)
    for gone in [each for each in state.gone.values() if _arrived_from(section, each)][-2:]:
        _arrival_in_error(menu, gone.id)
    unknown = next(name for n in count(1) if (name := f"UNKN {n}") not in state.trains)
    menu.add(
        "An unknown train is in the section",
        failures.report_unauthorised,
        bad_news=True,
        train=unknown,
    )
    menu.add("Report another train without authority", failures.report_unauthorised)


def _arrived_from(section: SectionView, train: Train) -> bool:
    return train.arrival is not None and section.plan.id in train.arrival.sections


def _arrival_in_error(menu: Offering, train: str) -> None:
    label, about = f"The arrival of {train} was reported in error", menu.thing("train", train)
    menu.add(label, failures.withdraw_arrival, about=about, bad_news=True, train=train)


def _tokens(menu: Offering) -> None:
    section = menu.section
    for token in section.now.tokens:
        item = token.item
        name = section.token_name(token.item)
        about = menu.thing("token", token.item)
        about += menu.thing("train", token.train) if token.train else []
        if token.whereabouts is Whereabouts.LOST:
            menu.add(
                f"{capitalised(name)} has been found or renewed", trouble.find, 15, about, item=item
            )
            continue
        menu.add(
            f"{capitalised(name)} is lost", trouble.lose, about=about, bad_news=True, item=item
        )
        menu.add(
            f"{capitalised(name)} is damaged",
            trouble.lose,
            about=about,
            bad_news=True,
            item=item,
            damaged="yes",
        )
        if token.bound_for:
            label = f"{capitalised(name)} has reached {section.name(token.bound_for)}"
            menu.add(label, tokens.receive, 3, about, item=item)
        for stop in section.plan.stops if token.lying else ():
            if stop != token.place:
                label = f"Send {name} to {section.name(stop)} by road"
                homeward = item == half_of(stop) or token.place not in section.plan.stops
                rank = 27 if homeward or (item == STAFF and stop in section.plan.ends) else UNLIKELY
                menu.add(label, tokens.send, rank, about, item=item, to=stop)
    for item in sorted(set(section.now.renewed)):
        menu.add(
            f"The original of {section.token_name(item)} has turned up", trouble.retire, item=item
        )
    if section.words.half:
        _halves(menu)


def _halves(menu: Offering) -> None:
    section = menu.section
    if (staff := section.token(STAFF)) and staff.lying:
        label = f"Separate the {section.words.staff} at {section.name(staff.place)}"
        menu.add(label, tokens.separate, about=menu.thing("token", STAFF), at=staff.place)
    for end in section.plan.ends if not staff else ():
        half = section.token_name(half_of(end))
        about = menu.thing("token", half_of(end)) + menu.thing("lock", end)
        if section.half_in_lock(end):
            menu.add(f"Take out {half}", tokens.withdraw_half, about=about, at=end)
        else:
            menu.add(f"Put back {half}", tokens.replace_half, about=about, at=end)
    for stop in section.plan.stops:
        halves = [half_of(end) for end in section.plan.ends]
        if all(section.lies_at(half, stop) for half in halves):
            about = [thing for half in halves for thing in menu.thing("token", half)]
            # Halves that have both been brought here are to be joined; ones just parted are not.
            brought = menu.situation.notes(section.plan.id).tokens_moved.keys() == set(halves)
            rank = 7 if brought else 40
            menu.add(f"Join the halves at {section.name(stop)}", tokens.join, rank, about, at=stop)


def _signals(menu: Offering) -> None:
    section = menu.section
    for end in section.plan.ends if section.words.half else ():
        signal = section.plan.end(end).signal
        about = menu.thing("signal", end)
        if end in section.now.failed_signals:
            menu.add(f"Signal {signal} has been repaired", tokens.repair_signal, 23, about, at=end)
        else:
            menu.add(
                f"Signal {signal} has failed",
                trouble.fail_signal,
                about=about,
                bad_news=True,
                at=end,
            )
        if end in section.now.untested:
            menu.add(
                f"Test the signals at {section.name(end)}", tokens.test_signals, 19, about, at=end
            )


def _work_on_track(menu: Offering) -> None:
    if menu.section.now.blocked:
        menu.add("The line is safe: unblock it", failures.unblock_line, 10)
    if menu.section.now.possession:
        menu.add("Give up the possession", trouble.give_up_possession, 14)
    else:
        menu.add("Grant a possession", trouble.take_possession, 42)
    menu.add("Add a worksite", trouble.add_worksite, 44)
    for site in menu.section.now.worksites:
        menu.add(
            f"Remove worksite {site.name}",
            trouble.remove_worksite,
            45 if site.speed else 10,
            menu.thing("worksite", site.name),
            name=site.name,
        )
