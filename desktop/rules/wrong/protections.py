"""Putting back whatever protection an entry removed, when it is too late to undo it (D4)."""

from collections.abc import Callable

from msgspec.structs import replace

from desktop.railway.succession import successors
from desktop.rules import events as ev
from desktop.rules.book import Decision
from desktop.rules.common.news import happening_in
from desktop.rules.common.positions import within
from desktop.rules.hazards import Condition
from desktop.rules.relaying import lying_in
from desktop.rules.state import SectionState, State, Working
from desktop.rules.view import SectionView
from desktop.rules.wrong.stock import condition_too, held_by_both, with_posts, worksite_too

NowCalled = Callable[[str], tuple[str, ...]]


def protections_back(
    section: SectionView, before: State, after: State, now_called: NowCalled
) -> Decision:
    for key in after.sections:
        was, became = before.section(key), after.section(key)
        if was == became:
            continue
        unrevised = after.layout(key).same_track(section.state.network.layout(key))
        for there in map(section.neighbour, heirs_of(key, after, section.state)):
            events = list(_on_the_track(there, was, became, unrevised=unrevised))
            if unrevised:
                events += _in_the_working(there.current, was, became)
                events += _in_the_signals(there.current, was, became)
                events += _at_the_posts(there, was, became)
                events += _round_trains(there, was, became, now_called)
            yield from happening_in(there, section, events)
    for name, train in before.trains.items():
        if not train.restraint or after.last_known(name).restraint:
            continue
        for now in map(section.state.trains.get, now_called(name)):
            if now and not now.restraint:
                yield ev.TrainRestrained(now.id, train.restraint)
                if not now.at:
                    yield ev.RestraintWaived(now.id)  # Its crew has not been told to stop.


def heirs_of(section_id: str, then: State, now: State) -> list[str]:
    """The sections that now cover a section's track. The railway may have been changed."""
    layout = then.layout(section_id)
    if layout.same_track(now.network.layout(section_id)):
        return [each.id for each in now.network.in_use_on(layout)]
    return [each.id for each in successors(layout, then.network, now.network)]


def _on_the_track(
    section: SectionView, was: SectionState, became: SectionState, *, unrevised: bool
) -> Decision:
    def here(condition: Condition) -> Condition | None:
        return lying_in(section.layout, condition) if unrevised else within(section, condition)

    now = section.current
    yield from (ev.LineBlocked(reason) for reason in was.blocked if not became.blocked)
    for worksite in was.worksites:
        if worksite not in became.worksites and (part := here(worksite.condition)):
            yield from worksite_too(now, replace(worksite, km=part.km, to_km=part.to_km))
    for condition in was.conditions:
        if condition not in became.conditions and (part := here(condition)):
            yield from condition_too(now, part)
    if was.possession not in ("", now.possession) and not became.possession:
        yield ev.PossessionTaken(held_by_both(now.possession, was.possession))
        worked_round = (each.train for each in was.occupants if each.in_possession)
        yield from (ev.PossessionSurrounds(t) for t in worked_round if section.occupant(t))


def _in_the_working(now: SectionState, was: SectionState, became: SectionState) -> Decision:
    if was.pilot not in ("", now.pilot) and not became.pilot:
        yield ev.PilotAppointed(held_by_both(now.pilot, was.pilot))
    if was.speak_directly and not (became.speak_directly or now.speak_directly):
        yield ev.DirectSpeechRequired(was.speak_directly)
    for item in dict.fromkeys(was.renewed):
        if was.renewed.count(item) > became.renewed.count(item):
            yield ev.TokenRenewed(item)
    if was.working is Working.MANUAL_BLOCK and became.working is now.working is Working.NORMAL:
        yield ev.WorkingChanged(was.working, was.entry)


def _in_the_signals(now: SectionState, was: SectionState, became: SectionState) -> Decision:
    yield from map(ev.SignalFailed, sorted(was.failed_signals - became.failed_signals))
    yield from map(ev.TestFellDue, sorted(was.untested - became.untested))
    yield from map(ev.ContactRestored, sorted((became.cut_out - was.cut_out) & now.cut_out))


def _at_the_posts(section: SectionView, was: SectionState, became: SectionState) -> Decision:
    left = {post.site: post for post in became.posts}
    removed = [post for post in was.posts if post.site not in left and not section.post(post.site)]
    yield from with_posts(section, [ev.PostEstablished(post) for post in removed])
    for post in was.posts:
        if post.expects and post != left.get(post.site) == section.post(post.site) is not None:
            yield ev.PostTold(post.site, post.expects)


def _round_trains(
    section: SectionView, was: SectionState, became: SectionState, now_called: NowCalled
) -> Decision:
    troubles = {each.train: (each.failed, each.divided) for each in became.occupants}
    for train in was.occupants:
        now = section.occupant(now_called(train.train)[0])
        if now and train.failed and troubles.get(train.train) != (train.failed, train.divided):
            yield ev.TrainFailed(now.train, train.divided or now.divided)
    for assistant in was.movements:
        casualty = section.occupant(now_called(assistant.assisting)[0])
        if casualty and assistant.departed and assistant.train not in troubles:
            # The assistant never came out, and may have hauled its train anywhere since.
            yield ev.WholeSectionHeld(casualty.train)
