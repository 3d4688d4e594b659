"""The banner. Nothing on it can be dismissed: a line goes when its cause has been dealt with."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from desktop.toolkit.widgets import WordyButton, column, restyle
from desktop.views.alerts import Alert, Urgency

_LINES = 3
_STYLES = {Urgency.DANGER: "danger", Urgency.FAULT: "fault", Urgency.REMINDER: "reminder"}


class Banner(QWidget):
    chosen = Signal(str)
    """The section that a line is about."""

    def __init__(self) -> None:
        super().__init__()
        self.alerts: list[Alert] = []
        self.lines = [WordyButton("", "danger") for _ in range(_LINES + 1)]
        self._turn, self.calm = 0, ""
        for index, line in enumerate(self.lines):
            line.hide()
            line.clicked.connect(lambda _=False, index=index: self._on_click(index))
        self.setLayout(column(*self.lines, spacing=0))

    def display(self, alerts: list[Alert], calm: str) -> None:
        """`calm` is shown when nothing needs doing."""
        if (alerts, calm) == (self.alerts, self.calm):
            return
        self.calm = calm
        self.alerts, rest = alerts, alerts[_LINES:]
        # One line is always there, so that the diagram does not jump under the pointer.
        shown = alerts[:_LINES] + rest[:1] or [Alert(Urgency.REMINDER, "", calm)]
        if len(rest) > 1:
            shown[-1] = rest[0]._replace(
                text=f"{len(rest)} more. Click here to go to each in turn."
            )
        for index, line in enumerate(self.lines):
            if index < len(shown):
                line.set_words(shown[index].text)
                style = _STYLES[shown[index].urgency] if alerts else "calm"
                line.setEnabled(bool(alerts))
                restyle(line, style)
                restyle(line.words, f"on-{style}")
            line.setVisible(index < len(shown))

    def _on_click(self, index: int) -> None:
        if index == _LINES:
            index += self._turn % len(self.alerts[_LINES:])
            self._turn += 1
        if section := self.alerts[index].section:
            self.chosen.emit(section)
