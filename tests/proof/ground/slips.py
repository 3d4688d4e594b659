"""What a controller may enter by mistake. Only the entries that the desk accepts do any harm."""

from tests.proof.ground.world import entry

_ABOUT_ANY_TRAIN = (
    *("read-back", "depart", "cancel", "arrive", "fail", "resume", "set-back"),
    *("found-complete", "report-unauthorised"),
)
_OTHER_AUTHORITY = {"staff": "ticket", "ticket": "staff"}
_CALLERS = {"block-line": "blocked", "unblock-line": "blocked"}
_CALLERS |= {"add-worksite": "worksite", "remove-worksite": "worksite"}
_CALLERS |= {"fail-signal": "signal", "repair-signal": "signal"}
_CALLERS |= dict.fromkeys(("add-restriction", "set-points", "fail-crossing"), "condition")
_CALLERS |= dict.fromkeys(("remove-restriction", "clear-points", "repair-crossing"), "condition")


def reports_never_made(railway, trains):
    for track in railway.tracks.values():
        yield from _of_the_line(railway, track)
        for train in trains:
            yield from _of_a_train(railway, track, train)


def _of_the_line(railway, track):
    here = track.id
    yield entry("block-line", here, reason="Broken rail")
    yield entry("unblock-line", here)
    yield entry("add-worksite", here, name="W", km=railway.km_in(track.first), speed=20)
    yield entry("remove-worksite", here, name="W")
    yield entry("remove-restriction", here, name="R")
    for end in track.ends if track.signalled else ():
        yield entry("fail-signal", here, at=end)
        yield entry("repair-signal", here, at=end)
    for item in track.items:
        yield from (entry(do, here, item=item) for do in ("lose", "receive", "retire"))
        yield from (entry("find", here, item=item, at=end) for end in track.ends)


def _of_a_train(railway, track, train):
    here = track.id
    yield from (entry(do, here, train=train) for do in _ABOUT_ANY_TRAIN)
    yield entry("fail", here, train=train, divided=True)
    for stop in track.stops:
        yield from (
            entry(do, here, train=train, at=stop) for do in ("arrive", "recover", "train-at")
        )
    for site in railway.sites(track, "post") + railway.sites(track, "signal"):
        yield entry("pass", here, train=train, at=site)


def mixed_up(railway, said, trains):
    """The same entry, but for another train, another section or another token."""
    do, section, fields = said
    track, given = railway.tracks[section], dict(fields)
    others = {"train": trains, "item": track.items, "carry": track.items}
    if do in ("withdraw", "replace", "secure", "release"):
        others["at"] = track.ends
    if given.get("authority") in _OTHER_AUTHORITY:
        others["authority"] = [_OTHER_AUTHORITY[given["authority"]]]
    others["handed_in"] = [(), *((item,) for item in track.items)]
    for name, values in others.items():
        for value in values if name in given else ():
            if value != given[name]:
                yield entry(do, section, **given | {name: value})
    yield from ((do, other, fields) for other in railway.tracks if other != section)


def caller_of(said):
    """Whoever was on the line when it should have been entered."""
    do, _, fields = said
    given = dict(fields)
    return given.get("train") or given.get("item") or _CALLERS.get(do) or given.get("at", do)
