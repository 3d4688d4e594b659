"""Each action as one plain sentence, in its own book's words. The record keeps the sentence."""

from collections.abc import Iterable

from msgspec.structs import asdict

from desktop.desk.notes.keeping import instructions_in
from desktop.desk.wording import conditions
from desktop.desk.wording.consequences import consequences
from desktop.desk.wording.differences import differences
from desktop.desk.wording.status import on_duty
from desktop.desk.wording.the_day import of_the_day
from desktop.railway.tokens import STAFF
from desktop.rules import actions as act
from desktop.rules import events as ev
from desktop.rules.actions import train_of
from desktop.rules.common.conditions import as_reported, meant, replaced_by
from desktop.rules.common.positions import failed_and_still
from desktop.rules.state import Movement, Whereabouts, Working
from desktop.rules.view import SectionView
from desktop.rules.words import capitalised, form_name, listed

Events = tuple[ev.Event, ...]


def sentence(section: SectionView, action: act.Action, events: Events) -> str:
    """`section` is as it stood before the action."""
    said = (
        [_main(section, action, events)] if section.in_use else _elsewhere(section, action, events)
    )
    rest = [*consequences(section, action, events), *particulars(section, action)]
    return joined(action, [*said, *rest])


def _main(section: SectionView, action: act.Action, events: Events) -> str:
    main = of_the_day(section, action, events) or _movement(section, action, events)
    main = main or _token(section, action, events) or _working(section, action)
    main = main or _wrong(section, action, events) or _on_the_track(section, action, events)
    return main or _trouble(section, action, events)


def _elsewhere(section: SectionView, action: act.Action, events: Events) -> list[str]:
    """L1: it was given for a section that is not in use."""
    if isinstance(action, act.TakeStock):
        return [_wrong(section, action, events)]
    located = list(ev.located(section.layout.id, events))
    taken = [each for each in section.worked_as if each.layout.id in dict(located)]
    main = _main((taken or section.worked_as)[0], action, tuple(event for _, event in located))
    return [main, f"it is taken in {listed([each.layout.title for each in taken])}"]


def joined(action: act.Action, parts: Iterable[str]) -> str:
    # A sentence that opens with a train's number keeps it exactly as it was typed.
    train = train_of(action)
    parts = [part if train and part.startswith(train) else capitalised(part) for part in parts]
    return " ".join(f"{part.rstrip('.')}." for part in parts if part)


def _movement(section: SectionView, action: act.Action, events: Events) -> str:
    if not isinstance(action, act.TrainAction):
        return ""
    train, name = action.train, section.name
    movement = section.movement(train)
    match action:
        case act.TrainAt():
            return f"{train} is at {name(action.at)}"
        case act.NameCrew():
            crew = ", ".join(filter(None, (action.driver, action.phone)))
            return f"crew of {train}: {crew or 'no change'}"
        case act.TrainGone():
            return f"{train} has left the board"
        case act.Restrain():
            return f"{train} restrained{because(action.reason)}"
        case act.LiftRestraint():
            return f"restraint on {train} lifted{_behind(action)}"
        case act.Warn():
            return f"{train} warned, and has repeated it"
        case act.Rename():
            return f"{train} was a wrong number: the train is {action.to}"
        case act.Authorise():
            return _authorised(section, events)
        case act.SetBack() if movement:
            return f"{train} told to set back to {name(movement.origin)}{because(action.reason)}"
        case act.ReadBack() if movement:
            held = section.authority_name(movement)
            if movement.assistant and movement.forms:
                held = form_name(movement.forms[0])
            elif movement.forms and not movement.written_authority:
                held = f"{held}, with {form_name(movement.forms[0])}"
            return f"{train} read back correctly: {held}, {_goal(section, movement)}"
        case act.Depart() if movement:
            bound = f"for {name(movement.destination)}"
            if movement.assistant:
                bound = f"to assist {movement.assisting}"
            elif movement.there_and_back:
                bound = "on a trip there and back"
            return f"{train} departed {name(movement.origin)} {bound}"
        case act.Cancel():
            return f"authority for {train} cancelled{because(action.reason)}"
        case act.Proceed():
            return f"{train} let past {_boundary(section, action.at, action.at_stop)}"
        case act.Pass():
            boundary = _boundary(section, action.at, action.at_stop)
            if movement and movement.failed:
                helpers = listed(
                    [each.train for each in section.assistants_of(train) if each.departed]
                )
                warn = helpers and f". Warn {helpers}, which was told that it stands further back"
                return f"{train} had passed {boundary} before it stopped{warn}"
            if action.tail_marker:
                return f"{train} complete beyond {boundary}"
            return f"{train} passed {boundary} with no tail marker. The block behind is not clear"
        case act.Arrive():
            return _arrived(section, action, events)
    return ""


def _goal(section: SectionView, movement: Movement) -> str:
    destination = section.name(movement.destination)
    if movement.assistant:
        return f"as far as {movement.assisting}, to come out at {destination}"
    return "into the section and back" if movement.there_and_back else f"to {destination}"


def _authorised(section: SectionView, events: Events) -> str:
    movement = next(e.movement for e in events if isinstance(e, ev.MovementAuthorised))
    limits = f"from {section.name(movement.origin)} {_goal(section, movement)}"
    held = "" if movement.assistant else f" on {section.authority_name(movement)}"
    text = f"{movement.train} authorised {limits}{held}"
    carried = [e.token.item for e in events if isinstance(e, ev.TokenMoved)]
    extra = [section.token_name(item) for item in carried if item != movement.authority.value]
    return f"{text}, carrying {listed(extra)}" if extra else text


def _arrived(section: SectionView, report: act.Arrive, events: Events) -> str:
    arrival = next(event for event in events if isinstance(event, ev.TrainArrived))
    text = f"{arrival.train} arrived complete at {section.name(arrival.at)}"
    if report.portion:
        text = f"the front portion of {arrival.train} arrived at {section.name(arrival.at)}"
    elif (movement := section.movement(arrival.train)) and movement.assistant:
        text = f"{arrival.train} came out alone at {section.name(arrival.at)}"
    if arrival.brought:
        text += f" with {listed([section.token_name(item) for item in arrival.brought])}"
        text += {None: "", True: ", kept on the locomotive", False: ", handed in"}[report.kept]
    if arrival.unreported:
        posts = listed([section.name(site) for site in arrival.unreported])
        text += f". No report came from block post{'s' if arrival.unreported[1:] else ''} {posts}"
    return text


def _boundary(section: SectionView, site: str, at_stop: bool) -> str:
    if section.post(site):
        return f"block post {section.name(site)}"
    return f"signal {section.name(site)}{', on authority to pass it at Stop' if at_stop else ''}"


def _token(section: SectionView, action: act.Action, events: Events) -> str:
    name, words = section.name, section.words
    match action:
        case act.Join():
            then = "Two-way pilot staff working" if section.current.introduction else words.working
            return f"halves joined as the {words.staff} at {name(action.at)}. {then} is in force"
        case act.Separate():
            cancelled = section.current.working is Working.PILOT_KEY
            ended = f". {words.working} is cancelled" if cancelled else ""
            return f"{section.token_name(STAFF)} separated into halves at {name(action.at)}{ended}"
        case act.Retire():
            return (
                f"the original of {section.token_name(action.item)} found, and taken out of service"
            )
        case act.CutOut():
            return f"contact of the {name(action.at)} {words.half} cut out of circuit"
    token = next((event.token for event in events if isinstance(event, ev.TokenMoved)), None)
    if token is None:
        return ""
    item, place = section.token_name(token.item), name(token.place)
    match action:
        case act.Withdraw() if token.whereabouts is Whereabouts.WITH_TRAIN:
            return f"{item} taken from its {words.lock} by the crew of {token.train}"
        case act.Withdraw():
            wanted = f" for {action.train}" if action.train else ""
            return f"{item} taken from its {words.lock} at {place}{wanted}"
        case act.Replace():
            return f"{item} put back in its {words.lock} at {place}"
        case act.Secure():
            return f"{item} secured out of use at {place}"
        case act.Release():
            return f"{item} released for use at {place}"
        case act.Send():
            return f"{item} sent by road from {place} to {name(token.bound_for)}"
        case act.Receive():
            return f"{item} received at {place}"
        case act.Lose():
            return f"{item} reported {'damaged' if action.damaged else 'lost'}"
        case act.Find():
            return f"{item} {'renewed' if action.renewed else 'found'}, and held at {place}"
    return ""


def _working(section: SectionView, action: act.Action) -> str:
    name = section.name
    match action:
        case act.TakeStep():
            return action.title
        case act.Introduce():
            one_way = f"one-way from {name(action.origin)}"
            return f"pilot staff working introduced, {one_way}{because(action.reason)}"
        case act.EndWorking():
            return "pilot staff working ended"
        case act.NotifyCrews():
            return "crews notified of Pilot Key Working"
        case act.AwaitPost():
            return f"block post at {name(action.at)} authorised. Nothing enters until it is ready"
        case act.EstablishPost():
            serves = f"trains from {name(action.origin)}" if action.origin else "both directions"
            first = f", the first from {name(action.first_from)}" if action.first_from else ""
            return f"block post established at {name(action.at)} for {serves}{first}"
        case act.TellPost():
            coming = f"the next train is from {name(action.next_from)}"
            return f"block post at {name(action.at)} told that {coming}"
        case act.RecallPost():
            recalled = f"removal of the block post at {name(action.at)} authorised"
            return f"{recalled}. Nothing enters until it has gone"
        case act.BlockLine():
            return f"line blocked{because(action.reason)}"
        case act.UnblockLine():
            return "line reported safe, and unblocked"
        case act.RemovePost():
            fate = "removed" if section.post(action.at) else "called off"
            return f"block post at {name(action.at)} {fate}"
        case act.BeginManualBlock():
            return f"manual block working begun from {name(action.origin)}{because(action.reason)}"
        case act.EndManualBlock():
            return "manual block working ended"
        case act.AppointPilot():
            return f"working by pilot begun, with {action.name} as pilot"
        case act.WithdrawPilot():
            return f"working by pilot ended, and {section.current.pilot} withdrawn"
        case act.Relieve():
            return f"{action.name} has relieved {on_duty(section, action.duty, action.at)}"
    return ""


def _on_the_track(section: SectionView, action: act.Action, events: Events) -> str:
    match action:
        case act.TakePossession():
            around = "".join(
                f", round {e.train}" for e in events if isinstance(e, ev.PossessionSurrounds)
            )
            return f"possession taken by {action.holder}{around}{_until(action.until)}"
        case act.GiveUpPossession():
            return f"possession given up by {section.current.possession}"
        case act.AddWorksite():
            site = next(e.worksite.condition for e in events if isinstance(e, ev.WorksiteAdded))
            where = ", ".join(filter(None, (conditions.extent(section, site), site.landmark)))
            speed = section.speed(action.speed)
            return f"worksite {action.name} set up at {where}, {speed}{_until(action.until)}"
        case act.RemoveWorksite():
            return f"worksite {action.name} removed"
        case act.ExtendWork():
            work = f"worksite {action.name}" if action.name else "the possession"
            return f"{work} is now expected to finish at {action.until}"
        case act.NewCondition():
            said = [conditions.sentence(section, as_reported(section, action)), action.reason]
            if isinstance(action, act.AddRestriction) and action.published:
                said.append("it is published, with its signs up")
            if old := replaced_by(section, action):
                said.append(f"it replaces: {conditions.sentence(section, old)}")
            return joined(action, said)
        case act.ReviewCondition():
            return f"{action.name} reviewed, and still stands"
        case act.ConditionAction():
            return conditions.no_longer(meant(section, action))
    return ""


def _until(until: str) -> str:
    return f", until {until}" if until else ""


def _trouble(section: SectionView, action: act.Action, events: Events) -> str:
    match action:
        case act.FailSignal():
            return f"{_signal(section, action.at)} has failed"
        case act.RepairSignal():
            return f"{_signal(section, action.at)} repaired"
        case act.TestSignals():
            current = section.current
            all_well = current.untested == {action.at} and not current.failed_signals
            resumed = all_well and all(map(section.half_in_lock, section.layout.ends))
            then = ". Normal working resumed" if resumed else ""
            return f"{_signal(section, action.at)} tested and working{then}"
        case act.Fail():
            where = "in the section" if action.km is None else f"at {section.distance(action.km)}"
            if stands := section.state.last_known(action.train).at:
                where = f"at {section.name(stands)}, which is closed"
            if action.train in failed_and_still(section) and not action.divided:
                return f"{action.train} stands {where}"
            return f"{action.train} has {'divided' if action.divided else 'failed'} {where}"
        case act.Resume() if any(isinstance(each, ev.TrainArrived) for each in events):
            return f"{action.train} can move again, and stands where it did until it is authorised"
        case act.Resume():
            return f"{action.train} can move again{_behind(action)}"
        case act.FoundComplete():
            train = section.occupant(action.train)
            if train and train.rear_of and not train.divided:
                return f"{train.rear_of} inspected, and found whole. It left nothing in the section"
            return f"{action.train} recoupled or inspected, and found complete"
        case act.Recover():
            out = [event.train for event in events if isinstance(event, ev.TrainArrived)]
            left = [e.train for e in section.casualties if e.train not in out]
            fronts = [event.train for event in events if isinstance(event, ev.RearLeftBehind)]
            divided = [each.train for each in section.casualties if each.divided]
            out = [
                f"the front of {t}" if t in fronts else f"both parts of {t}" if t in divided else t
                for t in out
            ]
            still = f". Still in the section: {listed(left)}" if left else ""
            return f"recovery: {listed(out)} out of the section at {section.name(action.at)}{still}"
        case act.ReportUnauthorised():
            ends = listed([section.name(end) for end in action.beyond])
            overrun = f", and has or may have overrun {ends}" if ends else ""
            strays = (each.train for each in events if isinstance(each, ev.StrayReported))
            helpers = listed([train for train in strays if train != action.train])
            too = helpers and f". The authority of {helpers}, which was assisting it, has lapsed"
            return f"{action.train} is, or may be, in the section without authority{overrun}{too}"
        case act.WithdrawArrival():
            out = [event.train for event in events if isinstance(event, ev.ArrivalWithdrawn)]
            out = out or [action.train]
            who = "they" if out[1:] else "it"
            return (
                f"arrival of {listed(out)} was reported in error: {who} may still be in the section"
            )
    raise NotImplementedError(f"no sentence for {action.do}")


def _wrong(section: SectionView, action: act.Action, events: Events) -> str:
    match action:
        case act.Doubt():
            reason = next(e.doubt.reason for e in events if isinstance(e, ev.DoubtRaised))
            return f"the desk’s picture is not to be trusted. {reason}"
        case act.TakeStock():
            found = differences(section, section.after(events))
            return " ".join(["stock taken.", *(found or ["All is as the desk had it."])])
    return ""


def _behind(action: act.LiftRestraint | act.Resume) -> str:
    return ", with the danger reported to be behind it" if action.behind else ""


def _signal(section: SectionView, end: str) -> str:
    return f"signal {section.layout.end(end).signal} at {section.name(end)}"


def because(reason: str) -> str:
    return f": {reason}" if reason else ""


def particulars(section: SectionView, action: act.Action) -> list[str]:
    said = []
    if isinstance(action, (act.Authorise, act.Send, act.CutOut)) and action.approved_by:
        said.append(f"approved by {action.approved_by}")
    if isinstance(action, (act.Join, act.Send)) and action.leave:
        said.append(f"to be left: {action.leave}")
    if isinstance(action, act.Authorise):
        if action.via == "shunter":
            said.append("passed on by the shunter")
        said += instructions_in(asdict(action))
    if isinstance(action, (act.Authorise, act.TrainAt)) and action.driver:
        said.append(f"driver: {action.driver}")
    if isinstance(action, (act.Proceed, act.Pass)) and action.stood:
        said.append(f"it came to a stand there at {action.stood}")
    if isinstance(action, act.Pass) and action.next_from:
        said.append(f"next movement from {section.name(action.next_from)}")
    if action.by:
        # Where there is a driver, the number is the driver's.
        phone = (
            "" if isinstance(action, (act.Authorise, act.TrainAt, act.NameCrew)) else action.phone
        )
        said.append(f"by {action.by}{f' ({phone})' if phone else ''}")
    return [*said, action.remarks]
