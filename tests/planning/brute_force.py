"""The least cost of a tiny day, found with none of the planner's code."""

from itertools import permutations, product


def least_cost(network, trains):
    """None if no plan exists. It tries every order in every section, and every use of tokens."""
    legs = {(each.id, n): (each, n) for each in trains for n in range(len(each.calls) - 1)}
    sections = {frozenset(each.ends): each for each in network.sections.values()}
    through = {each.id: [] for each in sections.values()}
    for key, (each, n) in legs.items():
        through[sections[frozenset((each.calls[n].at, each.calls[n + 1].at))].id].append(key)
    start = min(each.leaves for each in trains)
    choices = [
        list(_ways(network.sections[name], keys, legs, start)) for name, keys in through.items()
    ]
    costs = (
        _cheapest(network, trains, legs, [gap for each in ways for gap in each])
        for ways in product(*choices)
    )
    return min((each for each in costs if each is not None), default=None)


def _run(legs, key):
    each, n = legs[key]
    return each.calls[n + 1].times[0] - each.calls[n].times[1]


def _ways(section, keys, legs, start):
    """Each is a list of (leg, later leg, least gap), where None is midnight."""
    road = section.detail.road_minutes
    for order in permutations(keys):
        for by_road in product([False, True][: 1 + bool(road)], repeat=len(order)):
            entries = [legs[key][0].calls[legs[key][1]].at for key in order]
            if section.book.has_signals and any(by_road):
                continue
            if section.book.has_signals or _tokens_suffice(section, entries, by_road):
                yield [
                    (a, b, (_run(legs, a) + 1 if a else start) + (road + 1) * sent)
                    for a, b, sent in zip((None, *order), order, by_road, strict=False)
                ]


def _tokens_suffice(section, entries, by_road):
    metal = bool(section.book.in_cabinet)
    could_be = {(section.cabinet, section.cabinet)}
    for entry, sent in zip(entries, by_road, strict=True):
        far, then = section.other_end(entry), set()
        for staff, ticket in could_be | ({(entry, entry)} if sent and could_be else set()):
            if staff == entry:
                then |= {(far, ticket), (far, far)} if ticket == entry else {(far, ticket)}
                if ticket == entry if metal else section.detail.tickets:
                    then.add((entry, far))
        could_be = then
    return bool(could_be)


def _cheapest(network, trains, legs, gaps):
    """At the earliest times; if a place is then too full, with each train there giving way."""
    times = {None: 0} | {key: each.calls[n].times[1] for key, (each, n) in legs.items()}
    own = [
        (
            (name, n - 1),
            (name, n),
            _run(legs, (name, n - 1)) + min(each.calls[n].times[1] - each.calls[n].times[0], 2),
        )
        for (name, n), (each, _) in legs.items()
        if n
    ]
    for _ in range(len(times) + 1):
        broken = [(a, b, gap) for a, b, gap in gaps + own if times[b] < times[a] + gap]
        for a, b, gap in broken:
            times[b] = max(times[b], times[a] + gap)
    if broken:
        return None
    stays = [
        (
            call.at,
            ((each.id, n - 1), _run(legs, (each.id, n - 1))) if n else ((each.id, 0), 0),
            ((each.id, n), 0)
            if (each.id, n) in legs
            else ((each.id, n - 1), _run(legs, (each.id, n - 1))),
        )
        for each in trains
        for n, call in enumerate(each.calls)
    ]
    for place, (leg, offset), _ in stays:
        minute = times[leg] + offset
        there = [
            s
            for s in stays
            if s[0] == place and times[s[1][0]] + s[1][1] <= minute <= times[s[2][0]] + s[2][1]
        ]
        if len(there) > network.roads_at(place):
            costs = (
                _cheapest(network, trains, legs, [*gaps, (a[2][0], b[1][0], a[2][1] + 1 - b[1][1])])
                for a, b in permutations(there, 2)
            )
            return min((each for each in costs if each is not None), default=None)
    last = ((each, len(each.calls) - 2) for each in trains)
    return sum(each.priority * (times[each.id, n] - each.calls[n].times[1]) for each, n in last)
