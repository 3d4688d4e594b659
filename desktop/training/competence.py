"""A trainee's record of competence, rule by rule, on paper."""

from collections.abc import Iterator, Sequence
from datetime import datetime

from reportlab.platypus import Flowable, KeepTogether, Spacer

from desktop.desk.papers.items import GAP
from desktop.forms.fonts.typeface import paragraph
from desktop.forms.page import Sheet, head, listing, pdf, signatures
from desktop.forms.reports import part
from desktop.rules.catalogue import RULES
from desktop.training.results import Result
from desktop.training.session import Mode

_METHOD = (
    "Only assessed sittings count. A rule is shown if it was kept in one that was passed, and has "
    "not been broken since. Whether the trainee is competent is "
    "for the assessor to judge."
)
_DECLARATION = (
    f"I, {GAP * 3} (assessor), find this person competent / not yet competent.\n"
    f"This expires on {GAP * 2}. It is no certificate until it is signed and that date is given. "
    "A supervisor then enters both in Shift > Record a competence."
)


def competence_pdf(trainee: str, sittings: Sequence[Result], when: datetime) -> bytes:
    in_order = sorted(sittings, key=lambda each: each.when)
    assessed = [each for each in in_order if each.mode == Mode.ASSESSED]
    rows = list(_by_rule(assessed))
    untouched = [
        f"{rule} {each.title}"
        for rule, each in RULES.items()
        if each.risk and all(rule not in s.rules for s in assessed)
    ]
    tried = [(_day(s.when), s.exercise, s.mode, s.verdict, s.reason) for s in in_order]
    headings = ("Rule", "Kept", "Wrong calls caught", "Broken", "Standing")
    story: list[Flowable] = [
        head(
            "Record of competence",
            trainee,
            "",
            b"",
            [paragraph(_day(when), 12, bold=True, align=1)],
        ),
        Spacer(0, 6),
        paragraph(_METHOD, 9.5),
        *part("Rule by rule", *listing(headings, (7, 1.2, 2, 1.4, 4), rows)),
        *part("Not yet assessed", paragraph("; ".join(untouched) or "None.", 8.5)),
        *part(
            "Every sitting",
            *listing(("Date", "Exercise", "Mode", "Result", "Why"), (2, 5, 1.7, 2.3, 5), tried),
        ),
        Spacer(0, 10),
        KeepTogether(
            [
                paragraph(_DECLARATION, 10.5, spaced=True),
                Spacer(0, 6),
                signatures(["Trainee", "Assessor"]),
            ]
        ),
    ]
    return pdf("Record of competence", [Sheet(story, f"Record of competence: {trainee}.", False)])


def _by_rule(assessed: Sequence[Result]) -> Iterator[tuple[str, ...]]:
    for rule, (title, _) in RULES.items():
        touched = [each for each in assessed if rule in each.rules]
        if not touched:
            continue
        totals = (
            str(sum(column)) for column in zip(*(each.rules[rule] for each in touched), strict=True)
        )
        telling = [each for each in touched if each.rules[rule].broken or each.passed]
        standing = "Not yet: no sitting passed"
        if telling:
            broken = telling[-1].rules[rule].broken
            standing = f"{'NOT YET: broken' if broken else 'Shown'} on {_day(telling[-1].when)}"
        yield f"{rule}  {title}", *totals, standing


def _day(when: datetime) -> str:
    return f"{when.astimezone():%Y-%m-%d}"
