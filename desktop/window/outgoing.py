"""The one gate that a form passes on its way to a printer or a file."""

import threading
from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject, Signal

from desktop.desk.form import Delivery
from desktop.desk.stationery import record_delivery
from desktop.rules.refusal import Refusal
from desktop.toolkit.link import DeskLink
from desktop.toolkit.widgets import explain
from desktop.views.filed_forms import FiledForm, any_closed


class Consignment:
    """Forms that are on their way out. If any of them is closed, all are withdrawn."""

    def __init__(self, forms: list[FiledForm], on_withdrawal: Callable[[], object]) -> None:
        self.forms, self.on_withdrawal = forms, on_withdrawal
        self.withdrawn = threading.Event()

    def withdraw(self) -> None:
        self.withdrawn.set()
        self.on_withdrawal()


class Outgoing(QObject):
    advised = Signal(str)
    delivered = Signal(str)

    def __init__(self, parent: QObject, link: DeskLink) -> None:
        super().__init__(parent)
        self._link = link
        self._open: list[Consignment] = []
        link.changed.connect(self._withdraw_the_closed)
        link.closing.connect(self._on_closing)

    def consign(
        self, forms: list[FiledForm], on_withdrawal: Callable[[], object] = lambda: None
    ) -> Consignment:
        """It is withdrawn at once if a form was closed while it was being made out."""
        self._open.append(consignment := Consignment(forms, on_withdrawal))
        self._withdraw_the_closed()
        return consignment

    def release(self, consignment: Consignment | None) -> None:
        self._open = [each for each in self._open if each is not consignment]

    def record(self, forms: list[FiledForm], how: Delivery, where: str) -> None:
        """An observer may print a copy, and enters nothing."""

        def failed(error: Exception) -> None:
            if not isinstance(error, Refusal):
                self.advised.emit(f"It was {how}, but the record does not say so. {explain(error)}")

        if live := [each.form.ref for each in forms if not each.stamp]:
            work = partial(record_delivery, issue=forms[0].entry, forms=live, how=how, detail=where)
            self._link.write(self, work, lambda entry: self.delivered.emit(entry.text), failed)

    def _withdraw_the_closed(self) -> None:
        for each in [each for each in self._open if any_closed(self._link.situation, each.forms)]:
            self.release(each)
            each.withdraw()

    def _on_closing(self) -> None:
        for each in self._open:
            each.withdrawn.set()
