"""The words round a wizard's questions: catches, warnings, its outline and its form."""

from collections.abc import Iterator, Sequence

from desktop.desk.form import Form
from desktop.desk.wording.speaker import speaker
from desktop.railway.profile import Profile
from desktop.rules import actions as act
from desktop.rules.refusal import Refusal
from desktop.toolkit.letters import will_not_print
from desktop.toolkit.prose import Paragraph
from desktop.toolkit.widgets import explain
from desktop.views.picture.marks import Ink
from desktop.workflows.page_in_hand import PageInHand
from desktop.workflows.procedure import Job, Page, is_done

_MOST_DONE_SHOWN = 3


def catch(held: PageInHand) -> Iterator[Paragraph]:
    if held.caught:
        check, reply = held.caught
        yield from (Paragraph(f"Caught: {reply.words}", bold=True), Paragraph(reply.means))
        if check.question:
            yield Paragraph("Then ask again, and pick what you hear.", 13, Ink.DIM)


def warnings(held: PageInHand, book: Profile) -> Iterator[Paragraph]:
    letters = will_not_print(*(ask.value for ask in held.page.asks))
    not_yet = f"Not yet. {explain(held.refusal, book)}" if held.refusal else ""
    return map(Paragraph, (held.news, held.page.warning, letters, not_yet))


def complaint(held: PageInHand, book: Profile) -> Iterator[Paragraph]:
    if held.failure and held.complaining:
        why = explain(held.failure, book)
        yield Paragraph(f"REFUSED. {why}" if isinstance(held.failure, Refusal) else why)


def outline(job: Job, pages: list[Page]) -> Iterator[Paragraph]:
    """What is done, what is in hand and what is to come, each with who is on the phone."""
    if len(pages) < 2:
        return
    done = [page for page in pages if is_done(job, page)]
    ahead = [page for page in pages if not is_done(job, page)]
    yield Paragraph(f"PAGE {len(done) + 1} OF {len(pages)}", 12, Ink.DIM, gap=6)
    if hidden := done[:-_MOST_DONE_SHOWN]:
        yield Paragraph(f"Done: {len(hidden)} earlier", 13, Ink.DIM)
    yield from (
        Paragraph(f"Done: {page.title}", 13, Ink.DIM, gap=2) for page in done[-_MOST_DONE_SHOWN:]
    )
    for page in ahead:
        now = page is ahead[0]
        who = (
            "you"
            if isinstance(page.action, act.TakeStep)
            else speaker(job.section, page.action, in_full=False)
        )
        yield Paragraph(
            f"{'Now' if now else 'Then'}: {page.title}  ·  {who}",
            13,
            Ink.TEXT if now else Ink.DIM,
            now,
            2,
        )


def paper(forms: Sequence[Form], *, issued: bool) -> Iterator[Paragraph]:
    """The authority itself comes first, and its notices after."""
    for index, form in enumerate(forms[::-1]):
        state = "issued" if issued else "NOT YET ISSUED"
        yield Paragraph(
            f"{form.title} {form.ref.number}  ·  {state}", 14, bold=True, gap=12 if index else 0
        )
        for item in form.items:
            text = item.text or "; ".join(", ".join(cells) for cells in item.rows[1:])
            if text:
                text = " ".join(text.split("\n"))
                yield Paragraph(
                    f"{item.label}: {text}", 13, Ink.TEXT if item.vital else Ink.DIM, item.vital, 2
                )
