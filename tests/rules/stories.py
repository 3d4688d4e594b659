"""Playing a story on the rules alone, with no desk or record."""

from functools import reduce

from desktop.rules.actions import Annul, EntryAction, train_of
from desktop.rules.decide import decide
from desktop.rules.events import Restored, TrainChanged
from desktop.rules.evolving.evolve import evolve_all
from desktop.rules.refusal import Refusal
from desktop.rules.state import State
from desktop.rules.wrong.annulment import Past, Subjects, subjects_of
from tests.support import TERRITORY, action, lines_of


def steps_of(section, script, network=TERRITORY):
    """Each line, with what `decide` is asked and the rule that must refuse it."""
    state, standing = State(network), []
    for line in lines_of(script):
        expected, text = line[1:].split(" ", 1) if line.startswith("!") else ("", line)
        order = action(text, section)
        index, past = _recalled(standing, order)
        yield line, (state, order, past), expected
        if isinstance(events := decide(state, order, past), Refusal):
            continue
        before, state = state, evolve_all(state, order.section, events)
        if isinstance(order, Annul) and any(isinstance(each, Restored) for each in events):
            del standing[index]
        else:
            standing.append(Past(order, events, before, state, None))


def _recalled(standing, order):
    """The latest entry that an `annul` or a `retime` can mean."""
    for index in reversed(range(len(standing))) if isinstance(order, EntryAction) else ():
        done = standing[index].action
        same_kind = (done.do, done.section) == (order.what, order.section)
        if same_kind and order.train in ("", train_of(done)):
            later = (
                subjects_of(each.action.section, each.events) for each in standing[index + 1 :]
            )
            since = reduce(Subjects.together_with, later, Subjects())
            events = (event for each in standing[index + 1 :] for event in each.events)
            changes = tuple(each for each in events if isinstance(each, TrainChanged))
            return index, standing[index]._replace(since=since, changes=changes)
    return None, None


def surprise(*story):
    """The first line that does not go as the story says, if there is one."""
    for line, asked, expected in steps_of(*story):
        decision = decide(*asked)
        refused = decision.rule if isinstance(decision, Refusal) else ""
        if refused != expected:
            return f"{line}: {f'refused by {refused}: {decision}' if refused else 'accepted'}"
    return ""
