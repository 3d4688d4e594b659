"""What will be true once something has been put right. It reads the record, and enters nothing."""

from typing import NamedTuple

from desktop.desk.body import EntryKind, body_of
from desktop.desk.desk import Actor
from desktop.desk.recall import recall
from desktop.desk.wording.putting_right import afterwards
from desktop.rules import actions as act
from desktop.rules.events import FormClosed, located
from desktop.rules.words import form_name, listed
from desktop.rules.wrong.annulment import NEVER_ANNULLED
from desktop.workflows.procedure import Offer
from desktop.workflows.wrong.corrections import annul, corrections_of


class Foreseen(NamedTuple):
    heading: str
    said: list[str]
    advice: str = ""
    first: Offer | None = None


def foresee(actor: Actor, action: act.Action) -> Foreseen:
    """Raises the `Refusal` that it would meet."""
    before, after = actor.desk.situation, actor.would_become(action)
    body = body_of(after.entry)
    if after.entry.kind == EntryKind.REFUSED and body.refused:
        raise body.refused.as_refusal()
    said = afterwards(before, after)
    closed = (
        event for _, event in located(action.section, body.events) if isinstance(event, FormClosed)
    )
    if cancelled := [form_name(each.form) for each in closed if not each.fulfilled]:
        said.append(f"Marked cancelled: {listed(cancelled)}.")
    if isinstance(action, act.TakeStock):
        return Foreseen("What differs from the desk’s picture", said or ["Nothing."])
    if isinstance(action, act.Retime):
        said = [f"It will stand in the record at {action.to}."]
    foreseen = Foreseen("What will be true afterwards", said or ["Nothing changes on the line."])
    return (
        _with_what_rests_on_it(actor, action, foreseen)
        if isinstance(action, act.Annul)
        else foreseen
    )


def _with_what_rests_on_it(actor: Actor, order: act.Annul, foreseen: Foreseen) -> Foreseen:
    situation = actor.desk.situation
    wrong = recall(actor.desk.history, situation, order)
    if not (wrong and wrong.resting):
        return foreseen
    last = wrong.resting[-1]
    advice = f"It cannot simply be undone, because of entry {last.number}: {last.text}"
    backs = [corrections_of(situation, each)[:1] for each in wrong.resting]
    kinds = {body_of(each).action.get("do") for each in wrong.resting}
    if (
        not all(back and back[0].procedure is annul for back in backs)
        or kinds & NEVER_ANNULLED.keys()
    ):
        return foreseen._replace(advice=advice)
    first = backs[-1][0]._replace(label=f"Entry {last.number} did not happen either")
    return foreseen._replace(advice=advice, first=first)
