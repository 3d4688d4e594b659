"""Planning under rule 5003."""

from collections.abc import Iterator

from desktop.planning.books import halves
from desktop.planning.tactics import Tactics
from desktop.rules import actions as act
from desktop.rules.state import Authority, Working
from desktop.rules.view import SectionView


def _usual(section: SectionView) -> Authority:
    return Authority.SIGNAL if section.current.working is Working.NORMAL else Authority.STAFF


def _preparations(section: SectionView, goal: act.Action) -> Iterator[act.Action]:
    yield from halves.back_to_signals(section, goal)
    for end in section.layout.ends if halves.needs_a_token(goal) else ():
        yield act.Withdraw(end, section=section.layout.id)
        yield act.Join(end, section=section.layout.id)


def _may_follow(section: SectionView) -> bool:
    return section.layout.detail.permissive and section.current.working is not Working.NORMAL


TACTICS = Tactics(
    by_token=halves.BY_TOKEN,
    without_token=(Authority.SIGNAL, Authority.APA),
    usual=_usual,
    preparations=_preparations,
    also_sent=halves.also_sent,
    may_follow=_may_follow,
    may_be_set_up=True,
)
