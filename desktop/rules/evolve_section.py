"""What each event does to the section that it happened in."""

from typing import Any

from msgspec.structs import replace

from desktop.railway.network import Section
from desktop.rules import events as ev
from desktop.rules.state import STAFF, SectionState, Stray, Token, Whereabouts, half_of


def evolve_section(now: SectionState, plan: Section, event: ev.Event) -> SectionState:
    return _traffic(now, event) or _trouble(now, event) or _line(now, plan, event)


def _traffic(now: SectionState, event: ev.Event) -> SectionState | None:
    match event:
        case ev.MovementAuthorised(movement):
            return replace(now, movements=(*now.movements, movement), unexpected=())
        case ev.AuthorityReadBack(train):
            return _amend(now, train, read_back=True)
        case ev.TrainDeparted(train):
            return _amend(now, train, departed=True)
        case ev.MovementEnded(train):
            return replace(now, movements=tuple(m for m in now.movements if m.train != train))
        case ev.TrainArrived(train):
            return _sent_instead_to(now, train, "")
        case ev.TokenMoved(token):
            tokens = tuple(token if each.item == token.item else each for each in now.tokens)
            unexpected = tuple(each for each in now.unexpected if each.item != token.item)
            return replace(now, tokens=tokens, unexpected=unexpected)
        case ev.MovementOutdated(train, why):
            return _amend(now, train, outdated=why)
        case ev.BlockEntered(train):
            return _amend(now, train, front=_front(now, train) + 1)
        case ev.BoundaryPassed(train):
            front = _front(now, train)
            return _amend(now, train, rear=front, head=front, tail_missed_at="")
        case ev.TailMissed(train, at):
            return _amend(now, train, tail_missed_at=at)
        case ev.BlocksHeld(train, rear, head, front):
            return _amend(now, train, rear=rear, head=head, front=front)
        case ev.SetBackAuthorised(train):
            return _amend(now, train, setting_back=True)
    return None


def _trouble(now: SectionState, event: ev.Event) -> SectionState | None:
    match event:
        case ev.TrainFailed(train, divided):
            now = _amend_stray(now, train, moved=False)
            return _amend_either(now, train, failed=True, divided=divided)
        case ev.FailureLocated(train, km):
            return _amend_either(now, train, km=km)
        case ev.WholeSectionHeld(train):
            return _amend_either(_amend(now, train, holds_all=True), train, km=None)
        case ev.TrainResumed(train):
            return _amend_either(
                _amend_stray(now, train, moved=False), train, failed=False, km=None
            )
        case ev.TrainFoundComplete(train):
            if all(each.train != train for each in now.occupants):
                return _sent_instead_to(now, train, "")
            now = _amend(now, train, tail_missed_at="")
            return _amend_either(now, train, divided=False, km=None)
        case ev.RearLeftBehind(train, rear):
            whose = next((each.rear_of for each in now.occupants if each.train == train), "")
            now = _amend(_sent_instead_to(now, train, rear), train, forms=(), tail_missed_at="")
            now = _amend_either(now, train, divided=False, km=None, rear_of=whose or train)
            return _amend_either(now, train, train=rear)
        case ev.StrayReported(train):
            others = tuple(stray for stray in now.strays if stray.train != train)
            return replace(now, strays=(*others, Stray(train)))
        case ev.StrayDescribed(stray):
            strays = tuple(stray if each.train == stray.train else each for each in now.strays)
            return replace(now, strays=strays)
        case ev.StrayCleared(train):
            strays = tuple(each for each in now.strays if each.train != train)
            return _sent_instead_to(replace(now, strays=strays), train, "")
        case ev.TokenUnexpected(token):
            return replace(now, unexpected=(*now.unexpected, token))
        case ev.LineBlocked(reason):
            reasons = tuple(dict.fromkeys(filter(None, (*now.blocked, reason))))
            return replace(now, blocked=reasons or ("",))
        case ev.LineUnblocked():
            return replace(now, blocked=())
    return None


def _line(now: SectionState, plan: Section, event: ev.Event) -> SectionState:
    match event:
        case ev.HalvesJoined(at):
            return replace(now, tokens=(Token(STAFF, Whereabouts.HELD, at),), unexpected=())
        case ev.StaffSeparated(at):
            halves = tuple(Token(half_of(end), Whereabouts.HELD, at) for end in plan.ends)
            return replace(now, tokens=halves, unexpected=())
        case ev.TokenRenewed(item):
            return replace(now, renewed=tuple(sorted((*now.renewed, item))))
        case ev.OriginalRetired(item):
            index = now.renewed.index(item)
            return replace(now, renewed=now.renewed[:index] + now.renewed[index + 1 :])
        case ev.WorkingChanged(working, entry, introduction):
            return replace(now, working=working, entry=entry, introduction=introduction)
        case ev.SignalFailed(at):
            return replace(now, failed_signals=now.failed_signals | {at})
        case ev.SignalRepaired(at):
            return replace(now, failed_signals=now.failed_signals - {at})
        case ev.TestFellDue(at):
            return replace(now, untested=now.untested | {at})
        case ev.SignalsTested(at):
            return replace(now, untested=now.untested - {at})
        case ev.ContactCutOut(at):
            return replace(now, cut_out=now.cut_out | {at})
        case ev.ContactRestored(at):
            return replace(now, cut_out=now.cut_out - {at})
        case ev.PostAwaited(site):
            return replace(now, posts_awaited=(*now.posts_awaited, site))
        case ev.PostEstablished(post):
            posts = tuple(sorted((*now.posts, post), key=lambda each: each.site))
            return replace(_without_post(now, post.site), posts=posts)
        case ev.PostTold(site, next_from):
            posts = tuple(
                replace(p, next_from=next_from) if p.site == site else p for p in now.posts
            )
            return replace(now, posts=posts)
        case ev.PostRemoved(site):
            return _without_post(now, site)
        case ev.WorksiteAdded(worksite):
            return replace(now, worksites=(*now.worksites, worksite))
        case ev.WorksiteRemoved(name):
            return replace(now, worksites=tuple(w for w in now.worksites if w.name != name))
        case ev.PossessionTaken(holder):
            return replace(now, possession=holder)
        case ev.PossessionGivenUp():
            return replace(now, possession="")
        case ev.PilotAppointed(name):
            return replace(now, pilot=name)
        case ev.PilotWithdrawn():
            return replace(now, pilot="")
        case ev.DirectSpeechRequired(why):
            return replace(now, speak_directly=why)
        case ev.DirectSpeechLifted():
            return replace(now, speak_directly="")
    return now


def _without_post(now: SectionState, site: str) -> SectionState:
    posts = tuple(post for post in now.posts if post.site != site)
    return replace(now, posts=posts, posts_awaited=tuple(s for s in now.posts_awaited if s != site))


def _front(now: SectionState, train: str) -> int:
    return next(each.front for each in now.movements if each.train == train)


def _sent_instead_to(now: SectionState, train: str, other: str) -> SectionState:
    """Whatever was assisting `train` is now assisting `other`, or nothing."""
    for assistant in [each.train for each in now.movements if each.assisting == train]:
        now = _amend(now, assistant, assisting=other)
    return now


def _amend(now: SectionState, train: str, /, **changes: Any) -> SectionState:
    movements = tuple(replace(m, **changes) if m.train == train else m for m in now.movements)
    return replace(now, movements=movements)


def _amend_stray(now: SectionState, train: str, /, **changes: Any) -> SectionState:
    strays = tuple(replace(s, **changes) if s.train == train else s for s in now.strays)
    return replace(now, strays=strays)


def _amend_either(now: SectionState, train: str, /, **changes: Any) -> SectionState:
    return _amend(_amend_stray(now, train, **changes), train, **changes)
