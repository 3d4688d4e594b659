"""What must always be true, said without any of the guards.

Nothing here calls a guard or asks the rules where a block is: positions are worked out afresh,
in kilometres. Each function names what is wrong, or yields nothing.
"""

from itertools import combinations

from desktop.rules.signals import Aspect, departure_aspect
from desktop.rules.view import SectionView


def broken_in(state, section_id):
    plan, now = state.network.sections[section_id], state.section(section_id)
    yield from _trains_are_kept_apart(plan, now)
    yield from _each_train_is_in_one_place(state)
    yield from _each_token_is_in_one_place(plan, now)
    yield from _no_ticket_is_away_from_its_staff(plan, now)
    yield from _signals_stay_at_stop(state, plan, now)
    yield from _work_on_track_is_protected(now)


def broken_by(before, order, after):
    """What one accepted action must never do."""
    old, new = before.section(order.section), after.section(order.section)
    yield from _tokens_do_not_jump(before.network.sections[order.section], old, order, new)
    movement = next((m for m in old.movements if m.train == getattr(order, "train", "")), None)
    helping = getattr(order, "authority", "") == "assist" or (movement and movement.assisting)
    entering = order.do in ("authorise", "depart", "proceed")
    if entering and any(not (helping and stray.failed) for stray in old.strays):
        yield "a train was let on while a stray was about"
    if order.do == "depart":
        if movement.outdated or movement.departed:
            yield "a train left on an authority that was no longer good"
        if before.trains[order.train].restraint:
            yield "a restrained train left"
        if movement.authority != "signal" and not movement.read_back:
            yield "a train left without reading back"
    if order.do == "cancel" and movement.departed:
        yield "a train in the section was forgotten"
    if order.do == "arrive" and movement and (movement.divided or not movement.departed):
        yield "a train arrived that was not all there"
    if order.do == "arrive" and movement and movement is not old.movements[0]:
        yield "a train overtook another"
    if (
        order.do == "authorise"
        and order.train in before.trains
        and before.trains[order.train].at != order.origin
    ):
        yield "a train was authorised from where it was not"
    if old.posts != new.posts and (old.movements or old.strays):
        yield "the blocks changed under a train"


def _heading(plan, movement):
    return plan.km_of(movement.destination) > plan.km_of(movement.origin)


def _stretch(plan, now, movement):
    """The kilometres that a movement holds."""
    start, finish = plan.km_of(movement.origin), plan.km_of(movement.destination)
    rising = _heading(plan, movement)
    behind = (min if rising else max)(plan.ends, key=plan.km_of)
    kms = [plan.km_of(post.site) for post in now.posts if post.serves in ("", behind)]
    kms += [signal.km for signal in plan.detail.intermediate_signals]
    inside = [km for km in kms if min(start, finish) < km < max(start, finish)]
    limits = [start, *sorted(inside, reverse=not rising), finish]
    return sorted((limits[movement.rear], limits[movement.front + 1]))


def _trains_are_kept_apart(plan, now):
    ordinary = [movement for movement in now.movements if not movement.assisting]
    for first, second in combinations(ordinary, 2):
        if _heading(plan, first) != _heading(plan, second):
            yield "two movements oppose"
        (low, high), (other_low, other_high) = (_stretch(plan, now, m) for m in (first, second))
        if low < other_high and other_low < high:
            yield "two movements share a block"
        if plan.rulebook == "staff-and-ticket":
            yield "two trains are in a one-train section"
    moving = [m for m in now.movements if m.assisting and not (m.failed or m.outdated)]
    if len(moving) > 1:
        yield "two assistants are on the move"
    for assistant in moving:
        casualty = next(
            (t for t in now.movements + now.strays if t.train == assistant.assisting), None
        )
        if casualty is None or not casualty.failed:
            yield "an assistant is going to a train that has not failed"
        elif casualty in ordinary:
            gap = sorted((plan.km_of(assistant.origin), sum(_stretch(plan, now, casualty)) / 2))
            if any(gap[0] < sum(_stretch(plan, now, m)) / 2 < gap[1] for m in ordinary):
                yield "a train stands between an assistant and the failed one"


def _each_train_is_in_one_place(state):
    moving = [m.train for section in state.sections.values() for m in section.movements]
    if len(moving) != len(set(moving)):
        yield "a train has two movements"
    for section in state.sections.values():
        inside = [m.train for m in section.movements if m.departed] + [
            s.train for s in section.strays
        ]
        if any(train not in state.trains or state.trains[train].at for train in inside):
            yield "a train is in a section and somewhere else too"


def _each_token_is_in_one_place(plan, now):
    halves = sorted(f"half:{end}" for end in plan.ends)
    whole = ["staff", "ticket"] if plan.rulebook == "staff-and-ticket" else ["staff"]
    joined = plan.rulebook == "staff-and-ticket" or now.working in ("two-way", "pilot-key")
    if sorted(token.item for token in now.tokens) != (whole if joined else halves):
        yield "a token has been lost from the books, or doubled"
    trains = {each.train for each in now.movements + now.strays}
    for token in now.tokens:
        home = token.item.partition(":")[2] or plan.cabinet
        in_one_place = {
            "in-lock": token.place == home,
            "secured": token.place == home,
            "held": token.place in plan.stops,
            "with-train": token.train in trains and not token.place,
            "on-road": token.bound_for in plan.stops and token.bound_for != token.place,
            "lost": not token.place,
        }
        if not in_one_place[token.whereabouts] or bool(token.train) != (
            token.whereabouts == "with-train"
        ):
            yield "a token is not in exactly one place"


def _tokens_do_not_jump(plan, old, order, new):
    was = {token.item: token for token in old.tokens}
    for token in new.tokens:
        sources = [was[token.item]] if token.item in was else was.values()
        for source in (each for each in sources if each != token and token.whereabouts != "lost"):
            if token.whereabouts == "with-train":
                fair = order.do == "withdraw-arrival" or source.place == (
                    getattr(order, "origin", "") or order.at
                )
                fair = fair and source.whereabouts != "on-road"
                fair = fair and (source.whereabouts == "in-lock") == (order.do == "withdraw")
            elif source.whereabouts == "with-train":
                fair = order.do in ("arrive", "recover", "cancel")
            elif source.whereabouts == "on-road":
                fair = order.do == "receive" and token.place == source.bound_for
            elif source.whereabouts == "lost":
                fair = order.do == "find"
            else:
                fair = token.place == source.place and (source.whereabouts == "in-lock") == (
                    order.do == "withdraw"
                )
            if not fair:
                yield "a token moved without being carried"


def _no_ticket_is_away_from_its_staff(plan, now):
    tokens = {token.item: token for token in now.tokens}
    for movement in now.movements:
        if movement.authority != "ticket" or movement.departed or movement.outdated:
            continue
        seen = tokens.get("staff") or tokens.get(f"half:{movement.origin}")
        if seen.place != movement.origin or seen.whereabouts == "on-road":
            yield "a ticket is away from its staff"
        if "staff" not in tokens:
            far = tokens[f"half:{movement.destination}"]
            if (seen.whereabouts, far.whereabouts, now.entry) != (
                "held",
                "secured",
                movement.origin,
            ):
                yield "a one-way ticket is not backed by the halves"


def _signals_stay_at_stop(state, plan, now):
    if plan.rulebook == "staff-and-ticket":
        return
    locked = {token.place for token in now.tokens if token.whereabouts == "in-lock"} | now.cut_out
    for end in plan.ends:
        needed = {end} if plan.rulebook == "pilot-key" else set(plan.ends)
        unfit = not needed <= locked or needed & now.untested or end in now.failed_signals
        if unfit and departure_aspect(SectionView(state, plan.id), end) is not Aspect.STOP:
            yield "a signal could clear with its half out, untested or failed"


def _work_on_track_is_protected(now):
    if now.possession and any(m.authority not in ("possession", "assist") for m in now.movements):
        yield "a train was let in among the workers"
