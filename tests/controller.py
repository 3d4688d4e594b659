"""A controller who works the real window with mouse events, and never calls the desk."""

from html import unescape

from PySide6.QtCore import QEvent, QPoint, Qt
from PySide6.QtGui import QContextMenuEvent, QKeyEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QDialog, QFileDialog, QMenu, QPushButton

from desktop.views.picture.marks import Rect
from desktop.workflows.wizard.choices import AskChoices
from tests.support import text_of

LEFT = Qt.MouseButton.LeftButton
NO_MODIFIER = Qt.KeyboardModifier.NoModifier


def choose_file(monkeypatch, path):
    """Every file dialog is answered with this."""
    monkeypatch.setattr(QFileDialog, "exec", lambda _: True)
    monkeypatch.setattr(QFileDialog, "selectedFiles", lambda _: [str(path)])


class Controller:
    def __init__(self, window, section="ALD-BRK"):
        self.window, self.section = window, section
        self.settle()

    @property
    def screen(self):
        return self.window.desk_screen

    @property
    def desk(self):
        return self.screen.link.desk

    @property
    def current(self):
        return self.screen.link.situation.state.section(self.section)

    @property
    def wizard(self):
        """The one in front, unless it has ended or is only waiting for the next call."""
        front = self.screen.side.front
        return front if front and front.page and not front.call.idle else None

    @property
    def paper(self):
        """The text of the forms last issued."""
        self.menu("Forms", "Show the latest")
        text = text_of(self.screen.printing.preview.pdf)
        self.screen.printing.preview.close()
        return text

    @property
    def toast(self):
        return self.screen.toast.text() if self.screen.toast.isVisible() else ""

    @property
    def banner(self):
        lines = (line for line in self.screen.banner.lines if line.isVisible() and line.isEnabled())
        shown = [line.words.text() for line in lines]
        if (more := self.screen.banner.more).isVisible():
            more.menu().aboutToShow.emit()
            shown += (unescape(each.toolTip()) for each in more.menu().actions()[len(shown) :])
        return " ".join(shown)

    @property
    def dialog(self):
        return [each for each in self.window.findChildren(QDialog) if each.isVisible()][-1]

    def settle(self):
        for _ in range(20_000):
            QTest.qWait(1)
            if not (self.screen.link.busy or self.window.background.waiting):
                QApplication.processEvents()
                return
        raise TimeoutError("the desk is still busy")

    def wait_until(self, condition, seconds=30):
        for _ in range(100 * seconds):
            if condition():
                return
            QTest.qWait(10)
        raise TimeoutError("it never happened")

    def click(self, widget):
        assert widget.isVisible() and widget.isEnabled()
        QTest.mouseClick(widget, LEFT)
        self.settle()

    def press(self, parent, text):
        buttons = (each for each in parent.findChildren(QPushButton) if each.isVisible())
        self.click(next(each for each in buttons if each.text().replace("&", "").startswith(text)))

    def type(self, line, text):
        line.selectAll()
        QTest.keyClick(line, Qt.Key.Key_Backspace)
        # Each key redraws the page, so all but the end of a long text goes in at once.
        for character in filter(None, [text[:-20], *text[-20:]]):
            press = QKeyEvent(QEvent.Type.KeyPress, Qt.Key.Key_A, NO_MODIFIER, character)
            QApplication.sendEvent(line, press)

    def pick(self, box, value):
        assert box.findData(value) >= 0, value
        box.setCurrentIndex(box.findData(value))
        box.activated.emit(box.currentIndex())
        self.settle()

    def menu(self, title, item):
        if title == "Section":
            self._put_down_the_phone()
        titled = {each.text().replace("&", ""): each for each in self.window.menuBar().actions()}
        menu = titled[title].menu()
        menu.aboutToShow.emit()
        self.trigger(menu, item)

    # The diagram

    def point(self, kind, name=""):
        diagram = self.screen.diagram
        spots = diagram.scene.spots_in(Rect(0, 0, 1e6, 1e6))
        spot = next(
            each
            for each in spots
            if (each.element.kind, each.element.id) == (kind, name)
            and (kind == "train" or each.element.section in ("", self.section))
        )
        x, y = spot.rect.centre
        if kind in ("section", "place"):  # Their middles have other things in them.
            x, y = (
                (x + 14, spot.rect.top + 8)
                if spot.rect.bottom - spot.rect.top > 100
                else (x + 40, y)
            )
        if not diagram.rect().contains(diagram.to_view(x, y)):
            diagram.centre_on(x, y)
        return diagram.to_view(x, y)

    def lift(self, source, target):
        self.screen.diagram.reveal(self.section)
        diagram, start, finish = self.screen.diagram, self.point(*source), self.point(*target)
        QTest.mousePress(diagram, LEFT, pos=start)
        for point in (start + QPoint(9, 9), finish):
            QTest.mouseMove(diagram, point)
        return finish

    def drag(self, source, target):
        self._put_down_the_phone()
        QTest.mouseRelease(self.screen.diagram, LEFT, pos=self.lift(source, target))
        self.settle()
        return self

    def refused_drag(self, source, target):
        entries = self.desk.record.newest()
        self.drag(source, target)
        assert (self.wizard, self.desk.record.newest()) == (None, entries)
        return self.toast

    def select(self):
        QTest.mouseClick(self.screen.diagram, LEFT, pos=self.point("section"))
        assert self.screen.selected == self.section

    def right_click(self, kind, name, item):
        self._put_down_the_phone()
        diagram, point = self.screen.diagram, self.point(kind, name)
        QTest.mouseClick(diagram, Qt.MouseButton.RightButton, pos=point)
        QApplication.sendEvent(
            diagram,
            QContextMenuEvent(QContextMenuEvent.Reason.Mouse, point, diagram.mapToGlobal(point)),
        )
        menu = [each for each in self.screen.findChildren(QMenu) if each.isVisible()][-1]
        self.settle()
        if action := next((each for each in menu.actions() if item in each.text()), None):
            QTest.mouseClick(menu, LEFT, pos=menu.actionGeometry(action).center())
        else:
            self.trigger(menu, item)
            menu.close()
        self.settle()
        return self

    def put_on_board(self, train, place, phone=""):
        self.right_click("place", place, "Put a train on the board").record(
            train=train, at=place, phone=phone
        )

    def trigger(self, menu, item):
        actions = menu.actions() + [a for each in menu.findChildren(QMenu) for a in each.actions()]
        next(each for each in actions if item in each.text().replace("&", "")).trigger()
        self.settle()

    # The panel and the wizards

    @property
    def suggestions(self):
        self._put_down_the_phone()
        return [offer.label for offer in self.screen.side.section.offers]

    def choose(self, words):
        assert self.wizard is None, self.wizard.heading.text()
        index = next((i for i, label in enumerate(self.suggestions) if words in label), None)
        assert index is not None, self.suggestions
        self.click(self.screen.side.section.buttons[index])
        return self

    def fill(self, **answers):
        for key, value in answers.items():
            if (name := self._asks(key)) not in self.wizard.form.fields:
                self.click(self.wizard.more)
            field = self.wizard.form.fields[name]
            if isinstance(field, AskChoices):
                self.click(field.options[value])
            elif field.ask.kind == "choice":
                self.pick(field.entry, value)
            else:
                self.type(field.line, value)
        self.settle()
        return self

    @property
    def questions(self):
        return self.screen.side.front.form.questions

    def hear(self, words):
        """Pick the answer that has these words, to the question in hand."""
        options = self.screen.side.front.form.in_hand.options.values()
        self.click(next(each for each in options if words in each.words))
        return self

    def answer(self):
        """Hear the right answer to every question. On a plain report, the last one records it."""
        for question in list(self.questions):
            if not question.answered:
                right = next(words for words, each in question.replies.items() if not each.means)
                self.click(question.options[right])
        return self

    def hear_the_tokens(self):
        """Unless the test has said otherwise, an arriving train has just what it should."""
        action = self.wizard.page.action
        if any(a.key.startswith("handed_in") and not a.answered for a in self.wizard.page.asks):
            party = (action.train, *(getattr(action, "bringing", None) or ()))
            held = [token.item for token in self.current.tokens if token.train in party]
            self.fill(handed_in=" ".join(held) or "nothing")
        return self

    def record(self, pages=1, **answers):
        """Fill in and commit pages, each of which must be accepted."""
        for _ in range(pages):
            wizard, entries = self.wizard, self.desk.record.newest()
            assert wizard is not None, self.toast
            for _ in range(2):
                self.fill(**{key: answers.pop(key) for key in list(answers) if self._asks(key)})
            self.hear_the_tokens().answer()
            if self.desk.record.newest() == entries:
                self.click(wizard.confirm)
            entry = self.screen.link.situation.entry
            assert entry.number > entries, (wizard.notice.text(), wizard.wanted.text())
            assert entry.kind != "refused", entry.text
        assert not answers, answers
        return self

    def finish(self, **answers):
        """Carry the wizard in front through to its end."""
        for _ in range(30):
            self.record(**{key: answers.pop(key) for key in list(answers) if self._asks(key)})
            if self.wizard is None:
                assert not answers, answers
                return self
        raise AssertionError("the wizard never ends")

    def close_wizard(self):
        self.click(self.screen.side.front.leave)

    def _put_down_the_phone(self):
        if self.screen.side.front and not self.wizard:
            self.close_wizard()

    def _asks(self, key):
        names = key, key.replace("_", "-")
        asks = (each.key for each in self.wizard.page.asks)
        return next((each for each in asks if {each, each.partition(":")[0]} & set(names)), "")
