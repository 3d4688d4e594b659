"""Reading a PDF or a scan of an official form.

It is a file from outside. Another process turns it into plain pictures, within a time limit, and
only those are kept: no script, link or attachment reaches the record or a printed form.
"""

import ctypes
import subprocess
import sys
from collections.abc import Iterator
from io import BytesIO
from pathlib import Path

import msgspec
import pypdfium2
from PIL import ExifTags, Image, ImageOps, ImageSequence
from pypdfium2 import raw

from desktop.desk.own_blank import LOWEST, NARROWEST, Area, BlankPage
from desktop.desk.text import printable
from desktop.files.children import command_for
from desktop.files.reading import BadInput, read_bytes
from desktop.railway.line import Value

MOST_PAGES, MOST_PIXELS, MOST_FIELDS, SECONDS = 4, 80_000_000, 300, 20
_MOST_BYTES_A_PAGE, _MOST_MEMORY = 1_500_000, 2_000_000_000
_DPI, _INCH = 200, 72
_SMALLEST, _LARGEST, _A4 = 140, 1230, (595.28, 841.89)
"""Points: about 5 cm, and the long side of A3 or Tabloid."""


class Field(Value, frozen=True):
    name: str
    area: Area


class Loaded(Value, frozen=True):
    pages: tuple[BlankPage, ...] = ()
    fields: tuple[Field, ...] = ()
    """Those of a PDF that can be filled in."""
    fault: str = ""


class _Unfit(Exception):
    pass


def load_blank(path: Path) -> Loaded:
    data = read_bytes(path)
    try:
        done = subprocess.run(
            command_for(convert), input=data, capture_output=True, timeout=SECONDS, check=True
        )
    except subprocess.TimeoutExpired:
        raise BadInput(path, "", f"took more than the limit of {SECONDS} seconds to draw") from None
    except subprocess.CalledProcessError:
        raise BadInput(path, "", "is damaged, or too intricate to draw") from None
    loaded = msgspec.json.decode(done.stdout, type=Loaded)
    if loaded.fault:
        raise BadInput(path, "", loaded.fault)
    return loaded


def convert() -> None:
    """The other process."""
    if sys.platform == "linux":
        import resource

        resource.setrlimit(resource.RLIMIT_DATA, (_MOST_MEMORY, _MOST_MEMORY))
    data = sys.stdin.buffer.read()
    try:
        loaded = _from_pdf(data) if b"%PDF-" in data[:1024] else _from_scan(data)
    except _Unfit as error:
        loaded = Loaded(fault=str(error))
    except pypdfium2.PdfiumError as error:
        locked = error.err_code == pypdfium2.raw.FPDF_ERR_PASSWORD
        loaded = Loaded(fault="needs a password" if locked else "is a PDF that is damaged")
    except Image.DecompressionBombError:
        loaded = Loaded(fault=f"has more than the limit of {MOST_PIXELS // 10**6} million pixels")
    except (OSError, ValueError, SyntaxError):
        loaded = Loaded(fault="is not a whole PDF, PNG, JPEG or TIFF file")
    sys.stdout.buffer.write(msgspec.json.encode(loaded))


def _from_pdf(data: bytes) -> Loaded:
    document = pypdfium2.PdfDocument(data)
    _check_count(len(document))
    if document.get_formtype() == raw.FORMTYPE_XFA_FULL:
        raise _Unfit("is a form that only Adobe’s reader can draw; print it to a new PDF first")
    pages, fields = [], list[Field]()
    for index, page in enumerate(document):
        _check_size(*page.get_size())
        _hide_fields(page)
        drawn = page.render(scale=_DPI / _INCH, may_draw_forms=False)
        pages.append(_page(drawn.to_pil(), *page.get_size()))
        fields += _fields(page, index)
    return Loaded(tuple(pages), tuple(fields[:MOST_FIELDS]))


def _hide_fields(page: pypdfium2.PdfPage) -> None:
    """What was last typed into them is left behind. Stamps and added words belong to the form."""
    for number in range(raw.FPDFPage_GetAnnotCount(page)):
        annotation = raw.FPDFPage_GetAnnot(page, number)
        if raw.FPDFAnnot_GetSubtype(annotation) == raw.FPDF_ANNOT_WIDGET:
            raw.FPDFAnnot_SetFlags(annotation, raw.FPDF_ANNOT_FLAG_HIDDEN)
        raw.FPDFPage_CloseAnnot(annotation)


def _fields(page: pypdfium2.PdfPage, index: int) -> Iterator[Field]:
    width, height = page.get_size()
    for number in range(min(raw.FPDFPage_GetAnnotCount(page), 10 * MOST_FIELDS)):
        annotation, rect = raw.FPDFPage_GetAnnot(page, number), raw.FS_RECTF()
        is_field = raw.FPDFAnnot_GetSubtype(annotation) == raw.FPDF_ANNOT_WIDGET
        if is_field and raw.FPDFAnnot_GetRect(annotation, rect):
            corners = _on_page(page, rect.left, rect.top), _on_page(page, rect.right, rect.bottom)
            (left, right), (top, foot) = map(sorted, zip(*corners, strict=True))
            # Anything much smaller than a box is a tick.
            if (
                right - left >= NARROWEST / 2
                and left >= 0 <= top
                and right <= width
                and foot <= height
            ):
                size = max(right - left, NARROWEST), max(foot - top, LOWEST)
                name = _text(annotation, b"TU") or _text(annotation, b"T") or f"Field {number + 1}"
                yield Field(name, Area(index, left, top, *size))
        raw.FPDFPage_CloseAnnot(annotation)


def _on_page(page: pypdfium2.PdfPage, x: float, y: float) -> tuple[float, float]:
    """From the top left as it is shown, however the page is cropped or turned."""
    across, down = ctypes.c_int(), ctypes.c_int()
    tenths = (round(10 * each) for each in page.get_size())
    raw.FPDF_PageToDevice(page, 0, 0, *tenths, 0, x, y, across, down)
    return across.value / 10, down.value / 10


def _text(annotation: object, key: bytes) -> str:
    buffer = (raw.FPDF_WCHAR * 256)()
    raw.FPDFAnnot_GetStringValue(annotation, key, buffer, ctypes.sizeof(buffer))
    return printable(bytes(buffer).decode("utf-16-le", "replace").partition("\0")[0])[:80]


def _from_scan(data: bytes) -> Loaded:
    scan = Image.open(BytesIO(data), formats=("PNG", "JPEG", "TIFF"))
    pages: list[BlankPage] = []
    for frame in ImageSequence.Iterator(scan) if scan.format == "TIFF" else [scan]:
        _check_count(len(pages) + 1)
        if frame.width * frame.height > MOST_PIXELS:
            raise Image.DecompressionBombError
        upright = ImageOps.exif_transpose(frame)
        size = _size_of(
            upright, (0, 0) if _is_a_photograph(frame) else frame.info.get("dpi", (0, 0))
        )
        _check_size(*size)
        if upright.mode.startswith("I"):  # Sixteen bits would be clipped to white, not scaled.
            upright = upright.point(lambda level: level / 256).convert("L")
        on_white = Image.new("RGBA", upright.size, "white")
        on_white.alpha_composite(upright.convert("RGBA"))
        pixels = round(size[0] * _DPI / _INCH), round(size[1] * _DPI / _INCH)
        pages.append(_page(on_white.resize(pixels, Image.Resampling.LANCZOS), *size))
    return Loaded(tuple(pages))


def _is_a_photograph(picture: Image.Image) -> bool:
    """A camera writes a dpi too, which has nothing to do with the paper. A scanner has no lens."""
    shot = picture.getexif().get_ifd(ExifTags.IFD.Exif)
    return any(each in shot for each in (ExifTags.Base.ExposureTime, ExifTags.Base.FocalLength))


def _size_of(scan: Image.Image, dpi: tuple[float, float]) -> tuple[float, float]:
    """A scanner says how large the paper was. A camera does not, and it is fitted to A4."""
    if min(dpi) >= 98:
        return scan.width * _INCH / float(dpi[0]), scan.height * _INCH / float(dpi[1])
    scale = min(_A4[0] / min(scan.size), _A4[1] / max(scan.size))
    return scan.width * scale, scan.height * scale


def _check_count(pages: int) -> None:
    if not 1 <= pages <= MOST_PAGES:
        raise _Unfit(f"must have from 1 to {MOST_PAGES} pages")


def _check_size(width: float, height: float) -> None:
    if not (min(width, height) >= _SMALLEST and max(width, height) <= _LARGEST):
        size = f"{width * 25.4 / _INCH:.0f} by {height * 25.4 / _INCH:.0f} mm"
        raise _Unfit(f"has a page of {size}; a form must be from 50 mm across to A3")


def _page(picture: Image.Image, width: float, height: float) -> BlankPage:
    for quality in (80, 55, 30):
        picture.convert("RGB").save(packed := BytesIO(), "JPEG", quality=quality, optimize=True)
        if packed.tell() <= _MOST_BYTES_A_PAGE:
            return BlankPage(width, height, packed.getvalue())
    raise _Unfit("is too speckled to keep; scan it again in black and white")
