"""Previewing, printing and saving a PDF. It comes from the record, so a fault loses nothing."""

from collections.abc import Callable
from contextlib import closing
from pathlib import Path

import pypdfium2
from PySide6.QtCore import QRect, QRectF, Qt, Signal
from PySide6.QtGui import QImage, QPageSize, QPainter, QPaintEvent, QShortcut, QTransform
from PySide6.QtPrintSupport import QPrintDialog, QPrinter, QPrinterInfo
from PySide6.QtWidgets import QApplication, QDialog, QWidget

from desktop.desk.form import Delivery
from desktop.files.settings import Settings
from desktop.files.writing import legal_name, write_atomically
from desktop.rules.words import capitalised, counted
from desktop.toolkit.file_dialogs import file_to_save
from desktop.toolkit.manual import open_manual
from desktop.toolkit.widgets import Notice, button, column, label, row, scrolling

_GAP = 10
_PRINT_DPI = 300


def page_image(pdf: bytes, index: int, width: int) -> QImage:
    with closing(pypdfium2.PdfDocument(pdf)) as document:
        page = document[index]
        bitmap = page.render(scale=width / page.get_width(), rev_byteorder=True, prefer_bgrx=True)
        with closing(bitmap):
            shape = bitmap.width, bitmap.height, bitmap.stride
            return QImage(bytes(bitmap.buffer), *shape, QImage.Format.Format_RGBX8888).copy()


def _paint_page(painter: QPainter, pdf: bytes, index: int, dpi: int) -> None:
    """At its true size, unless the paper is too small for it."""
    with closing(pypdfium2.PdfDocument(pdf)) as document:
        width, height = document[index].get_size()
    image, paper = page_image(pdf, index, round(width / 72 * _PRINT_DPI)), painter.viewport()
    if width > height:
        image, width, height = image.transformed(QTransform().rotate(-90)), height, width
    scale = min(dpi / 72, paper.width() / width, paper.height() / height)
    margin = (paper.width() - width * scale) / 2 if scale < dpi / 72 else 0
    painter.drawImage(QRectF(margin, 0, width * scale, height * scale), image)


def _is_sound(printer: QPrinter) -> bool:
    """The job's state and the printer's own are kept apart by Qt, and either may be at fault."""
    states = [printer.printerState()]
    if not printer.outputFileName():
        if (device := QPrinterInfo(printer)).isNull():
            return False
        states.append(device.state())
    return {QPrinter.PrinterState.Error, QPrinter.PrinterState.Aborted}.isdisjoint(states)


class Pages(QWidget):
    """Draws only the pages in view, so that a long report opens as quickly as a ticket."""

    def __init__(self) -> None:
        super().__init__()
        self.pdf, self.count, self._tallest = b"", 0, 1.0
        self._images: dict[tuple[int, int], QImage] = {}
        self.setAccessibleName("Preview of the document")

    def load(self, pdf: bytes) -> None:
        with closing(pypdfium2.PdfDocument(pdf)) as document:
            self.pdf, self.count, self._images = pdf, len(document), {}
            sizes = map(document.get_page_size, range(self.count))
            self._tallest = max(height / width for width, height in sizes)
        self.resizeEvent(None)
        self.update()

    def resizeEvent(self, _: object) -> None:
        self.setMinimumHeight(self.count * self._pitch())

    def paintEvent(self, event: QPaintEvent) -> None:
        pitch = self._pitch()
        pixels = round(self.width() * self.devicePixelRatioF())
        shown = range(
            event.rect().top() // pitch, min(event.rect().bottom() // pitch + 1, self.count)
        )
        if len(self._images) > 6:
            self._images.clear()
        with QPainter(self) as painter:
            for index in shown:
                if (index, pixels) not in self._images:
                    self._images[index, pixels] = page_image(self.pdf, index, pixels)
                image = self._images[index, pixels]
                height = round(self.width() * image.height() / image.width())
                painter.drawImage(QRect(0, index * pitch, self.width(), height), image)

    def _pitch(self) -> int:
        return round(self.width() * self._tallest) + _GAP


class Preview(QDialog):
    manual_page = "paper.md#printing"
    lapsed = Signal(str)

    def __init__(self, parent: QWidget, settings: Settings) -> None:
        super().__init__(parent)
        self._settings = settings
        self.for_stock = b""
        """What goes to the printer instead, if it is loaded with the blanks."""
        self.on_delivery: Callable[[Delivery, str], None] | None = None
        self.spool: Callable[[str], None] | None = None
        """Prints it on the named printer and follows the job, which Qt cannot do."""
        QShortcut("F1", self, lambda: open_manual(self))
        self.pdf, self._name = b"", ""
        self.pages = Pages()
        self.notice = Notice()
        self.caption = label(style="dim")
        self._scroll = scrolling(self.pages)
        self._scroll.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self._scroll.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self._print = button("&Print…", self._on_print, "primary")
        self.stop = button("Stop printing", lambda: self.stop.hide())
        self.stop.hide()
        buttons = row(
            self.caption,
            self.stop,
            button("&Save…", self._on_save),
            button("Close", self.close),
            self._print,
        )
        buttons.setStretch(0, 1)
        self.setLayout(column(self._scroll, self.notice, buttons, margin=(8, 8)))

    def display(self, pdf: bytes, title: str, name: str, over: QRect) -> None:
        """`over` is the part of the screen that it may cover."""
        self.pdf, self._name, self.for_stock, self.on_delivery = pdf, name, b"", None
        self.spool = None
        self.pages.load(pdf)
        count = self.pages.count
        self.setWindowTitle(title)
        self.caption.setText(f"{title} ({counted(count, 'page')})")
        self.notice.say("")
        self._scroll.verticalScrollBar().setValue(0)
        if not self.isVisible():
            self.setGeometry(over)
        self._print.setFocus()
        self.show()
        self.raise_()
        self.activateWindow()

    def withdraw(self) -> None:
        """An authority must not outlive its closing, even on its way to the printer."""
        self.stop.hide()
        self.close()
        self.pdf = b""

    def print_on(self, printer: QPrinter) -> None:
        # Events are handled between pages, and one of them may show another form.
        pdf, count, delivered = self.for_stock or self.pdf, self.pages.count, self.on_delivery
        where = printer.outputFileName() or printer.printerName()
        # A stopped queue would take it, and print it hours later.
        ready = _is_sound(printer)
        wanted = range(max(printer.fromPage(), 1) - 1, min(printer.toPage() or count, count))
        painter = QPainter()
        printed = ready and painter.begin(printer)
        if printed:
            self.stop.show()
            for order, index in enumerate(wanted):
                printed = printed and (order == 0 or printer.newPage())
                _paint_page(painter, pdf, index, printer.resolution())
                self.notice.say(f"Printing page {order + 1} of {len(wanted)}…", "warning")
                QApplication.processEvents()
                if self.stop.isHidden():
                    printer.abort()
                    painter.end()
                    self.notice.say(f"Printing was stopped at page {order + 1}.", "warning")
                    return
            self.stop.hide()
            printed = painter.end() and printed
        if printed and _is_sound(printer):
            self.notice.say(f"Sent to {where}.", "done")
            if delivered:
                delivered(Delivery.SAVED if printer.outputFileName() else Delivery.PRINTED, where)
        else:
            self.notice.say(
                "The printer did not take it. Nothing is lost: try again, save it, "
                "or reprint it later from Forms."
            )

    def _still_showing(self, pdf: bytes) -> bool:
        """While a dialog was open, the form may have been cancelled, or another issued."""
        if pdf and pdf is self.pdf:
            return True
        self.lapsed.emit(
            "Nothing was saved or printed: that form has been closed or replaced meanwhile. "
            "Reprint it from Forms."
        )
        return False

    def print_on_the_usual_printer(self) -> None:
        """For one that is missing Qt would use the default, which may be in another room."""
        if missing := self._missing_printer():
            self.notice.say(f"NOT PRINTED: {missing}")
        else:
            self.print_on(self.usual_printer())

    def _missing_printer(self) -> str:
        if (name := self._settings.printer) and QPrinterInfo.printerInfo(name).isNull():
            return f"this PC has no printer called {name}. Choose another."
        return ""

    def usual_printer(self) -> QPrinter:
        printer = QPrinter(QPrinter.PrinterMode.HighResolution)
        if self._settings.printer:
            printer.setPrinterName(self._settings.printer)
        printer.setPageSize(QPageSize(QPageSize.PageSizeId[self._settings.paper]))
        printer.setFullPage(True)
        printer.setCopyCount(1)
        printer.setDocName(self._name)
        return printer

    def _on_print(self) -> None:
        printer, wanted = self.usual_printer(), self.pdf
        dialog = QPrintDialog(printer, self)
        if missing := self._missing_printer():
            self.notice.say(capitalised(missing), "warning")
            dialog.setWindowTitle("Print on ANOTHER printer")
        dialog.setOption(QPrintDialog.PrintDialogOption.PrintPageRange, self.spool is None)
        if not (dialog.exec() and self._still_showing(wanted)):
            return
        if self.spool and not printer.outputFileName():
            self.spool(printer.printerName())
        else:
            self.print_on(printer)

    def _on_save(self) -> None:
        wanted = self.pdf
        path = file_to_save(self, "Save", "PDF (*.pdf)", legal_name(f"{self._name}.pdf"))
        if path and self._still_showing(wanted):
            try:
                write_atomically(Path(path), self.pdf)
            except OSError as error:
                self.notice.complain(error)
            else:
                self.notice.say(f"Saved as {path}", "done")
                if self.on_delivery:
                    self.on_delivery(Delivery.SAVED, Path(path).name)
