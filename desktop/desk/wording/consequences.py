"""What follows from an entry, besides the thing itself."""

from collections.abc import Iterable, Iterator, Sequence

from desktop.desk.wording.dangers import as_told_to, unwarned_of
from desktop.railway.network import Network
from desktop.rules import actions as act
from desktop.rules import events as ev
from desktop.rules.state import FormKind, Whereabouts
from desktop.rules.view import SectionView
from desktop.rules.words import form_name, listed


def consequences(section: SectionView, action: act.Action, events: Sequence[ev.Event]) -> list[str]:
    """`section` is as it stood before the action."""
    coming_out = isinstance(action, (act.Arrive, act.Recover))
    return [
        *(_mishaps(section, events) if coming_out else ()),
        *_warnings(section, events),
        *_forms_and_authorities(section, events),
        *now_in_doubt(section.state.network, section.layout.id, events),
    ]


def now_in_doubt(network: Network, section_id: str, events: Iterable[ev.Event]) -> list[str]:
    raised = (key for key, e in ev.located(section_id, events) if isinstance(e, ev.DoubtRaised))
    titles = [each.title for each in map(network.layout, dict.fromkeys(raised)) if each]
    return [f"{listed(titles)} {'are' if titles[1:] else 'is'} IN DOUBT."] if titles else []


def _mishaps(section: SectionView, events: Iterable[ev.Event]) -> Iterator[str]:
    """What an arrival has brought to light."""
    for key, event in ev.located(section.layout.id, events):
        there = section.neighbour(key)
        whose = "" if there is section else f" of {there.layout.title}"
        match event:
            case ev.TrainArrived(train) if news := unwarned_of(there, train):
                yield f"{train} had NOT been told of {news}"
            case ev.RearLeftBehind(train, rear) if there is section:
                yield f"the rear of {train} is still in the section, and is known as {rear}"
            case ev.TokenMoved(token) if token.whereabouts is Whereabouts.LOST:
                yield f"{there.token_name(token.item)}{whose} was not handed in, and is lost"
            case ev.TokenUnexpected(token):
                yield f"{token.train} was not known to have {there.token_name(token.item)}{whose}"


def _warnings(section: SectionView, events: Iterable[ev.Event]) -> Iterator[str]:
    for key, event in ev.located(section.layout.id, events):
        if isinstance(event, ev.CrewWarned):
            told = as_told_to(section.neighbour(key), event.train, event.dangers)
            yield f"{event.train} was told: {' '.join(told)}"


def _forms_and_authorities(section: SectionView, happened: Iterable[ev.Event]) -> list[str]:
    events = [event for _, event in ev.located(section.layout.id, happened)]
    forms: dict[str, list[str]] = {}
    ended = {event.train for event in events if isinstance(event, ev.MovementEnded)}
    outdated, line = [], section.state.network.line(section.layout.line)
    for event in events:
        match event:
            case ev.FormIssued(form) if not any(isinstance(e, ev.TrainDeparted) for e in events):
                forms.setdefault("issued", []).append(form_name(form))
            case ev.FormClosed(form, fulfilled):
                fate = "fulfilled" if fulfilled else "cancelled"
                own = form.kind is FormKind.TICKET and line.stationmasters
                # A stationmaster's ticket has its book's number, and not the desk's.
                forms.setdefault(fate, []).append("its ticket" if own else form_name(form))
            case ev.MovementOutdated(train) if train not in ended:
                outdated.append(f"the authority for {train} is now out of date")
    return [*(f"{listed(names)} {fate}" for fate, names in forms.items()), *dict.fromkeys(outdated)]
