"""The tabs beside the diagram: the selected section, and a tab for each open wizard."""

from textwrap import shorten

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QTabWidget

from desktop.toolkit.link import DeskLink
from desktop.toolkit.widgets import literal
from desktop.window.panels.section_panel import SectionPanel
from desktop.workflows.offers import job_for, underway
from desktop.workflows.procedure import Offer
from desktop.workflows.wizard.wizard import Wizard


class SidePanel(QTabWidget):
    committed = Signal(object)
    page_shown = Signal(object)
    replaced_by = Signal(object)

    def __init__(self, link: DeskLink) -> None:
        super().__init__(elideMode=Qt.TextElideMode.ElideNone, documentMode=True)
        self._link = link
        self.section = SectionPanel(link)
        self.addTab(self.section, "Section")
        self.tabBar().setDrawBase(False)
        self.tabBar().setAccessibleName("Section and open wizards")
        self.setMinimumWidth(340)

    @property
    def wizards(self) -> list[Wizard]:
        tabs = (self.widget(index) for index in range(self.count()))
        return [tab for tab in tabs if isinstance(tab, Wizard)]

    def open_wizard(self, offer: Offer) -> None:
        pages = offer.procedure.remaining(job_for(self._link.situation, offer))
        for other in self.wizards:
            # Another procedure may have come to this very page, and have it half answered.
            if (
                pages
                and other.page
                and other.job.pages_done
                and other.page.action == pages[0].action
                and not offer.bad_news
            ):
                self.setCurrentWidget(other)
                return
            if (other.offer.section, other.offer.procedure) != (offer.section, offer.procedure):
                continue
            if other.offer.answers == offer.answers or underway(self._link.situation, offer):
                self.setCurrentWidget(other)
                return
            if not other.job.pages_done and not other.offer.bad_news:
                self.close_wizard(other)
        wizard = Wizard(self._link, offer)
        wizard.committed.connect(self.committed)
        wizard.page_shown.connect(self.page_shown)
        wizard.replaced_by.connect(self.replaced_by)
        wizard.finished.connect(self._on_finished)
        name = shorten(offer.procedure.title, 20, placeholder="…")
        index = self.addTab(wizard, literal(f"{offer.section} {name}"))
        self.setTabToolTip(index, offer.procedure.title)
        self.setCurrentIndex(index)
        wizard.start()

    def close_wizard(self, wizard: Wizard) -> None:
        if (index := self.indexOf(wizard)) < 0:
            return
        # First, or Qt would bring up a neighbouring wizard, and its section would be selected.
        if self.currentWidget() is wizard:
            self.setCurrentIndex(0)
            self.section.buttons[0].setFocus()
        self.removeTab(index)
        wizard.deleteLater()

    def _on_finished(self) -> None:
        if isinstance(wizard := self.sender(), Wizard):
            self.close_wizard(wizard)
