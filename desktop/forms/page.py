"""What every printed page has: A4, black on white, a head, a foot, and the training mark."""

import warnings
from collections.abc import Callable, Sequence
from functools import lru_cache, partial
from io import BytesIO
from typing import Any, NamedTuple

from reportlab import rl_config
from reportlab.lib import colors
from reportlab.lib.pagesizes import A4
from reportlab.lib.units import mm
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import (
    BaseDocTemplate,
    Flowable,
    Frame,
    Image,
    NextPageTemplate,
    PageBreak,
    PageTemplate,
    Table,
)

from desktop.forms.fonts.typeface import BOLD, REGULAR, load_fonts, paragraph
from desktop.record.verify import Progress

TRAINING_MARK = "TRAINING, NOT AN AUTHORITY"
COPY_MARK = "COPY"
MARGIN = 14 * mm
_LOGO_PIXELS = 600
WIDTH = A4[0] - 2 * MARGIN
HEIGHT = A4[1] - 2 * MARGIN - 14 * mm
RULE = 1.0
_ROWS_AT_A_TIME = 200

rl_config.useA85 = 0  # Binary streams are smaller, and quicker to write.


class Sheet(NamedTuple):
    """One document in a PDF. It begins on a new page."""

    story: list[Flowable]
    footer: str
    training: bool
    overprint: Callable[[Canvas], None] | None = None
    bare: tuple[float, float] | None = None
    """The size of a page that has nothing but what is overprinted."""


class _Later(Flowable):
    """Made only when its turn comes, so that a long report is never all in memory."""

    def __init__(self, make: Callable[[], Flowable]) -> None:
        super().__init__()
        self.make = make


class _Document(BaseDocTemplate):
    def filterFlowables(self, flowables: list[Flowable]) -> None:
        if isinstance(flowables[0], _Later):
            flowables[0] = flowables[0].make()


def pdf(title: str, sheets: Sequence[Sheet], progress: Progress | None = None) -> bytes:
    load_fonts()
    story: list[Any] = []
    for index, sheet in enumerate(sheets):
        story += [NextPageTemplate(str(index)), PageBreak()] if index else []
        story += sheet.story
    output = BytesIO()
    templates = [_template(str(index), sheet) for index, sheet in enumerate(sheets)]
    document = _Document(
        output,
        pagesize=sheets[0].bare or A4,
        pageTemplates=templates,
        title=title,
        creator="Pilotstaff",
        author="",
        initialFontName=REGULAR,
    )
    if progress:
        total = len(story)  # ReportLab takes each part off the story as it is laid out.
        document.setPageCallBack(lambda _: progress(max(total - len(story), 0), total))
    document.build(story)
    return output.getvalue()


def _template(name: str, sheet: Sheet) -> PageTemplate:
    pages = iter(range(1, 10**6))

    def finish(canvas: Canvas, _: object) -> None:
        canvas.saveState()
        if sheet.training:
            top = A4[1] - MARGIN - 4 * mm
            canvas.rect(MARGIN, top, WIDTH, 8 * mm, stroke=0, fill=1)
            canvas.setFillColor(colors.white)
            canvas.setFont(BOLD, 14)
            canvas.drawCentredString(A4[0] / 2, top + 2.3 * mm, TRAINING_MARK)
        footer = paragraph(f"{sheet.footer} Page {next(pages)}.", 8)
        height = footer.wrapOn(canvas, WIDTH, 20 * mm)[1]
        footer.drawOn(canvas, MARGIN, MARGIN + 5 * mm - height)
        canvas.restoreState()
        if sheet.overprint:
            sheet.overprint(canvas)

    if sheet.bare and (draw := sheet.overprint):
        whole = Frame(0, 0, *sheet.bare)
        return PageTemplate(name, [whole], onPageEnd=lambda c, _: draw(c), pagesize=sheet.bare)
    frame = Frame(MARGIN, MARGIN + 7 * mm, WIDTH, HEIGHT, 0, 0, 0, 0)
    return PageTemplate(name, [frame], onPageEnd=finish, pagesize=A4)


def height_of(story: Sequence[Flowable]) -> float:
    return sum(each.wrap(WIDTH, HEIGHT)[1] for each in story)


def boxed(
    cells: list[list[Any]],
    widths: Sequence[float],
    *extra: tuple[Any, ...],
    padding: float = 5,
    **options: Any,
) -> Table:
    """A ruled table. A row too tall for a page is split rather than refused."""
    commands = [
        ("GRID", (0, 0), (-1, -1), RULE, colors.black),
        ("FONTNAME", (0, 0), (-1, -1), REGULAR),
        ("VALIGN", (0, 0), (-1, -1), "TOP"),
        ("TOPPADDING", (0, 0), (-1, -1), padding - 1),
        ("BOTTOMPADDING", (0, 0), (-1, -1), padding),
        *extra,
    ]
    return Table(cells, colWidths=list(widths), style=commands, splitInRow=1, **options)


def head(title: str, subject: str, operator: str, logo: bytes, corner: list[Flowable]) -> Table:
    words: list[Flowable] = [paragraph(operator.upper(), 9.5, bold=True)] if operator else []
    words += [paragraph(title, 21, bold=True), paragraph(subject, 11)]
    cells: list[Any] = [words, corner]
    widths = [WIDTH - 42 * mm, 42 * mm]
    if picture := _logo(logo):
        cells, widths = [picture, *cells], [28 * mm, widths[0] - 28 * mm, widths[1]]
    heavy = ("BOX", (0, 0), (-1, -1), 2.2, colors.black)
    return boxed([cells], widths, heavy, ("VALIGN", (0, 0), (-1, -1), "MIDDLE"), padding=7)


def signatures(roles: Sequence[str]) -> Table:
    cells = [
        [paragraph(role, 9.5, bold=True) for role in roles],
        [paragraph("Signature and time", 8) for _ in roles],
    ]
    commands: list[Any] = [
        ("FONTNAME", (0, 0), (-1, -1), REGULAR),
        ("BOTTOMPADDING", (0, 0), (-1, 0), 8 * mm),
        ("TOPPADDING", (0, 1), (-1, 1), 1),
        ("VALIGN", (0, 0), (-1, -1), "TOP"),
    ]
    for column in range(len(roles)):
        commands += [
            ("BOX", (column, 0), (column, 1), RULE, colors.black),
            ("LINEABOVE", (column, 1), (column, 1), 0.6, colors.black, 1, (1, 2)),
        ]
    widths = [WIDTH / len(roles)] * len(roles)
    return Table(cells, colWidths=widths, style=[*commands, ("NOSPLIT", (0, 0), (-1, -1))])


def listing(
    headings: Sequence[str],
    widths: Sequence[float],
    rows: Sequence[Sequence[str]],
    struck: frozenset[int] = frozenset(),
) -> list[Flowable]:
    """A long table in pieces, since ReportLab measures all of a table again at each new page."""
    columns = [WIDTH * each / sum(widths) for each in widths]
    light = ("GRID", (0, 0), (-1, -1), 0.5, colors.black)
    shaded = ("BACKGROUND", (0, 0), (-1, 0), colors.Color(0.88, 0.88, 0.88))

    def piece(start: int) -> Table:
        cells = [[paragraph(each, 8.5, bold=True) for each in headings]]
        for index, row in enumerate(rows[start : start + _ROWS_AT_A_TIME], start):
            cells.append([paragraph(each, 9, struck=index in struck) for each in row])
        return boxed(cells, columns, light, shaded, padding=2.5, repeatRows=1)

    later = range(_ROWS_AT_A_TIME, len(rows), _ROWS_AT_A_TIME)
    return [piece(0), *(_Later(partial(piece, start)) for start in later)]


def _logo(data: bytes) -> Image | None:
    small = _shrunk(data) if data else b""
    return Image(BytesIO(small), 23 * mm, 16 * mm, kind="proportional") if small else None


@lru_cache(maxsize=4)
def _shrunk(logo: bytes) -> bytes:
    """A small file can hold a vast picture, which ReportLab would unpack for every form."""
    from PIL import Image as Picture

    try:
        with warnings.catch_warnings(action="ignore"):
            picture = Picture.open(BytesIO(logo))
        picture.load()
        if (scale := 2 * _LOGO_PIXELS / max(picture.size)) >= 1:
            return logo
        size = max(round(picture.width * scale), 1), max(round(picture.height * scale), 1)
        # Roughly first, since anything smoother makes a copy at full size.
        rough = picture.resize(size, Picture.Resampling.NEAREST).convert("RGBA")
        rough.thumbnail((_LOGO_PIXELS, _LOGO_PIXELS))
        rough.save(small := BytesIO(), "PNG")
    except (OSError, ValueError, SyntaxError, Picture.DecompressionBombError):
        return b""  # A driver's form must not wait on a broken logo.
    return small.getvalue()


def strike(word: str, canvas: Canvas, size: tuple[float, float] = A4) -> None:
    """The word between two diagonal lines, pale enough to read the form through."""
    canvas.saveState()
    canvas.translate(size[0] / 2, size[1] * 0.58)
    canvas.scale(scale := min(size) / A4[0], scale)
    canvas.rotate(38)
    canvas.setLineWidth(2.5)
    for offset in (-42, 42):
        canvas.line(-310, offset, 310, offset)
    canvas.setFillColor(colors.black, alpha=0.3)
    canvas.setFont(BOLD, points := min(76, 1000 / len(word)))
    canvas.drawCentredString(0, -points * 0.34, word)
    canvas.restoreState()
