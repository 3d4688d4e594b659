"""Empty sheets for the records that signallers, handsignallers and shunters keep."""

from reportlab.platypus import Flowable, Spacer

from desktop.desk.papers import books
from desktop.desk.papers.items import GAP
from desktop.desk.papers.record_sheets import RecordSheet
from desktop.files.reading import BadInput
from desktop.forms.fonts.typeface import paragraph
from desktop.forms.page import WIDTH, Sheet, boxed, head, pdf
from desktop.railway.network import Network

_ROWS, _ROW_HEIGHT = 20, 19


def record_sheets_pdf(network: Network) -> bytes:
    used = dict.fromkeys(line.rulebook for line in network.lines)
    wanted = [sheet for book in used for sheet in books.SHEETS.get(book, ())]
    if not wanted:
        cause = "its rule books have nobody but the controller keep a record"
        raise BadInput(network.name, "", cause)
    return pdf("Sheets for the ground", [_sheet(network, each) for each in wanted])


def _sheet(network: Network, sheet: RecordSheet) -> Sheet:
    subject = f"\nPlace {GAP * 2}    {sheet.kept_by} {GAP * 2}"
    corner: list[Flowable] = [paragraph(f"Date {GAP}", 11)]
    headings = [paragraph(each, 9.5, bold=True) for each in sheet.headings]
    rows = [[Spacer(0, _ROW_HEIGHT) for _ in headings] for _ in range(_ROWS)]
    widths = [WIDTH * each / sum(sheet.widths) for each in sheet.widths]
    story = [
        head(sheet.title, subject, network.operator, network.logo, corner),
        Spacer(0, 6),
        paragraph(sheet.says, 10.5),
        Spacer(0, 6),
        boxed([headings, *rows], widths),
    ]
    return Sheet(story, f"{sheet.clause}. The layout is Pilotstaff’s own.", False)
