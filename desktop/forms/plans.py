"""A plan on paper: the staff working sheets, and the check of a timetable."""

from collections.abc import Sized
from datetime import datetime

from reportlab.platypus import Flowable, Spacer

from desktop.desk.situation import Situation
from desktop.forms.fonts.typeface import paragraph
from desktop.forms.page import listing, pdf
from desktop.forms.reports import part, report_sheet
from desktop.planning.conflicts import Conflict
from desktop.planning.plan import Plan
from desktop.railway.tokens import STAFF
from desktop.record.verify import Progress
from desktop.views.plan.words import clock, road_words, staff_starts
from desktop.views.plan.working_sheets import REPLANNED, working_sheets

ONLY_ADVICE = "This is a plan, and no authority. Every movement needs the controller’s own."


def sheets_pdf(
    situation: Situation, plan: Plan, name: str, when: datetime, progress: Progress | None = None
) -> bytes:
    subject, sheets = _subject(situation, plan, name), []
    for log, road in working_sheets(situation, plan):
        story = [
            *_lines("Besides the trains", road),
            Spacer(0, 6),
            *listing(log.headings, log.widths, log.rows),
            Spacer(0, 4),
            paragraph(REPLANNED if any(m.depart > m.booked for m in plan.moves) else "", 9),
        ]
        foot = f"{log.subject}: {subject}. {ONLY_ADVICE}"
        sheets.append(
            report_sheet(situation, log.subject, f"{log.title}: {subject}", when, story, foot)
        )
    story = [
        *_lines("Not planned", [str(each) for each in plan.stranded]),
        *_assumed(situation, plan),
    ]
    if not sheets:
        story.append(paragraph("No train is planned.", 10))
    if story:
        sheets.append(
            report_sheet(situation, "Staff working sheets", subject, when, story, ONLY_ADVICE)
        )
    return pdf("Staff working sheets", sheets, progress)


def check_pdf(
    situation: Situation,
    plan: Plan,
    conflicts: list[Conflict],
    name: str,
    when: datetime,
    progress: Progress | None = None,
) -> bytes:
    late = [
        f"{train} arrives {minutes} min late." for train, minutes in plan.late.items() if minutes
    ]
    road = [
        f"{clock(situation, plan, j.depart)}  {road_words(situation, plan, j)}" for j in plan.road
    ]
    real = [each for each in conflicts if not each.same_minute]
    close = [each for each in conflicts if each.same_minute]
    counts: dict[str, Sized] = {
        "Conflicts": real,
        **({"Crossings in the same minute": close} if close else {}),
        "Trains stranded": plan.stranded,
        "Trains late": late,
    }
    found = " ".join(f"{what}: {len(each)}." for what, each in counts.items())
    verdict = found if any(counts.values()) else "Every train can run as it is booked."
    story = [
        paragraph(verdict, 12, bold=True),
        *_lines("Stranded", [str(each) for each in plan.stranded]),
        *_assumed(situation, plan),
    ]
    story += _as_booked(situation, plan, "Conflicts, as booked", real)
    story += _as_booked(situation, plan, "Crossings in the same minute", close)
    best = "the best plan" if plan.optimal else "the best plan found"
    story += [*_lines(f"Lateness, under {best}", late), *_lines("Tokens by road", road)]
    subject = _subject(situation, plan, name)
    sheet = report_sheet(situation, "Timetable check", subject, when, story, ONLY_ADVICE)
    return pdf("Timetable check", [sheet], progress)


def _assumed(situation: Situation, plan: Plan) -> list[Flowable]:
    """A staff that has no lock may have been left anywhere."""
    if plan.chosen_starts:
        return _lines("Where each staff should start the day", staff_starts(situation, plan))
    loose = (each for each in situation.network.sections.values() if each.book.loose)
    starts = [f"{each.title}: {situation.view(each.id).token_sentence(STAFF)}" for each in loose]
    return _lines("Where the staffs were when this was planned", starts)


def _as_booked(
    situation: Situation, plan: Plan, title: str, found: list[Conflict]
) -> list[Flowable]:
    rows = [(clock(situation, plan, each.minute), each.where, each.what) for each in found]
    return part(title, *listing(("Time", "Where", "What"), (1.2, 4, 9), rows)) if rows else []


def _subject(situation: Situation, plan: Plan, name: str) -> str:
    return f"{name}, {situation.times.date(plan.instant(plan.start))}"


def _lines(title: str, lines: list[str]) -> list[Flowable]:
    return part(title, *(paragraph(each, 9.5) for each in lines)) if lines else []
