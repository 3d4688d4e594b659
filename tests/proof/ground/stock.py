"""What the people on the ground answer, when a controller who has been wrong asks them."""

from tests.proof.ground.trouble import REMOVALS
from tests.proof.ground.world import entry


def stock_of(railway, world, track, asked_about, secured):
    """The world once nothing about the section's tokens is a secret, and the entry that says so.

    The ground cannot tell a secured half from a held one, so it is told which are `secured`.
    """
    tokens = {
        item: _whereabouts(item, how, where, secured)
        for section, item, how, where in sorted(world.tokens)
        if section == track.id
    }
    inside = dict.fromkeys(each.name for each in world.inside if each.cell in track.cells)
    standing, elsewhere, gone = {}, {}, []
    for name in (name for name in asked_about if name not in inside):
        train = world.train(name)
        if train is None:
            gone.append(name)
        elif train.place:
            standing[name] = train.place
        else:
            elsewhere[name] = railway.track_of[train.cell].id
    said = entry(
        "take-stock",
        track.id,
        tokens=tuple(tokens.items()),
        inside=tuple(inside),
        standing=tuple(standing.items()),
        elsewhere=tuple(elsewhere.items()),
        gone=tuple(gone),
        posts=tuple(site for site, _ in world.all("post", track.id)),
        denied=_not_so(world, track),
        replacement=True,  # An original that turns up is always known for one, and retired.
    )
    return world.minus("secret", track.id), said


def _whereabouts(item, how, where, secured):
    if how == "hand":
        return "secured" if item in secured and item == f"half:{where}" else where
    return f"{how}:{where}" if how in ("train", "road") else how


def _not_so(world, track):
    so = {
        "take-possession": world.all("workers", track.id),
        "add-worksite": world.all("worksite", track.id),
        **dict.fromkeys(
            ("add-restriction", "set-points", "fail-crossing"), world.all("condition", track.id)
        ),
        "restrain": any(each.restrained for each in world.inside + world.standing),
    }
    return tuple(do for do, true in so.items() if not true)


def all_is_well(world, track, worksites, conditions, waiting):
    """True entries that clear whatever the desk still shows, and that is not there.

    The desk names its `worksites` and `conditions`, and the trains `waiting` with an authority.
    """
    here = track.id
    if not world.all("blocked", here):
        yield entry("unblock-line", here)
    if not world.all("worksite", here):
        yield from (entry("remove-worksite", here, name=name) for name in worksites)
    if not world.all("condition", here):
        yield from (entry(REMOVALS[kind][0], here, name=name) for kind, name in conditions)
    for end in track.ends if track.signalled else ():
        if (end,) not in world.all("signal", here):
            yield entry("repair-signal", here, at=end)
    for train in world.inside + world.standing:
        if train.part == "whole" and not train.name.endswith(" rear"):
            yield entry("found-complete", here, train=train.name)
    for name in waiting:
        train = world.train(name)
        if not (train and train.place and train.orders and train.orders.section == here):
            yield entry("cancel", here, train=name)
