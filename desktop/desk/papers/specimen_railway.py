"""One invented section, on which a sample of every form can be issued."""

from msgspec.structs import replace

from desktop.railway.line import LevelCrossing, Line, Place, SectionDetail
from desktop.railway.network import Network
from desktop.rules import actions as act
from desktop.rules.state import Authority

NEAR, FAR, HERE, TRAIN = "EAS", "WES", "EAS-WES", "1A23"


def specimen_railway(rulebook: str, like: Network) -> Network:
    places = Place(NEAR, "Eastfield", 0), Place(FAR, "Westbury Junction", 12)
    detail = SectionDetail(
        (NEAR, FAR), ("EF 2", "WJ 7"), level_crossings=(LevelCrossing("Mill Lane", 7),)
    )
    line = Line("Sample line", rulebook, places, details=(detail,))
    return replace(like.all_open, name="Sample", lines=(line,))


def sent_on(authority: Authority) -> act.Authorise:
    return act.Authorise(TRAIN, NEAR, authority, section=HERE, driver="A. Driver")
