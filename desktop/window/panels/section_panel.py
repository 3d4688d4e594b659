"""Beside the diagram: the selected section, and what can be done next."""

from collections.abc import Iterator
from itertools import islice, zip_longest

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QWidget

from desktop.desk.permissions import check_charge
from desktop.desk.situation import Situation
from desktop.desk.wording import status
from desktop.rules.refusal import Refusal
from desktop.rules.view import SectionView
from desktop.toolkit.link import DeskLink
from desktop.toolkit.prose import Option, Paragraph, Prose
from desktop.toolkit.widgets import (
    button,
    column,
    laid_out_once,
    panel,
    scrolling,
)
from desktop.views.picture.marks import Ink
from desktop.views.section_facts import facts_of
from desktop.workflows.offers import next_steps
from desktop.workflows.procedure import Offer

_SUGGESTIONS = 7


class SectionPanel(QWidget):
    chosen = Signal(object)
    """An `Offer`."""
    more_wanted = Signal()

    def __init__(self, link: DeskLink) -> None:
        super().__init__(focusPolicy=Qt.FocusPolicy.ClickFocus)
        self._link = link
        self.offers: list[Offer] = []
        self._shows: object = None
        self.about, self.notice, self.next_heading = Prose(), Prose(bar=Ink.SPECIAL), Prose()
        self.buttons = [Option() for _ in range(_SUGGESTIONS)]
        for index, each in enumerate(self.buttons):
            each.clicked.connect(lambda _=False, index=index: self.chosen.emit(self.offers[index]))
        self.more = button("Everything else, and bad news…", self.more_wanted.emit)
        doing = column(self.next_heading, *self.buttons, spacing=4)
        self._sheet = column(self.about, self.notice, doing, None, margin=(12, 8), spacing=12)
        body = scrolling(panel(self._sheet))
        self.setLayout(column(body, column(self.more, margin=(12, 0)), margin=(0, 6)))

    def display(self, situation: Situation, section_id: str, *, past: bool) -> None:
        section, user = situation.view(section_id), self._link.desk.user
        instant = situation.entry.entered_at if past else self._link.desk.clock()
        facts = facts_of(situation, section, instant)
        # Most entries are about other sections, and rehearsing every offer again is not free.
        state, stops = situation.state, section.layout.stops
        trains = [(t, state.movement_of(t.id)) for t in state.trains.values() if t.at in stops]
        trains += [(state.trains[each.train], None) for each in section.current.movements]
        too_late = "This is the past. Nothing can be done from here."
        barred = too_late if past else _barred(situation, user, section)
        shows = section.layout, section.current, situation.notes(section_id), facts, trains, barred
        if shows == self._shows:
            return
        self._shows = shows
        self.offers = (
            [] if past else list(islice(next_steps(situation, user, section_id), _SUGGESTIONS))
        )
        with laid_out_once(self._sheet):
            self.about.say(*_about(section, facts))
            self.notice.say(Paragraph(barred))
            self.next_heading.say(
                Paragraph("WHAT CAN BE DONE NEXT" if self.offers else "", 12, Ink.DIM)
            )
            for each, offer in zip_longest(self.buttons, self.offers):
                each.display(offer.label if offer else "")
                each.setVisible(offer is not None)
        self.more.setEnabled(not past)


def _about(section: SectionView, facts: dict[str, list[str]]) -> Iterator[Paragraph]:
    yield Paragraph(section.layout.title, 19, bold=True)
    yield Paragraph(f"{section.layout.line}  ·  {section.words.book}", 12, Ink.DIM)
    ink = Ink.OCCUPIED if section.current.doubts else Ink.TEXT
    yield Paragraph(status.summary(section), ink=ink, bold=True, gap=8)
    for topic, lines in facts.items():
        if lines:
            yield Paragraph(topic, 12, Ink.DIM, gap=6)
            yield from (Paragraph(line, 13) for line in lines)


def _barred(situation: Situation, user: str, section: SectionView) -> str:
    try:
        check_charge(situation, user, section.layout.line)
    except Refusal as refusal:
        return f"{refusal.message} {refusal.remedy}"
    return ""
