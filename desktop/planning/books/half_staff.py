"""Planning under ANPR 726 and 723."""

from collections.abc import Iterator

from desktop.planning.books import halves
from desktop.planning.tactics import Tactics
from desktop.rules import actions as act
from desktop.rules.state import Authority, Working
from desktop.rules.view import SectionView


def _usual(section: SectionView) -> Authority:
    kinds = {Working.NORMAL: Authority.SIGNAL, Working.MANUAL_BLOCK: Authority.BLOCK}
    return kinds.get(section.current.working, Authority.STAFF)


def _preparations(section: SectionView, goal: act.Action) -> Iterator[act.Action]:
    here, current = section.layout.id, section.current
    if current.working is Working.ENDING:
        yield act.EndWorking(section=here)
    if isinstance(goal, act.Authorise):
        yield from (act.TellPost(post.site, goal.origin, section=here) for post in current.posts)
        if goal.authority is Authority.BLOCK and current.working is Working.MANUAL_BLOCK:
            yield act.EndManualBlock(section=here)
            yield act.BeginManualBlock(goal.origin, section=here)
    yield from halves.back_to_signals(section, goal)
    for end in section.layout.ends if halves.needs_a_token(goal) else ():
        for step in (act.Withdraw, act.Join, act.Secure, act.Release, act.Introduce):
            yield step(end, section=here)


TACTICS = Tactics(
    by_token=halves.BY_TOKEN,
    without_token=(Authority.SIGNAL, Authority.BLOCK),
    usual=_usual,
    preparations=_preparations,
    also_sent=halves.also_sent,
    may_follow=lambda section: section.current.working is not Working.NORMAL,
    may_be_set_up=True,
)
