"""What each event does to the section that it happened in."""

from typing import Any

from msgspec.structs import replace

from desktop.railway.section import Section
from desktop.railway.tokens import NO_TOKEN, STAFF, half_of
from desktop.rules import events as ev
from desktop.rules.hazards import Condition, Danger, Hazard
from desktop.rules.state import Duty, SectionState, Stray, Token, Whereabouts


def evolve_section(current: SectionState, layout: Section, event: ev.Event) -> SectionState:
    after = (
        _traffic(current, event)
        or _trouble(current, event)
        or _wrong(current, event)
        or _on_the_track(current, event)
        or _line(current, layout, event)
    )
    if after is not current and any(each.told for each in after.occupants):
        # A danger that passes and comes again is news again.
        after = _told_only(after, frozenset(after.dangers))
    return after


def _traffic(current: SectionState, event: ev.Event) -> SectionState | None:
    match event:
        case ev.MovementAuthorised(movement):
            briefed = replace(movement, told=frozenset(current.dangers))
            return replace(current, movements=(*current.movements, briefed), unexpected=())
        case ev.ReadBackRequired(train):
            return _amend(current, train, cautioned=True)
        case ev.AuthorityReadBack(train):
            return _amend(current, train, read_back=True)
        case ev.TrainDeparted(train):
            return _amend(current, train, departed=True)
        case ev.MovementEnded(train):
            current = _authority_given_up(current, train)
            return replace(
                current, movements=tuple(m for m in current.movements if m.train != train)
            )
        case ev.TrainArrived(train) | ev.FoundAbsent(train):
            return _sent_instead_to(current, train, "")
        case ev.TokenMoved(token):
            tokens = tuple(token if each.item == token.item else each for each in current.tokens)
            unexpected = tuple(each for each in current.unexpected if each.item != token.item)
            return replace(current, tokens=tokens, unexpected=unexpected)
        case ev.MovementOutdated(train, why):
            return _amend(current, train, outdated=why)
        case ev.BlockEntered(train):
            return _amend(current, train, front=_front(current, train) + 1)
        case ev.BoundaryPassed(train):
            front = _front(current, train)
            return _amend(current, train, rear=front, head=front, tail_missed_at="")
        case ev.TailMissed(train, at):
            return _amend(current, train, tail_missed_at=at)
        case ev.BlocksHeld(train, rear, head, front):
            return _amend(current, train, rear=rear, head=head, front=front)
        case ev.SetBackAuthorised(train):
            return _amend(current, train, setting_back=True)
    return None


def _trouble(current: SectionState, event: ev.Event) -> SectionState | None:
    match event:
        case ev.TrainFailed(train, divided):
            current = _amend_stray(current, train, moved=False)
            return _amend_either(current, train, failed=True, divided=divided)
        case ev.FailureLocated(train, km):
            return _amend_either(current, train, km=km)
        case ev.WholeSectionHeld(train):
            current = _amend_stray(current, train, stood_at="")
            return _amend_either(_amend(current, train, holds_all=True), train, km=None)
        case ev.TrainResumed(train):
            return _amend_either(
                _amend_stray(current, train, moved=False), train, failed=False, km=None
            )
        case ev.TrainFoundComplete(train):
            current = _doubted_as_whole(current, train)
            if all(each.train != train for each in current.occupants):
                return _sent_instead_to(current, train, "")
            return _amend_either(current, train, divided=False, km=None, tail_missed_at="")
        case ev.RearLeftBehind(train, rear):
            whose = next((each.rear_of for each in current.occupants if each.train == train), "")
            return _rear_left(_sent_instead_to(current, train, rear), train, rear, whose or train)
        case ev.StrayReported(train):
            current = _told_only(
                current, frozenset(current.dangers) - {Danger(Hazard.STRAY, train)}
            )
            others = tuple(stray for stray in current.strays if stray.train != train)
            return replace(current, strays=(*others, Stray(train)))
        case ev.StrayDescribed(stray):
            strays = tuple(stray if each.train == stray.train else each for each in current.strays)
            return replace(current, strays=strays)
        case ev.StrayCleared(train):
            strays = tuple(each for each in current.strays if each.train != train)
            return _sent_instead_to(replace(current, strays=strays), train, "")
        case ev.TokenUnexpected(token):
            return replace(current, unexpected=(*current.unexpected, token))
        case ev.LineBlocked(reason):
            reasons = tuple(dict.fromkeys(filter(None, (*current.blocked, reason))))
            if current.blocked == ("",) and reason:
                current = _told_also(
                    current, Danger(Hazard.BLOCKED, ""), Danger(Hazard.BLOCKED, reason)
                )
            return replace(current, blocked=reasons or ("",))
        case ev.LineUnblocked():
            return replace(current, blocked=())
    return None


def _wrong(current: SectionState, event: ev.Event) -> SectionState | None:
    match event:
        case ev.CrewWarned(train, dangers):
            told = (
                danger for each in current.occupants if each.train == train for danger in each.told
            )
            current = _amend_either(current, train, told=frozenset((*told, *dangers)))
            for movement in (each for each in current.movements if each.train == train):
                left = tuple(each for each in movement.misinformed if each not in dangers)
                current = _amend(current, train, misinformed=left)
            return current
        case ev.LeftUnwarned(train):
            return _amend(current, train, told=frozenset())
        case ev.DoubtRaised(doubt):
            return replace(current, doubts=(*current.doubts, doubt))
        case ev.TokensCounted(tokens):
            return replace(current, tokens=tokens)
        case ev.StockTaken():
            return replace(current, doubts=(), unexpected=())
        case ev.OriginalRetired(item):
            renewed, doubts = list(current.renewed), list(current.doubts)
            renewed.remove(item)
            if settled := next((each for each in doubts if each.original == item), None):
                doubts[doubts.index(settled)] = replace(settled, original=NO_TOKEN)
            return replace(current, renewed=tuple(renewed), doubts=tuple(doubts))
    return None


def _on_the_track(current: SectionState, event: ev.Event) -> SectionState | None:
    match event:
        case ev.WorksiteAdded(worksite):
            return replace(current, worksites=(*current.worksites, worksite))
        case ev.WorksiteRemoved(name):
            return replace(current, worksites=tuple(w for w in current.worksites if w.name != name))
        case ev.ConditionSet(condition):
            return _condition_replaced(current, condition.danger, condition)
        case ev.ConditionRemoved(danger):
            return _condition_replaced(current, danger)
        case ev.PossessionTaken(holder) | ev.Relieved(Duty.HOLDER, holder):
            return replace(current, possession=holder)
        case ev.PossessionSurrounds(train):
            return _amend_either(current, train, in_possession=True)
        case ev.PossessionGivenUp():
            for each in current.occupants:
                current = _amend_either(current, each.train, in_possession=False)
            return replace(current, possession="")
    return None


def _line(current: SectionState, layout: Section, event: ev.Event) -> SectionState:
    match event:
        case ev.HalvesJoined(at):
            return replace(current, tokens=(Token(STAFF, Whereabouts.HELD, at),), unexpected=())
        case ev.StaffSeparated(at):
            halves = tuple(Token(half_of(end), Whereabouts.HELD, at) for end in layout.ends)
            return replace(current, tokens=halves, unexpected=())
        case ev.TokenRenewed(item):
            return replace(current, renewed=tuple(sorted((*current.renewed, item))))
        case ev.WorkingChanged(working, entry, introduction):
            return replace(current, working=working, entry=entry, introduction=introduction)
        case ev.SignalFailed(at):
            return replace(current, failed_signals=current.failed_signals | {at})
        case ev.SignalRepaired(at):
            return replace(current, failed_signals=current.failed_signals - {at})
        case ev.TestFellDue(at):
            return replace(current, untested=current.untested | {at})
        case ev.SignalsTested(at):
            return replace(current, untested=current.untested - {at})
        case ev.ContactCutOut(at):
            return replace(current, cut_out=current.cut_out | {at})
        case ev.ContactRestored(at):
            return replace(current, cut_out=current.cut_out - {at})
        case ev.PostAwaited(site):
            return replace(current, posts_awaited=(*current.posts_awaited, site))
        case ev.PostEstablished(post):
            posts = tuple(sorted((*current.posts, post), key=lambda each: each.site))
            return replace(_without_post(current, post.site), posts=posts)
        case ev.PostTold(site, next_from):
            posts = tuple(
                replace(p, next_from=next_from) if p.site == site else p for p in current.posts
            )
            return replace(current, posts=posts)
        case ev.Relieved(Duty.HANDSIGNALLER, name, phone, site):
            posts = tuple(
                replace(p, handsignaller=name, phone=phone) if p.site == site else p
                for p in current.posts
            )
            return replace(current, posts=posts)
        case ev.PostRemoved(site):
            return _without_post(current, site)
        case ev.PilotAppointed(name) | ev.Relieved(Duty.PILOT, name):
            return replace(current, pilot=name)
        case ev.PilotWithdrawn():
            return replace(current, pilot="")
        case ev.DirectSpeechRequired(why):
            return replace(current, speak_directly=why)
        case ev.DirectSpeechLifted():
            why = current.speak_directly
            first = (m if m.assistant else replace(m, first_since=why) for m in current.movements)
            return replace(current, speak_directly="", movements=tuple(first))
    return current


def _condition_replaced(current: SectionState, old: Danger, *new: Condition) -> SectionState:
    """Whatever a crew was told of the old one is no longer true."""
    for each in current.movements:
        if old in each.told and old not in each.misinformed:
            current = _amend(current, each.train, misinformed=(*each.misinformed, old))
    current = _told_only(current, frozenset(current.dangers) - {old})
    others = (each for each in current.conditions if each.danger != old)
    return replace(current, conditions=tuple(sorted((*others, *new), key=lambda c: c.danger)))


def _authority_given_up(current: SectionState, train: str) -> SectionState:
    """A doubt need not remember an unused authority that has now been cancelled."""
    ended = {(m.train, m.origin) for m in current.movements if m.train == train and not m.departed}
    doubts = (
        replace(each, authority=None)
        if each.authority and (each.authority.train, each.authority.origin) in ended
        else each
        for each in current.doubts
    )
    return replace(current, doubts=tuple(doubts))


def _doubted_as_whole(current: SectionState, train: str) -> SectionState:
    def whole(each: Stray) -> Stray:
        return replace(each, divided=False) if each.train == train else each

    doubts = (replace(each, trains=tuple(map(whole, each.trains))) for each in current.doubts)
    return replace(current, doubts=tuple(doubts))


def _without_post(current: SectionState, site: str) -> SectionState:
    posts = tuple(post for post in current.posts if post.site != site)
    return replace(
        current, posts=posts, posts_awaited=tuple(s for s in current.posts_awaited if s != site)
    )


def _told_only(current: SectionState, dangers: frozenset[Danger]) -> SectionState:
    return replace(
        current,
        movements=tuple(replace(each, told=each.told & dangers) for each in current.movements),
        strays=tuple(replace(each, told=each.told & dangers) for each in current.strays),
    )


def _told_also(current: SectionState, heard: Danger, same: Danger) -> SectionState:
    """The reason for a blockage may come after the crews have been told of it."""
    for train in current.occupants:
        if heard in train.told:
            current = _amend_either(current, train.train, told=train.told | {same})
    return current


def _front(current: SectionState, train: str) -> int:
    return next(each.front for each in current.movements if each.train == train)


def _sent_instead_to(current: SectionState, train: str, other: str) -> SectionState:
    """Whatever was assisting `train` is now assisting `other`, or nothing."""
    for assistant in [each.train for each in current.movements if each.assisting == train]:
        current = _amend(current, assistant, assisting=other)
    return current


def _rear_left(current: SectionState, train: str, rear: str, whose: str) -> SectionState:
    """An authority that the train has not used stays with its driver."""
    part = {"train": rear, "rear_of": whose, "divided": False, "km": None, "tail_missed_at": ""}
    movements = tuple(
        replace(each, forms=(), **part) if each.train == train and each.departed else each
        for each in current.movements
    )
    return _amend_stray(replace(current, movements=movements), train, stood_at="", **part)


def _amend(current: SectionState, train: str, /, **changes: Any) -> SectionState:
    movements = tuple(replace(m, **changes) if m.train == train else m for m in current.movements)
    return replace(current, movements=movements)


def _amend_stray(current: SectionState, train: str, /, **changes: Any) -> SectionState:
    strays = tuple(replace(s, **changes) if s.train == train else s for s in current.strays)
    return replace(current, strays=strays)


def _amend_either(current: SectionState, train: str, /, **changes: Any) -> SectionState:
    return _amend(_amend_stray(current, train, **changes), train, **changes)
