"""Getting an issued set of forms to its holder: printed with one key, or dictated."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from desktop.desk.form import Delivery
from desktop.desk.permissions import check_role
from desktop.files.settings import Settings
from desktop.record.entry import Entry
from desktop.record.store import Query
from desktop.rules.actions import Authorise
from desktop.rules.state import FormRef
from desktop.rules.words import form_name, listed
from desktop.toolkit.link import DeskLink
from desktop.views.filed_forms import FiledForm, as_issued, as_it_stands
from desktop.window.panels.toast import Toast
from desktop.window.printing import Printing

if TYPE_CHECKING:
    from desktop.forms.cups.spooler import PrintJob

_NOTHING_LOST = "The form is safe in the record. Press F8 to try again, or F7 to dictate it."


class Deliveries(QObject):
    def __init__(
        self, over: QWidget, link: DeskLink, printing: Printing, toast: Toast, settings: Settings
    ) -> None:
        super().__init__(over)
        self._over, self._link, self._printing = over, link, printing
        self._toast, self._settings = toast, settings
        self._waiting: set[FormRef] = set()
        printing.spool_wanted.connect(self._print_what_is_shown)

    def find_authority(self, train: str, section: str, then: Callable[[Entry], None]) -> None:
        """The entry that issued the train's latest, perhaps at another desk."""
        wanted = Query(train=train, sections=(section,), kinds=(Authorise.do,), with_forms=True)
        desk = self._link.desk

        def found(entries: list[Entry]) -> None:
            if entries:
                then(entries[0])
            else:
                self._toast.say(f"Look for the forms of {train} on the Forms tab.", "warning")

        self._link.forms.run(
            self, lambda: desk.record.search(wanted, 1), found, self._toast.complain
        )

    def print_now(self, entry: Entry) -> None:
        self._with_open_forms(entry, partial(self._print, printer=self._settings.printer))

    def _print_what_is_shown(self, shown: list[FiledForm], copy: bool, printer: str) -> None:
        desk, cut_off = self._link.desk, bool(self._link.trouble)

        def find() -> list[FiledForm]:
            return shown if cut_off else [as_it_stands(desk, each) for each in shown]

        printing = partial(self._print, printer=printer, copy=copy)
        self._link.forms.run(self, find, printing, self._toast.complain)

    def dictate(self, entry: Entry) -> None:
        def begin(forms: list[FiledForm]) -> None:
            from desktop.window.paper.dictation_dialog import DictationDialog

            fresh = [
                f for f in forms if all(each.how is not Delivery.DICTATED for each in f.delivered)
            ]
            self._toast.hide()
            DictationDialog(self._over, self._link, fresh or forms, self._toast.complain).show()

        self._with_open_forms(entry, begin)

    def _with_open_forms(self, entry: Entry, then: Callable[[list[FiledForm]], None]) -> None:
        desk, user = self._link.desk, self._link.actor.name

        def find() -> list[FiledForm]:
            check_role(desk.situation, user)
            return [as_it_stands(desk, each) for each in as_issued(desk, entry)]

        def found(forms: list[FiledForm]) -> None:
            if spent := [each for each in forms if each.stamp]:
                why = (spent[0].fate or "entered from paper").lower()
                self._toast.say(
                    f"{form_name(spent[0].form.ref)} was {why}, so it is not given out. "
                    "Reprint a copy from the Forms tab."
                )
            else:
                then(forms)

        self._link.forms.run(self, find, found, self._toast.complain)

    def _print(self, forms: list[FiledForm], printer: str, *, copy: bool = False) -> None:
        from desktop.forms.cups.spooler import NotPrinted, has_cups, print_and_wait

        refs = [each.form.ref for each in forms]
        names, entry, settings = listed(list(map(form_name, refs))), forms[0].entry, self._settings
        if not has_cups():
            self._printing.issued(entry, print_at_once=True)
            return
        if self._waiting.intersection(refs):
            self._toast.say(f"{names}: still waiting for the printer.", "warning")
            return
        outgoing = self._printing.outgoing
        consignment = outgoing.consign(forms)
        withdrawn = consignment.withdrawn
        self._waiting.update(refs)

        def work() -> str:
            used = printer
            for job in _jobs(forms, settings, copy=copy):
                used = print_and_wait(job, used, settings.paper, withdrawn)
            return used

        def ended(outcome: str | Exception) -> None:
            self._waiting.difference_update(refs)
            outgoing.release(consignment)
            if isinstance(outcome, str):
                outgoing.record(forms, Delivery.PRINTED, outcome)
            else:
                cause = outcome.cause if isinstance(outcome, NotPrinted) else str(outcome)
                advice = "" if withdrawn.is_set() else _NOTHING_LOST
                self._toast.insist(f"NOT PRINTED: {names}, because {cause}. {advice}")

        self._toast.hint(f"Printing {names}…")
        self._link.printer.run(self, work, ended, ended)


def _jobs(forms: list[FiledForm], settings: Settings, *, copy: bool) -> "Iterator[PrintJob]":
    """One for the set, unless some of it goes on stock of its own."""
    from desktop.forms.authority import form_pdf
    from desktop.forms.cups.spooler import PAPERS, PrintJob

    stock = any(each.blank and each.blank.preprinted for each in forms)
    for some in [[each] for each in forms] if stock else [forms]:
        blanks = [each.blank for each in some if each.blank]
        sizes = [(page.width, page.height) for blank in blanks for page in blank.pages]
        on_stock = any(each.preprinted for each in blanks)
        size = max(sizes + ([] if on_stock else [PAPERS["A4"]]), key=max)
        again = copy or any(each.delivered or each.fate for each in some)
        pdf = form_pdf(some, reprint=again, on_stock=settings.shift_mm)
        yield PrintJob(pdf, ", ".join(form_name(each.form.ref) for each in some), size, on_stock)
