"""What reports have in common, and the plainest of them: a log."""

from datetime import datetime

from reportlab.lib.enums import TA_CENTER
from reportlab.platypus import CondPageBreak, Flowable, Spacer

from desktop.desk.situation import Situation
from desktop.forms.fonts.typeface import paragraph
from desktop.forms.page import Sheet, head, listing, pdf
from desktop.record.verify import Progress
from desktop.views.reports.logs import Log


def report_pdf(
    situation: Situation,
    title: str,
    subject: str,
    when: datetime,
    story: list[Flowable],
    progress: Progress | None = None,
) -> bytes:
    return pdf(title, [report_sheet(situation, title, subject, when, story)], progress)


def report_sheet(
    situation: Situation,
    title: str,
    subject: str,
    when: datetime,
    story: list[Flowable],
    foot: str = "",
) -> Sheet:
    network, times, newest = situation.network, situation.times, situation.entry
    corner: list[Flowable] = [
        paragraph(f"{times.local(when):%H:%M %Z}", 14, bold=True, align=TA_CENTER),
        paragraph(times.date(when), 10, align=TA_CENTER),
    ]
    top = head(title, subject, network.operator, network.logo, corner)
    landmark = f"Newest entry {newest.number}, hash {newest.hash}."
    footer = foot or f"Positions are as reported, not detected.\n{landmark}"
    return Sheet([top, Spacer(0, 6), *story], footer, not situation.ledger.live)


def part(title: str, *content: Flowable, room: float = 60) -> list[Flowable]:
    """A heading, which moves to the next page unless there is `room` under it."""
    return [
        CondPageBreak(room),
        Spacer(0, 6),
        paragraph(title, 11.5, bold=True),
        Spacer(0, 2),
        *content,
    ]


def log_pdf(
    situation: Situation, log: Log, when: datetime, progress: Progress | None = None
) -> bytes:
    story = listing(log.headings, log.widths, log.rows, log.struck)
    if not log.rows:
        story.append(paragraph("Nothing has been entered.", 10))
    return report_pdf(situation, log.title, log.subject, when, story, progress)
