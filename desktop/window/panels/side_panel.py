"""The tabs beside the diagram: the selected section, and a tab for each call that is open."""

from itertools import chain, count
from textwrap import shorten

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QTabWidget

from desktop.railway.numbers import abbreviated
from desktop.rules.actions import train_of
from desktop.toolkit.link import DeskLink
from desktop.toolkit.widgets import literal
from desktop.window.panels.section_panel import SectionPanel
from desktop.workflows.call import Call
from desktop.workflows.next_step import step_after
from desktop.workflows.offers import job_for, objection, underway
from desktop.workflows.procedure import Offer, Page
from desktop.workflows.wizard.wizard import Wizard


class SidePanel(QTabWidget):
    committed = Signal(object)
    page_shown = Signal(object)
    replaced_by = Signal(object)
    forms_wanted = Signal(object)
    failed_unseen = Signal(object)

    def __init__(self, link: DeskLink) -> None:
        super().__init__(elideMode=Qt.TextElideMode.ElideNone, documentMode=True)
        self._link = link
        self._closed: list[Wizard] = []
        """Making and destroying a wizard is slow, so they are used again."""
        self.section = SectionPanel(link)
        self.addTab(self.section, "Section")
        self.tabBar().setDrawBase(False)
        self.tabBar().setAccessibleName("Section and open calls")
        self.setMinimumWidth(390)
        self.currentChanged.connect(self._close_idle)
        self.currentChanged.connect(self._rest_keyboard)

    @property
    def wizards(self) -> list[Wizard]:
        tabs = (self.widget(index) for index in range(self.count()))
        return [tab for tab in tabs if isinstance(tab, Wizard)]

    @property
    def front(self) -> Wizard | None:
        return tab if isinstance(tab := self.currentWidget(), Wizard) else None

    def open_wizard(self, offer: Offer) -> None:
        if wizard := self._already_open(offer):
            self.take_up(wizard)
            return
        for other in self.wizards:
            # A second thought about one train or section replaces the first, if that is not begun.
            same = (other.call.offer.section, other.call.offer.procedure) == (
                offer.section,
                offer.procedure,
            )
            if (
                same
                and other.call.train in ("", offer.answers.get("train", other.call.train))
                and not (other.call.job.pages_done or other.call.offer.bad_news)
            ):
                self.close_wizard(other)
        call = self._call_for(offer)
        # One that was closed with an entry on its way must first hear how that went.
        spare = (each for each in self._closed if not each.call.busy)
        wizard = next(spare, None) or self._new_wizard(call)
        self._closed = [each for each in self._closed if each is not wizard]
        wizard.setEnabled(True)
        wizard.call = call
        self.setCurrentIndex(self.addTab(wizard, ""))
        wizard.start(call)
        self._name_tabs()

    def show_only(self, offer: Offer | None) -> Wizard | None:
        """For a demonstration: the one wizard, which nobody can answer."""
        for each in self.wizards:
            self.close_wizard(each)
        if offer:
            self.open_wizard(offer)
        if front := self.front:
            front.call.only_showing = True
            front.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        return front

    def _call_for(self, offer: Offer, *, idle: bool = False) -> Call:
        return Call(self._link.situation, offer, lambda: self._link.actor, idle=idle)

    def _new_wizard(self, call: Call) -> Wizard:
        wizard = Wizard(self, self._link, call)
        wizard.committed.connect(self.committed)
        wizard.page_shown.connect(self.page_shown)
        wizard.page_shown.connect(self._name_tabs)
        wizard.replaced_by.connect(self.replaced_by)
        wizard.forms_wanted.connect(self.forms_wanted)
        wizard.failed_unseen.connect(self.failed_unseen)
        wizard.finished.connect(self._on_finished)
        return wizard

    def take_up(self, wizard: Wizard) -> None:
        wizard.call.idle = False
        self.setCurrentWidget(wizard)
        (wizard.form.empty_box or wizard).setFocus()

    def close_wizard(self, wizard: Wizard) -> None:
        if self.indexOf(wizard) < 0:
            return
        wizard.call.idle = False
        # First, or Qt would bring up a neighbouring wizard, and its section would be selected.
        if self.currentWidget() is wizard:
            self.setCurrentIndex(0)
            self.section.setFocus()
        self.removeTab(self.indexOf(wizard))
        wizard.call.close()
        wizard.hide()
        self._closed.append(wizard)

    def _already_open(self, offer: Offer) -> Wizard | None:
        pages = offer.procedure.remaining(job_for(self._link.situation, offer))
        for other in (each for each in self.wizards if each.page and not offer.bad_news):
            assert other.page
            same = (other.call.offer.section, other.call.offer.procedure) == (
                offer.section,
                offer.procedure,
            )
            if same and (
                other.call.offer.answers == offer.answers or underway(self._link.situation, offer)
            ):
                return other
            # Another procedure may have come to this very page, and have it half answered.
            if pages and other.call.job.pages_done and _about(other.page) == _about(pages[0]):
                return other
        return None

    def _on_finished(self) -> None:
        wizard, situation = self.sender(), self._link.situation
        if not isinstance(wizard, Wizard):
            return
        done = wizard.call.last_done if wizard is self.front and wizard.page is None else None
        step = step_after(situation, done, self._link.adviser.plan) if done else None
        if done and (back := wizard.call.offer.then):
            wizard.start(self._call_for(back))
            self._name_tabs()
        elif step and not objection(situation, self._link.desk.user, step):
            wizard.start(self._call_for(step, idle=True))
            self._name_tabs()
        else:
            self.close_wizard(wizard)

    def _close_idle(self) -> None:
        for wizard in self.wizards:
            if wizard is not self.front and (wizard.call.idle or wizard.page is None):
                self.close_wizard(wizard)

    def _rest_keyboard(self) -> None:
        """Qt would put it on the first answer, for a stray Space to pick."""
        if (front := self.front) and not self.tabBar().hasFocus():
            (front.form.empty_box or front).setFocus()

    def _name_tabs(self) -> None:
        taken = {self.tabText(0)}
        for wizard in self.wizards:
            title = shorten(wizard.call.offer.procedure.title, 24, placeholder="…")
            plain = abbreviated(wizard.call.train, 12, self._link.situation.state.trains) or title
            fuller = (
                f"{plain}: {title}"
                if wizard.call.train
                else f"{plain}: {wizard.call.offer.section}"
            )
            names = chain((plain, fuller), (f"{fuller} ({n})" for n in count(2)))
            taken.add(name := next(each for each in names if each not in taken))
            if self.tabText(index := self.indexOf(wizard)) != literal(name):
                self.setTabText(index, literal(name))


def _about(page: Page) -> object:
    action = page.action
    return (action.do, action.section, train_of(action)) if train_of(action) else action
