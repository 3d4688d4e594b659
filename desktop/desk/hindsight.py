"""The past as it is now known to have been, which is not always what the desk showed then."""

from msgspec.structs import replace

from desktop.desk.body import body_of
from desktop.desk.history import History
from desktop.desk.notes import rekeyed
from desktop.desk.situation import Situation, advance
from desktop.desk.standing import Standing
from desktop.rules.events import TrainRenamed
from desktop.rules.evolve import evolve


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
    for train in standing.renamed.keys() & then.state.trains.keys():
        if (right := standing.number(train, number + 1)) != train:
            state = evolve(then.state, "", TrainRenamed(train, right, tuple(then.state.sections)))
            ledger = replace(then.ledger, reported=rekeyed(then.ledger.reported, train, right))
            then = replace(then, state=state, ledger=ledger)
    return then
