"""Small widgets that the wizards, panels and dialogs share. Users' text is never markup in any."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, TypeVar

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QKeyEvent, QKeySequence, QWheelEvent
from PySide6.QtWidgets import (
    QApplication,
    QBoxLayout,
    QComboBox,
    QFrame,
    QHBoxLayout,
    QLabel,
    QLayout,
    QListWidget,
    QMenu,
    QPushButton,
    QScrollArea,
    QSizePolicy,
    QVBoxLayout,
    QWidget,
)

from desktop.railway.profile import Profile
from desktop.record.errors import CommitInDoubt, RecordError
from desktop.rules.catalogue import citation
from desktop.rules.refusal import Refusal

L = TypeVar("L", bound=QBoxLayout)
Part = QWidget | QLayout | None
"""None is a stretch."""
MenuItem = tuple[str, Callable[[], Any]] | tuple[str, Callable[[], Any], str] | None
"""Its words, what it does and perhaps its key; or a separator."""


def label(
    text: str = "", style: str = "", *, wrap: bool = True, parent: QWidget | None = None
) -> QLabel:
    """`style` names one of the theme's kinds of text."""
    made = QLabel(text, parent, textFormat=Qt.TextFormat.PlainText, wordWrap=wrap)
    made.setProperty("kind", style)
    if wrap:
        made.setMinimumWidth(40)  # Or one long word would widen the whole panel.
    return made


def restyle(widget: QWidget, style: str) -> None:
    if widget.property("kind") != style:
        widget.setProperty("kind", style)
        widget.style().unpolish(widget)
        widget.style().polish(widget)
        # Without this, a label keeps the padding of its old style.
        QApplication.sendEvent(widget, QEvent(QEvent.Type.StyleChange))


def literal(text: str) -> str:
    """For a button, tab or menu, where a lone ampersand would mark a shortcut."""
    return text.replace("&", "&&")


def is_typing(event: QKeyEvent) -> bool:
    chord = Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.AltModifier
    return event.text().isalnum() and not event.modifiers() & chord


class Button(QPushButton):
    """Enter presses it when it has the focus, as it would in a dialog."""

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and not event.isAutoRepeat():
            self.click()
        else:
            super().keyPressEvent(event)


def button(text: str, on_click: Callable[[], Any], style: str = "") -> Button:
    made = Button(text, autoDefault=False)
    made.setProperty("kind", style)
    made.clicked.connect(lambda: on_click())
    return made


class DropDown(QComboBox):
    """Scrolling past it never changes the answer."""

    def __init__(self) -> None:
        super().__init__(minimumContentsLength=5)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()


class WordyButton(Button):
    """A button whose words wrap."""

    def __init__(self, text: str, style: str = "wordy") -> None:
        super().__init__(autoDefault=False)
        self.words = label()
        self.words.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.setProperty("kind", style)
        self.setLayout(row(self.words, margin=(10, 4)))
        policy = QSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        policy.setHeightForWidth(True)
        self.setSizePolicy(policy)
        self.set_words(text)

    def mouseDoubleClickEvent(self, _: object) -> None:
        """The first click has changed what is here, and the second must not choose from it."""

    def set_words(self, text: str) -> None:
        self.words.setText(text)
        self.setAccessibleName(text)


def row(*parts: Part, margin: tuple[int, int] = (0, 0), spacing: int = 6) -> QHBoxLayout:
    return _filled(QHBoxLayout(), parts, margin, spacing)


def column(*parts: Part, margin: tuple[int, int] = (0, 0), spacing: int = 6) -> QVBoxLayout:
    return _filled(QVBoxLayout(), parts, margin, spacing)


def _filled(layout: L, parts: tuple[Part, ...], margin: tuple[int, int], spacing: int) -> L:
    layout.setContentsMargins(*margin, *margin)
    layout.setSpacing(spacing)
    for part in parts:
        if part is None:
            layout.addStretch()
        elif isinstance(part, QLayout):
            layout.addLayout(part)
        else:
            layout.addWidget(part)
    return layout


@contextmanager
def laid_out_once(*layouts: QLayout | None) -> Iterator[None]:
    """Qt would otherwise lay everything out again for each part that is shown."""
    active = [each for each in layouts if each and each.isEnabled()]
    for each in active:
        each.setEnabled(False)
    try:
        yield
    finally:
        for each in active:
            each.setEnabled(True)
            each.invalidate()


def empty(layout: QLayout, but_for: Sequence[QWidget] = ()) -> None:
    """A widget may be the one whose signal is being handled, so it cannot go at once."""
    while item := layout.takeAt(0):
        if widget := item.widget():
            if widget not in but_for:
                widget.hide()
                widget.deleteLater()
        elif inner := item.layout():
            empty(inner)
            inner.deleteLater()


def panel(layout: QLayout, style: str = "") -> QFrame:
    made = QFrame()
    made.setProperty("kind", style)
    made.setLayout(layout)
    return made


def scrolling(content: QWidget) -> QScrollArea:
    area = QScrollArea(widgetResizable=True)
    area.setFrameShape(QFrame.Shape.NoFrame)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    area.setWidget(content)
    return area


def text_list(name: str) -> QListWidget:
    """A list whose items wrap."""
    made = QListWidget()
    made.setAccessibleName(name)
    made.setWordWrap(True)
    made.setSpacing(2)
    made.setTextElideMode(Qt.TextElideMode.ElideNone)
    made.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    made.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
    return made


def add_items(menu: QMenu, *items: MenuItem) -> None:
    for item in items:
        if item is None:
            menu.addSeparator()
            continue
        action = menu.addAction(item[0])
        action.triggered.connect(lambda _=False, do=item[1]: do())
        action.setShortcut(QKeySequence(item[2] if len(item) == 3 else ""))


def explain(error: Exception, book: Profile | None = None) -> str:
    """What is wrong, what would put it right, and by which rule."""
    if isinstance(error, Refusal):
        cited = f"\n{citation(error.rule, book)}" if book else ""
        return f"{error.message} {error.remedy}".strip() + cited
    if isinstance(error, CommitInDoubt):
        return (
            f"It is not known whether this was recorded, because {error.cause}. Do not act on it. "
            "The record will show it if it was, and asking again will not enter it twice."
        )
    if isinstance(error, RecordError):
        return f"Nothing was recorded. {error}."
    if isinstance(error, OSError):
        return f"{error.filename or 'The file'}: {error.strerror}."
    return str(error)


class Notice(QLabel):
    """A box for a message, which takes no room while it has none."""

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent, textFormat=Qt.TextFormat.PlainText, wordWrap=True)
        self.setMinimumWidth(40)
        self.hide()

    def say(self, text: str, style: str = "refusal") -> None:
        self.setText(text)
        if text:
            restyle(self, style)
        self.setVisible(bool(text))

    def complain(self, error: Exception) -> None:
        self.say(explain(error))
