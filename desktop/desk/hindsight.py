"""The past as it is now known to have been, which is not always what the desk showed then."""

from msgspec.structs import replace

from desktop.desk.body import body_of
from desktop.desk.history import History
from desktop.desk.notes.keeping import rekeyed
from desktop.desk.situation import Situation, advance
from desktop.desk.standing import Standing
from desktop.record.entry import Entry
from desktop.rules.events import DoubtRaised, TrainRenamed
from desktop.rules.evolving.evolve import evolve
from desktop.rules.state import Doubt, Stray


def with_hindsight(history: History, standing: Standing, then: Situation) -> Situation:
    """Without what has since been undone, and with every train under its right number."""
    number, undone = then.entry.number, standing.undone()
    still_to_come = (
        n for n, each in standing.annulled.items() if each.undone and n <= number < each.by
    )
    if first := min(still_to_come, default=0):
        first = standing.reaching_back(first)
        known = history.after_entry(first - 1)
        for entry in history.record.entries(first, number):
            if entry.number not in undone:
                known = advance(known, entry, body_of(entry))
        then = replace(known, entry=then.entry)
    for wrong, annulment in standing.annulled.items():
        if wrong <= number < annulment.by and not annulment.undone:
            then = _doubting(then, history.record.entry(wrong))
    for train in standing.renamed.keys() & then.state.trains.keys():
        if (right := standing.number(train, number + 1)) != train:
            state = evolve(then.state, "", TrainRenamed(train, right, tuple(then.state.sections)))
            ledger = replace(then.ledger, reported=rekeyed(then.ledger.reported, train, right))
            then = replace(then, state=state, ledger=ledger)
    return then


def _doubting(then: Situation, wrong: Entry | None) -> Situation:
    """It was built on, so what was true instead is not known."""
    if wrong is None or not (layout := then.network.layout(wrong.section)):
        return then
    trains = (Stray(wrong.train),) if wrong.train else ()
    doubt = DoubtRaised(Doubt(f"Entry {wrong.number} was later found to be untrue.", trains))
    state = then.state
    for each in then.network.in_use_on(layout):
        state = evolve(state, each.id, doubt)
    return replace(then, state=state)
