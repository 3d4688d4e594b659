"""Making the train graph from the record, as it now stands."""

from datetime import datetime

from desktop.desk.body import EntryKind, body_of
from desktop.desk.desk import Desk
from desktop.desk.situation import state_after
from desktop.desk.standing import CORRECTING
from desktop.railway.network import Network
from desktop.railway.section import Section
from desktop.railway.succession import successor_line, successors
from desktop.record.store import Query
from desktop.rules import events as ev
from desktop.rules.actions import TakeStock
from desktop.rules.state import State
from desktop.rules.view import SectionView
from desktop.views.graph.pen import Pen
from desktop.views.graph.traces import Graph, Point, Trace

_FAR_REACHING = (*CORRECTING, TakeStock.do, EntryKind.BREACH)
"""Made in any section, these may change a train in any other."""


def train_graphs(
    desk: Desk,
    lines: list[str],
    start: datetime,
    end: datetime,
    network: Network | None = None,
    *,
    with_closed_lines: bool = False,
    between: tuple[int, int] | None = None,
) -> list[Graph]:
    """`lines` are named as in `network`, which is today's unless it is given.

    Work in a section that has since been changed is drawn on the line that it became. It has
    what was entered from `start` to `end`, or else the entries `between` two numbers.
    """
    network, standing = network or desk.situation.network, desk.situation.ledger.standing
    with desk.record.reading() as reader:
        after, last = between or (max(reader.entered_by(each), 1) for each in (start, end))
    first = standing.reaching_back(after + 1)
    situation = desk.history.after_entry(first - 1)
    with desk.record.reading() as reader:
        span = Query(after=situation.entry.number, before=last + 1)
        revisions = reader.search(span._replace(kinds=(EntryKind.REVISE_NETWORK,)), None)
    former = [situation.network, *(desk.history.network(each.number) for each in revisions)]
    graphs = {name: Graph(network.line(name), start, end) for name in lines}
    pens: dict[str, Pen] = {}
    for old in former:
        longer = filter(None, map(old.layout, desk.situation.ledger.long_sections))
        for layout in (*old.all_open.sections.values(), *longer):
            line = layout.line if old is network else _line_now(layout, old, network)
            if not line and with_closed_lines:
                line = f"{layout.line} (closed)"
                graphs.setdefault(line, Graph(old.line(layout.line), start, end))
            if line in graphs:
                pens.setdefault(layout.id, Pen(graphs[line], standing))
    for section_id in pens.keys() & situation.state.sections.keys():
        pens[section_id].resume(situation, section_id)
    # A report in one section can put a train that has overrun into the next, or take it out.
    near = {each for old in former for each in old.all_open.around(pens)}
    watched = tuple(desk.situation.on_the_same_track(near))
    with desk.record.reading() as reader:
        entries = reader.search(span._replace(sections=watched), None) if watched else []
        entries += reader.search(span._replace(kinds=_FAR_REACHING), None) if watched else []
    state, undone = situation.state, standing.undone()
    for entry in sorted({*entries, *revisions}):
        if entry.number in undone:
            if entry.section in pens:
                pens[entry.section].corrected.add(standing.corrected(entry).train)
            continue
        body, before = body_of(entry), state
        state = state_after(state, entry, body)
        located = list(ev.located(entry.section, body.events))
        here = Point(standing.corrected(entry).happened_at, 0, entry.number)
        for change in (each for each in body.events if isinstance(each, ev.SectionsRelaid)):
            _hand_over(pens, change, state, here)
        for section_id in (
            pens.keys() & {where for where, _ in located} & state.network.sections.keys()
        ):
            events = [event for where, event in located if where == section_id]
            was = SectionView(before if entry.section else state, section_id)  # It may be new.
            now = SectionView(state, section_id)
            pens[section_id].draw(was, now, events, here)
    for section_id, pen in pens.items():
        if section_id in state.network.sections:
            pen.finish(SectionView(state, section_id), span.before - 1)
    return list(graphs.values())


def _hand_over(pens: dict[str, Pen], change: ev.SectionsRelaid, after: State, here: Point) -> None:
    """A train that a stocktaking finds in another section goes on with the same line."""
    trips: dict[str, Trace] = {}
    for key in pens.keys() & {*change.replaced}:
        trips |= pens[key].lift(here)
    for key in pens.keys() & change.sections.keys():
        section = SectionView(after, key)
        own = [train for train in trips if section.occupant(train)]
        pens[key].trips |= {train: trips.pop(train) for train in own}
        pens[key].draw(section, section, [], here)


def _line_now(layout: Section, old: Network, new: Network) -> str:
    if new.layout(layout.id) == layout:
        return layout.line
    heirs, line = successors(layout, old, new), successor_line(old.line(layout.line), old, new)
    return heirs[0].line if heirs else line.name if line else ""
