"""The banner. Nothing on it can be dismissed: a line goes when its cause has been dealt with."""

from functools import partial
from textwrap import shorten

from PySide6.QtCore import QRect, Qt, Signal
from PySide6.QtGui import QFontMetrics, QResizeEvent
from PySide6.QtWidgets import QMenu, QPushButton, QWidget

from desktop.diagram.palette import font
from desktop.diagram.schematic_view import as_tooltip
from desktop.toolkit.widgets import WordyButton, button, literal, restyle, row
from desktop.views.alerts import Alert, Urgency

_HEIGHT, _ROOM_FOR_BUTTONS = 46, 240
_STYLES = {Urgency.DANGER: "danger", Urgency.FAULT: "fault", Urgency.REMINDER: "reminder"}
_MOST_LISTED = 30


class Banner(QWidget):
    """It has one height, so the diagram never moves. Two alerts share it if both can be read."""

    chosen = Signal(str)
    """The section that a line is about."""
    acknowledged = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.alerts: list[Alert] = []
        self.calm = ""
        self._sounding: list[Alert] = []
        self.lines = [WordyButton("", "danger") for _ in range(2)]
        for index, line in enumerate(self.lines):
            line.setFixedHeight(_HEIGHT)
            line.clicked.connect(partial(self._on_click, index))
        self.more = QPushButton(autoDefault=False)
        self.more.setMenu(menu := QMenu(self.more))
        menu.aboutToShow.connect(partial(self._list_them, menu))
        self.acknowledge = button("Acknowledge", self.acknowledged.emit, "primary")
        self.acknowledge.hide()
        layout = row(*self.lines, self.acknowledge, self.more, spacing=2)
        for index in range(len(self.lines)):
            layout.setStretch(index, 1)
        self.setLayout(layout)
        self.setFixedHeight(_HEIGHT)

    def display(self, alerts: list[Alert], calm: str) -> None:
        """`calm` is shown when nothing needs doing."""
        if (alerts, calm) != (self.alerts, self.calm):
            self.alerts, self.calm = alerts, calm
            self._arrange()

    def sound(self, alerts: list[Alert]) -> None:
        """They come first until they are acknowledged, so that it is plain what the noise is."""
        if alerts != self._sounding:
            self._sounding = alerts
            self.acknowledge.setVisible(bool(alerts))
            self._arrange()

    @property
    def _in_order(self) -> list[Alert]:
        return sorted(self.alerts, key=lambda each: each not in self._sounding)

    def resizeEvent(self, _: QResizeEvent) -> None:
        self._arrange()

    def _arrange(self) -> None:
        alerts, room = self._in_order, self.width() - _ROOM_FOR_BUTTONS
        shown = alerts[:2] or [Alert(Urgency.REMINDER, "", self.calm)]
        if shown[1:] and not all(_fits(each.text, room // 2) for each in shown):
            shown = shown[:1]
        for index, line in enumerate(self.lines):
            if index < len(shown):
                text = shown[index].text
                line.set_words(_cut_to_fit(text, room))
                line.setToolTip(as_tooltip(text))
                style = _STYLES[shown[index].urgency] if alerts else "calm"
                line.setEnabled(bool(alerts))
                restyle(line, style)
                restyle(line.words, f"on-{style}")
            line.setVisible(index < len(shown))
        rest = alerts[len(shown) :]
        self.more.setText(f"{len(rest)} more")
        self.more.setVisible(bool(rest))

    def _list_them(self, menu: QMenu) -> None:
        menu.clear()
        menu.setToolTipsVisible(True)
        for index, alert in enumerate(self._in_order[:_MOST_LISTED]):
            words = literal(shorten(alert.text, 170, placeholder="…"))
            menu.addAction(words, partial(self._on_click, index)).setToolTip(as_tooltip(alert.text))

    def _on_click(self, index: int, _: bool = False) -> None:
        for alert in self._in_order[index : index + 1]:
            if alert.section:
                self.chosen.emit(alert.section)


def _fits(text: str, width: int) -> bool:
    metrics = QFontMetrics(font(14, bold=True))
    needed = metrics.boundingRect(QRect(0, 0, width - 30, 0), Qt.TextFlag.TextWordWrap, text)
    return needed.height() <= 2 * metrics.lineSpacing() + 2


def _cut_to_fit(text: str, width: int) -> str:
    """The section's panel, and a tooltip, have the rest."""
    while len(text) > 60 and not _fits(text, width):
        text = shorten(text, min(len(text) - 12, 500), placeholder=" …")
    return text
