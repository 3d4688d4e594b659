"""Choosing the desk's printer, and printing pads of empty forms."""

from PySide6.QtPrintSupport import QPrinterInfo
from PySide6.QtWidgets import QDoubleSpinBox, QSpinBox, QWidget

from desktop.desk.papers.specimens import specimens
from desktop.files.settings import Settings
from desktop.forms.cups.spooler import PAPERS
from desktop.forms.pads import MOST_COPIES, pads_pdf, serials
from desktop.record.verify import Progress
from desktop.rules.words import capitalised
from desktop.toolkit.dialogs import FieldsDialog
from desktop.toolkit.link import DeskLink
from desktop.window.printing import Paper, Printing


class PrinterDialog(FieldsDialog):
    manual_page = "paper.md#printing"

    def __init__(self, parent: QWidget, settings: Settings) -> None:
        about = "F8 prints here, with no dialog. The two distances are only for pre-printed stock."
        super().__init__(parent, "This desk’s printer", "Save", about)
        self._settings = settings
        names = dict.fromkeys(
            filter(None, (*QPrinterInfo.availablePrinterNames(), settings.printer))
        )
        self.printer = self.add_choice(
            "Printer", [("", "The system’s default"), *zip(names, names, strict=True)]
        )
        self.printer.setCurrentIndex(self.printer.findData(settings.printer))
        self.paper = self.add_choice("Paper", ((each, each) for each in PAPERS))
        self.paper.setCurrentIndex(self.paper.findData(settings.paper))
        self.shifts = [
            self.add(
                f"Move the words {way}",
                QDoubleSpinBox(minimum=-30, maximum=30, decimals=1, suffix=" mm", value=mm),
            )
            for way, mm in zip(("right", "down"), settings.shift_mm, strict=True)
        ]

    def submit(self) -> None:
        settings = self._settings
        settings.printer, settings.paper = self.printer.currentData(), self.paper.currentData()
        settings.shift_mm = self.shifts[0].value(), self.shifts[1].value()
        settings.save()
        self.accept()


class PadsDialog(FieldsDialog):
    manual_page = "paper.md#dictating"

    def __init__(self, parent: QWidget, link: DeskLink, printing: Printing) -> None:
        about = "Keep a pad at each place. Give each place its own letters in the serial numbers."
        super().__init__(parent, "Print pads of empty forms", "Show them", about)
        self._link, self._printing = link, printing
        self._specimens = specimens(link.situation.network)
        titles = ((each.key, each.form.title) for each in self._specimens)
        self.kind = self.add_choice("Form", [("", "Every form"), *titles])
        self.copies = self.add("Copies of each", QSpinBox(minimum=1, maximum=MOST_COPIES, value=10))
        self.serial = self.add_text("First serial number")
        self.serial.setPlaceholderText("Such as ALD-001")

    def submit(self) -> None:
        try:
            numbered = serials(self.serial.text(), self.copies.value())
        except ValueError as error:
            self.notice.say(capitalised(f"{error}."))
            return
        situation, history = self._link.situation, self._link.desk.history
        wanted = [each for each in self._specimens if self.kind.currentData() in ("", each.key)]

        def work(progress: Progress) -> Paper:
            own = situation.ledger.blanks
            forms = [
                (form, history.blank(own[key][0]) if key in own else None) for key, form in wanted
            ]
            return pads_pdf(situation.network, forms, numbered, progress), "Empty forms"

        self.accept()
        self._printing.report(work)
