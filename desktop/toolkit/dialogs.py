"""A dialog of labelled fields, whose work is done off the window's thread."""

import threading
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any, TypeVar

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QShortcut, QShowEvent
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QFormLayout,
    QLineEdit,
    QListWidget,
    QListWidgetItem,
    QWidget,
)

from desktop.desk.desk import Actor
from desktop.toolkit.background import BackgroundQueue
from desktop.toolkit.letters import will_not_print
from desktop.toolkit.link import DeskLink
from desktop.toolkit.manual import open_manual
from desktop.toolkit.widgets import DropDown, Notice, button, column, label, row

T = TypeVar("T")
W = TypeVar("W", bound=QWidget)


class FieldsDialog(QDialog):
    """Subclasses add fields, and say in `submit` what the main button does."""

    def __init__(self, parent: QWidget, title: str, go: str, about: str = "") -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setMinimumWidth(500)
        self.fields, self.notice = QFormLayout(), Notice()
        self.go = button(go, self.submit, "primary")
        self.cancel = button("Cancel", self.reject)
        self.go.setDefault(True)
        self.about = label(about, "dim")
        self.about.setVisible(bool(about))
        self.buttons = row(None, self.cancel, self.go)
        parts = (label(title, "heading"), self.about, self.fields, self.notice, self.buttons)
        self.parts = column(*parts, margin=(18, 14), spacing=10)
        self.setLayout(self.parts)
        self._last: QWidget | None = None
        self._letters_warning = ""
        self._called_off = threading.Event()
        self.rejected.connect(self._called_off.set)
        QShortcut("F1", self, lambda: open_manual(self))
        QShortcut("Ctrl+Return", self, self.go.click)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        # Qt sizes wrapped text as if the dialog were narrow.
        if not (self.fields.rowCount() or self.testAttribute(Qt.WidgetAttribute.WA_Resized)):
            self.resize(620, self.heightForWidth(620))

    def event(self, event: QEvent) -> bool:
        """Qt does not make a window taller for wrapped text, and would squash the fields."""
        handled = super().event(event)
        if event.type() == QEvent.Type.LayoutRequest and self.isVisible():
            needed = self.parts.minimumHeightForWidth(self.width())
            self.resize(self.width(), max(self.height(), needed))
        return handled

    def submit(self) -> None:
        self.accept()

    def add(self, caption: str, widget: W) -> W:
        widget.setAccessibleName(caption)
        self.fields.addRow(caption, widget)
        if self._last is None:
            widget.setFocus()
        else:
            self.setTabOrder(self._last, widget)
        self.setTabOrder(widget, self.go)
        self.setTabOrder(self.go, self.cancel)
        self._last = widget
        return widget

    def add_text(self, caption: str, text: str = "") -> QLineEdit:
        line = self.add(caption, QLineEdit(text))
        line.textEdited.connect(self._check_letters)
        return line

    def _check_letters(self, text: str) -> None:
        if (warning := will_not_print(text)) or self.notice.text() == self._letters_warning:
            self.notice.say(warning, "warning")
        self._letters_warning = warning

    def add_password(self, caption: str) -> QLineEdit:
        return self.add(caption, QLineEdit(echoMode=QLineEdit.EchoMode.Password))

    def add_choice(self, caption: str, options: Iterable[tuple[object, str]]) -> QComboBox:
        return self.add(caption, choice_box(options))

    def attempt(
        self, lane: BackgroundQueue, work: Callable[[], T], then: Callable[[T], Any] | None = None
    ) -> None:
        """Close if the work succeeds; stay open and say why if it does not."""
        self._show_working()
        lane.run(self, work, partial(self._on_success, then), self._on_failure)

    def enter(
        self, link: DeskLink, work: Callable[[Actor], T], then: Callable[[T], Any] | None = None
    ) -> None:
        """Likewise, for an entry. Cancel stops it, and if that comes too late, `then` is told."""
        self._show_working()
        by = link.actor._replace(called_off=self._called_off)
        link.write(link, work, partial(self._on_success, then), self._on_failure, by)

    def _show_working(self) -> None:
        self.go.setEnabled(False)
        self.notice.say("Working…", "warning")

    def _on_success(self, then: Callable[[T], Any] | None, result: T) -> None:
        if not self._called_off.is_set():
            self.accept()
        if then:
            then(result)

    def _on_failure(self, error: Exception) -> None:
        if not self._called_off.is_set():
            self.go.setEnabled(True)
            self.notice.complain(error)


def choice_box(options: Iterable[tuple[object, str]], name: str = "") -> QComboBox:
    box = DropDown()
    box.setAccessibleName(name)
    refill(box, options)
    return box


def refill(box: QComboBox, options: Iterable[tuple[object, str]]) -> None:
    """Change the options without signalling, keeping the choice if it is still among them."""
    chosen, blocked = box.currentData(), box.blockSignals(True)
    box.clear()
    for value, text in options:
        box.addItem(text, value)
    box.setCurrentIndex(max(box.findData(chosen), 0))
    box.blockSignals(blocked)


def tick_list(words: dict[str, str], *, ticked: bool) -> QListWidget:
    made = QListWidget()
    for value, text in words.items():
        item = QListWidgetItem(text, made)
        item.setData(Qt.ItemDataRole.UserRole, value)
        item.setCheckState(Qt.CheckState.Checked if ticked else Qt.CheckState.Unchecked)
    return made


def ticked_in(ticks: QListWidget) -> list[str]:
    items = map(ticks.item, range(ticks.count()))
    return [
        i.data(Qt.ItemDataRole.UserRole) for i in items if i.checkState() is Qt.CheckState.Checked
    ]
