"""Beside the diagram: the selected section, and what can be done next."""

from datetime import datetime
from itertools import islice

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QFormLayout, QWidget

from desktop.desk.permissions import check_charge
from desktop.desk.situation import Situation
from desktop.desk.wording import status
from desktop.rules.refusal import Refusal
from desktop.rules.view import SectionView
from desktop.toolkit.link import DeskLink
from desktop.toolkit.widgets import Notice, WordyButton, button, column, label, panel, scrolling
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
        self.title, self.book = label(style="title"), label(style="small")
        self.summary, self.notice = label(style="lead"), Notice()
        self.facts = {
            topic: label(style="fact") for topic in ("Tokens", "Trains", "Line", "Waiting")
        }
        self._table = QFormLayout(verticalSpacing=4)
        for topic, words in self.facts.items():
            self._table.addRow(label(topic, "dim", wrap=False), words)
        self.next_heading = label("WHAT CAN BE DONE NEXT", "small")
        self.buttons = [
            WordyButton("", "wordy" if index else "likeliest") for index in range(_SUGGESTIONS)
        ]
        for index, each in enumerate(self.buttons):
            each.clicked.connect(lambda _=False, index=index: self.chosen.emit(self.offers[index]))
        self.more = button("Everything else, and bad news…", self.more_wanted.emit)
        heading = column(self.title, self.book, spacing=0)
        about = column(heading, self.summary, self._table, self.notice, spacing=8)
        doing = column(self.next_heading, *self.buttons, spacing=4)
        body = scrolling(panel(column(about, doing, None, margin=(12, 8), spacing=14)))
        self.setLayout(column(body, column(self.more, margin=(12, 0)), margin=(0, 6)))

    def display(self, situation: Situation, section_id: str, *, past: bool) -> None:
        section, user = situation.view(section_id), self._link.desk.user
        instant = situation.entry.entered_at if past else self._link.desk.clock()
        facts = _facts(situation, section, instant)
        # Most entries are about other sections, and rehearsing every offer again is not free.
        state, stops = situation.state, section.plan.stops
        trains = [(t, state.movement_of(t.id)) for t in state.trains.values() if t.at in stops]
        trains += [(state.trains[each.train], None) for each in section.current.movements]
        too_late = "This is the past. Nothing can be done from here."
        barred = too_late if past else _barred(situation, user, section)
        shows = section.plan, section.current, situation.notes(section_id), facts, trains, barred
        if shows == self._shows:
            return
        self._shows = shows
        self.title.setText(section.plan.title)
        self.book.setText(f"{section.plan.line}  ·  {section.words.book}")
        self.summary.setText(status.summary(section))
        for topic, lines in facts.items():
            self.facts[topic].setText("\n".join(lines))
            self._table.setRowVisible(self.facts[topic], bool(lines))
        self.offers = (
            [] if past else list(islice(next_steps(situation, user, section_id), _SUGGESTIONS))
        )
        for index, each in enumerate(self.buttons):
            if index < len(self.offers):
                each.set_words(self.offers[index].label)
            each.setVisible(index < len(self.offers))
        self.next_heading.setVisible(bool(self.offers))
        self.more.setEnabled(not past)
        self.notice.say(barred, "warning")


def _facts(situation: Situation, section: SectionView, instant: datetime) -> dict[str, list[str]]:
    current, trains = section.current, situation.state.trains

    def waiting(stop: str) -> str:
        here = [t for t in section.standing_at(stop) if not section.state.movement_of(t)][-12:]
        named = [f"{train} (restrained)" if trains[train].restraint else train for train in here]
        return f"{', '.join(named)} at {section.name(stop)}." if named else ""

    return {
        "Tokens": [section.token_sentence(token.item) for token in current.tokens],
        "Trains": [
            f"{status.whereabouts(section, train)} "
            f"Reported {status.report_age(situation, train.train, instant)} ago."
            for train in current.occupants
        ],
        "Line": status.line_warnings(section)
        + [status.post_sentence(section, post) for post in current.posts]
        + [f"Worksite {w.name}: {w.km:.9g} km, {w.speed:g} km/h." for w in current.worksites],
        "Waiting": list(filter(None, map(waiting, section.plan.stops))),
    }


def _barred(situation: Situation, user: str, section: SectionView) -> str:
    try:
        check_charge(situation, user, section.plan.line)
    except Refusal as refusal:
        return f"{refusal.message} {refusal.remedy}"
    return ""
