"""Filling in a railway's own blank. What does not fit goes whole to a continuation sheet."""

from collections.abc import Callable, Iterator
from functools import partial
from io import BytesIO
from typing import NamedTuple

from reportlab.lib import colors
from reportlab.lib.units import mm
from reportlab.lib.utils import ImageReader
from reportlab.pdfbase.pdfmetrics import stringWidth
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import Flowable, Spacer

from desktop.desk.own_blank import Area, BlankPage, OwnBlank, in_order
from desktop.desk.stationery import boxes_of
from desktop.forms.fonts.typeface import BOLD, goes_in_whole, load_fonts, paragraph
from desktop.forms.page import COPY_MARK, TRAINING_MARK, WIDTH, Sheet, boxed, head, pdf, strike
from desktop.rules.paper.blanks import needed
from desktop.rules.paper.boxes import Box
from desktop.views.filed_forms import FiledForm

Shift = tuple[float, float]
"""How far right and down a printer's words must be moved, in millimetres."""

_VITAL_SIZES = (18.0, 15.0, 13.0, 11.0, 9.5, 8.0)
_SIZES = _VITAL_SIZES[3:]
_PAD = 3.0


class _Answer(NamedTuple):
    heading: str
    lines: list[tuple[str, bool]]
    """Each with whether it is struck through. None at all if it is to be filled in later."""
    vital: bool = False


def on_own_blank(
    filed: FiledForm, blank: OwnBlank, *, copy: bool, on_stock: Shift | None = None
) -> list[Sheet]:
    boxes, carried_over = dict[Area, list[Flowable]](), list(_with_no_place(filed, blank))
    for area, answers in _answers(filed, blank).items():
        if (fitted := _fitted(answers, area)) is None:
            carried_over += answers
            fitted = _fitted([_Answer("", [("See continuation sheet", False)], True)], area)
        boxes[area] = fitted if fitted is not None else [paragraph("See over", 7, bold=True)]
    stamps = (
        (TRAINING_MARK, filed.form.training),
        (COPY_MARK, copy),
        ("HAS A CONTINUATION SHEET", carried_over),
    )
    marks = [words for words, applies in stamps if applies]
    shift = on_stock if blank.preprinted else None

    def draw(index: int, canvas: Canvas) -> None:
        page = blank.pages[index]
        _begin(canvas, page, shift)
        for area, parts in boxes.items():
            if area.page == index:
                _fill(canvas, page, area, parts)
        _mark(canvas, page, "  ·  ".join(marks), filed.provenance if copy else "")
        if filed.stamp:
            strike(filed.stamp, canvas, (page.width, page.height))

    sheets = [_bare(page, partial(draw, index)) for index, page in enumerate(blank.pages)]
    if carried_over:
        sheets.append(_continuation(filed, carried_over, copy))
    return sheets


def too_long(filed: FiledForm, blank: OwnBlank) -> list[Area]:
    return [area for area, said in _answers(filed, blank).items() if _fitted(said, area) is None]


def left_empty(blank: OwnBlank) -> list[Sheet]:
    return [_bare(page, partial(_begin, page=page, shift=None)) for page in blank.pages]


def alignment_pdf(blank: OwnBlank, shift: Shift) -> bytes:
    """The outline of each box, to be printed on one sheet of the stock and compared with it."""

    def draw(index: int, canvas: Canvas) -> None:
        page = blank.pages[index]
        _begin(canvas, page, shift)
        canvas.setLineWidth(0.4)
        for area in {slot.area for slot in blank.slots if slot.area.page == index}:
            foot = page.height - area.top - area.height
            canvas.rect(area.left, foot, area.width, area.height)
            for step in range(1, 6):
                x, y = area.left + step * mm, page.height - area.top - step * mm
                canvas.line(x, foot + area.height, x, foot + area.height - 3)
                canvas.line(area.left, y, area.left + 3, y)
        moved = f"The ticks are 1 mm apart. Moved {shift[0]:g} mm right and {shift[1]:g} mm down."
        _mark(canvas, page, "ALIGNMENT PAGE, NOT AN AUTHORITY", moved)

    return pdf("Alignment page", [_bare(p, partial(draw, n)) for n, p in enumerate(blank.pages)])


def _bare(page: BlankPage, draw: Callable[[Canvas], None]) -> Sheet:
    return Sheet([Spacer(1, 1)], "", False, draw, (page.width, page.height))


def _begin(canvas: Canvas, page: BlankPage, shift: Shift | None) -> None:
    if shift is None:
        canvas.drawImage(_Jpeg(BytesIO(page.jpeg)), 0, 0, page.width, page.height)
    else:
        canvas.translate(shift[0] * mm, -shift[1] * mm)


class _Jpeg(ImageReader):
    def getRGBData(self) -> bytes:
        """ReportLab would unpack the whole picture only to name it, and then embed it as it is."""
        self._dataA = None
        return bytes(self.fp.getvalue())


def _answers(filed: FiledForm, blank: OwnBlank) -> dict[Area, list[_Answer]]:
    found: dict[Area, list[_Answer]] = {}
    for slot in in_order(blank.slots):
        name = slot.name or boxes_of(filed.form).get(slot.item, "")
        heading = ". ".join(filter(None, (slot.number, name)))
        found.setdefault(slot.area, []).extend(_answer(filed, slot.item, heading))
    return found


def _with_no_place(filed: FiledForm, blank: OwnBlank) -> Iterator[_Answer]:
    """A form may have gained an item since its blank was adopted."""
    headings, placed = boxes_of(filed.form), {slot.item for slot in blank.slots}
    for box in needed(headings):
        if box not in placed:
            yield from _answer(filed, box, headings[box])


def _answer(filed: FiledForm, box: str, heading: str) -> Iterator[_Answer]:
    form = filed.form
    if box == Box.NUMBER:
        yield _Answer(heading, [(str(form.ref.number), False)], vital=True)
    elif text := form.besides_its_items.get(box):
        yield _Answer(heading, [(text, False)])
    for item in (each for each in form.items if each.box == box):
        said = [filed.says(item) or ("" if item.awaits else "Not applicable")]
        said += [f"{c.text} (corrected by {c.by}, {c.when})" for c in filed.corrections_to(item)]
        lines = [(text, index < len(said) - 1) for index, text in enumerate(said) if text]
        yield _Answer(heading, lines, item.vital)


def _set(answers: list[_Answer], size: float) -> list[Flowable]:
    """Items that share a box are each named."""
    named = len(answers) > 1
    return [
        paragraph(
            (f"{each.heading}: " if named else "") + text, size, bold=each.vital, struck=struck
        )
        for each in answers
        for text, struck in each.lines
    ]


def _fitted(answers: list[_Answer], area: Area) -> list[Flowable] | None:
    """In the largest type that goes in without breaking a word."""
    width = area.width - 2 * _PAD
    words = [w for each in answers for text, _ in each.lines for w in text.split()]
    for size in _VITAL_SIZES if all(each.vital for each in answers) else _SIZES:
        parts = _set(answers, size)
        whole = all(goes_in_whole(word, size, width) for word in words)
        if whole and sum(each.wrap(width, 1e6)[1] for each in parts) <= area.height:
            return parts
    return None


def _fill(canvas: Canvas, page: BlankPage, area: Area, parts: list[Flowable]) -> None:
    heights = [each.wrap(area.width - 2 * _PAD, 1e6)[1] for each in parts]
    y = page.height - area.top - min((area.height - sum(heights)) / 2, 4)
    for part, height in zip(parts, heights, strict=True):
        y -= height
        part.drawOn(canvas, area.left + _PAD, y)


def _mark(canvas: Canvas, page: BlankPage, marks: str, foot: str) -> None:
    """In the margins, just inside what a printer can reach."""
    if marks:
        load_fonts()
        size = min(10, 10 * (page.width - 30) / stringWidth(marks, BOLD, 10))
        width, y = stringWidth(marks, BOLD, size) + 10, page.height - 5 * mm - 13
        canvas.setFillColor(colors.black)
        canvas.rect((page.width - width) / 2, y, width, 13, stroke=0, fill=1)
        canvas.setFillColor(colors.white)
        canvas.setFont(BOLD, size)
        canvas.drawCentredString(page.width / 2, y + 3, marks)
        canvas.setFillColor(colors.black)
    words = paragraph(foot, 7, align=1)
    words.wrapOn(canvas, page.width - 10 * mm, 30)
    words.drawOn(canvas, 5 * mm, 5 * mm)


def _continuation(filed: FiledForm, answers: list[_Answer], copy: bool) -> Sheet:
    form = filed.form
    corner = [
        paragraph(
            f"No. {form.ref.number}" + (f"\n{COPY_MARK}" if copy else ""), 18, bold=True, align=1
        )
    ]
    subject = f"Continuation sheet. It is part of the form: keep the two together.\n{form.section}"
    story = [head(form.title, subject, form.operator, filed.logo, corner), Spacer(0, 7)]
    for each in (answer for answer in answers if answer.lines):
        cell = [paragraph(each.heading, 10, bold=True), *_set([each], 13)]
        story.append(boxed([[cell]], [WIDTH]))
    stamp = partial(strike, filed.stamp) if filed.stamp else None
    return Sheet(story, filed.provenance, form.training, stamp)
