"""The sentences for a breach, and for an entry that is taken back or retimed."""

from desktop.desk.body import EntryAnnulled
from desktop.desk.clock import RailwayTime
from desktop.desk.situation import Situation
from desktop.desk.standing import Standing
from desktop.desk.wording.consequences import consequences
from desktop.desk.wording.dangers import at_risk
from desktop.desk.wording.differences import differences
from desktop.desk.wording.sentences import Events, because, joined, particulars
from desktop.desk.wording.status import summary
from desktop.record.entry import Entry
from desktop.rules import actions as act
from desktop.rules import events as ev
from desktop.rules.attempts import attempt
from desktop.rules.view import SectionView


def breach_sentence(section: SectionView, action: act.Action, events: Events) -> str:
    breach = next(each for each in events if isinstance(each, ev.RuleBreached))
    strays = (
        f"{each.train} is, or may be, in the section without authority"
        for where, each in ev.located(section.layout.id, events)
        if isinstance(each, ev.StrayReported) and section.shares_track(where)
    )
    rest = [
        *dict.fromkeys(strays),
        *consequences(section, action, events),
        *particulars(section, action),
    ]
    return (
        f"BREACH. The rules refuse to {attempt(section.state, action)}, but it was done. "
        f"{breach.message} {joined(action, rest)}"
    )


def correction_sentence(
    situation: Situation, order: act.EntryAction, wrong: Entry, events: Events
) -> str:
    section, which = situation.view(order.section), f"entry {wrong.number}"
    if isinstance(order, act.Retime):
        was = situation.times.time(situation.ledger.standing.corrected(wrong).happened_at)
        said = [f"{which} happened at {order.to}, not {was}{because(order.reason)}"]
    else:
        undone = any(each.undone for each in events if isinstance(each, EntryAnnulled))
        fate = "and is undone" if undone else "but other entries rest on it"
        said = [f"{which} did not happen, {fate}{because(order.reason)}"]
    said.append(f"it said: “{wrong.text.rstrip('.')}”")
    return joined(
        order, [*said, *consequences(section, order, events), *particulars(section, order)]
    )


def how_corrected(standing: Standing, entry: Entry, times: RailwayTime) -> str:
    """What a reader of an entry must be told first; nothing if it stands as it was made."""
    if annulment := standing.annulled.get(entry.number):
        return f"DID NOT HAPPEN (entry {annulment.by})."
    right, said = standing.corrected(entry), []
    if right.happened != entry.happened:
        was = times.time(entry.happened_at)
        said.append(f"TIME CORRECTED from {was} to {times.time(right.happened_at)}.")
    if right.train != entry.train and entry.kind != act.Rename.do:
        said.append(f"NUMBER CORRECTED: for {entry.train} read {right.train}.")
    return " ".join(said)


def as_it_reads(standing: Standing, entry: Entry, times: RailwayTime) -> Entry:
    """The entry as it stands, saying first how it was corrected."""
    if how := how_corrected(standing, entry, times):
        return standing.corrected(entry)._replace(text=f"{how} {entry.text}")
    return entry


def afterwards(before: Situation, after: Situation) -> list[str]:
    """What one entry changes, in every section, and whom that leaves at risk."""
    said: list[str] = []
    touched = (
        key
        for key in before.state.sections | after.state.sections
        if key in after.network.sections and before.state.section(key) != after.state.section(key)
    )
    for key in dict.fromkeys([after.entry.section, *touched]):
        was, now = before.view(key), after.view(key)
        said += differences(was, now)
        if now.in_use and summary(was) != summary(now):
            said.append(f"{now.layout.title}: {summary(now)}")
        said += at_risk(now)
    here = f"{after.view(after.entry.section).layout.title}: "
    return list(dict.fromkeys(each.removeprefix(here) for each in said))
