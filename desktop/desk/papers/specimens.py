"""A sample of each form that a railway uses, issued by the real rules, and so never out of step."""

from collections.abc import Iterable, Iterator
from datetime import UTC, datetime
from typing import NamedTuple

from msgspec.structs import replace

from desktop.desk.form import Form
from desktop.desk.papers import books
from desktop.desk.papers.specimen_railway import HERE, NEAR, TRAIN, sent_on, specimen_railway
from desktop.desk.papers.writing import designs_of, write_form
from desktop.desk.situation import at_rest
from desktop.railway.network import Network
from desktop.railway.tokens import half_of
from desktop.rules import actions as act
from desktop.rules import events as ev
from desktop.rules.decide import decide
from desktop.rules.evolving.evolve import evolve_all
from desktop.rules.refusal import Refusal
from desktop.rules.state import Authority

_NOON = datetime(2026, 1, 15, 12, tzinfo=UTC)
_RESTRICTION = act.AddRestriction(3, 40, "Mill bridge", 3.4, name="Bank slip", section=HERE)
_TROUBLE = (
    act.Depart(TRAIN, section=HERE),
    act.Fail(TRAIN, km=4, section=HERE),
    act.Restrain(TRAIN, "Assistance is on its way", section=HERE),
    act.Authorise("0Z99", NEAR, Authority.ASSIST, section=HERE, driver="B. Driver"),
)


class Specimen(NamedTuple):
    key: str
    form: Form


def specimens(network: Network) -> list[Specimen]:
    """Each book's own forms come before those that every book has."""
    found: dict[str, Form] = {}
    for book in dict.fromkeys(each.book.name for each in network.sections.values()):
        for key, form in _issued(specimen_railway(book, network)):
            found.setdefault(key, form)
    return sorted((Specimen(*each) for each in found.items()), key=lambda it: "/" not in it.key)


def _issued(network: Network) -> Iterator[Specimen]:
    book = network.sections[HERE].book
    taken_out = [act.Withdraw(item=each, section=HERE) for each in book.in_cabinet]
    plainly = [*taken_out, sent_on(Authority.SIGNAL if book.has_signals else Authority.STAFF)]
    work = list(books.SPECIMENS.get(network.lines[0].rulebook) or plainly)
    if act.authority_of(work[-1]) is not Authority.SIGNAL:
        work.append(act.ReadBack(TRAIN, section=HERE))
    yield from _forms_of(network, [*work, *_TROUBLE])
    yield from _forms_of(network, [_RESTRICTION, *plainly])
    if book.has_halves:
        special = replace(sent_on(Authority.SPECIAL), approved_by="A. Manager")
        yield from _forms_of(network, [act.Lose(half_of(NEAR), section=HERE), special])


def _forms_of(network: Network, work: Iterable[act.Action]) -> Iterator[Specimen]:
    situation = at_rest(network)
    book = situation.view(HERE).book
    for action in work:
        if isinstance(events := decide(situation.state, action), Refusal):
            raise events
        for ref in (each.form for each in events if isinstance(each, ev.FormIssued)):
            form = write_form(situation, action, events, ref, "A. Controller", _NOON, _NOON)
            yield Specimen(designs_of(book)[ref.kind][0], form)
        situation = replace(situation, state=evolve_all(situation.state, HERE, events))
