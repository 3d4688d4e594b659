"""The ways of working one section, side by side. It changes nothing."""

from functools import partial

from PySide6.QtWidgets import QSpinBox, QWidget

from desktop.files.settings import Settings
from desktop.planning.day import HOURS_AHEAD
from desktop.toolkit.dialogs import FieldsDialog
from desktop.toolkit.link import DeskLink
from desktop.toolkit.prose import Paragraph, Prose
from desktop.views.picture.marks import Ink
from desktop.views.plan.advice import Compared, comparison

_ABOUT = f"Each is planned for the next {HOURS_AHEAD} hours, from when the section is clear."


class CompareDialog(FieldsDialog):
    """It is not modal, so that it can be read while the work is begun."""

    manual_page = "timetable.md#comparing-ways-of-working"

    def __init__(
        self, parent: QWidget, link: DeskLink, settings: Settings, section_id: str
    ) -> None:
        section = link.situation.network.sections[section_id]
        no_road = " The railway gives no time by road here, so none is tried."
        about = _ABOUT + ("" if section.detail.road_minutes else no_road)
        super().__init__(parent, f"Ways of working {section.title}", "Close", about)
        self.cancel.hide()
        self.ways = Prose()
        self.parts.insertWidget(2, self.ways, stretch=1)
        self._link, self._settings, self._section_id = link, settings, section_id
        self.set_up = self.add("Time to set up", QSpinBox(maximum=1440, suffix=" min"))
        self.set_up.setKeyboardTracking(False)
        self.set_up.setValue(settings.set_up_minutes)
        self.set_up.valueChanged.connect(self._on_set_up)
        self._compare()

    def _on_set_up(self, minutes: int) -> None:
        self._settings.set_up_minutes = minutes
        self._settings.save()
        self._compare()

    def _compare(self) -> None:
        self.notice.say("Working them out…", "warning")
        question = partial(comparison, self._section_id, set_up=self.set_up.value())
        self._link.adviser.ask(self, question, self._show)

    def _show(self, ways: list[Compared] | None) -> None:
        self.notice.say("" if ways else "They could not be worked out.")
        runs = []
        for index, (way, cost) in enumerate(ways or ()):
            best = index == 0 and len(ways or ()) > 1
            runs.append(
                Paragraph(f"Best: {way}" if best else way, bold=best, gap=12 if index else 0)
            )
            runs.append(Paragraph(cost, 13, Ink.PROCEED if best else Ink.DIM))
        self.ways.say(*runs)
