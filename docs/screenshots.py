"""Draws the manual's pictures from the real program: `python -m docs.screenshots`."""

import os
import sys
from datetime import timedelta
from pathlib import Path
from tempfile import TemporaryDirectory

import pypdfium2

from desktop.desk.clock import SetClock
from desktop.desk.desk import Desk
from desktop.files.settings import Settings
from desktop.forms.authority import form_pdf
from desktop.forms.handover import handover_pdf
from desktop.record.store import Query, Record
from desktop.shift.handover import report_now
from desktop.training.exercise_file import course, load_exercise
from desktop.training.screens.board import Board
from desktop.training.session import Mode
from desktop.views.register import as_issued
from desktop.window.app import start_application
from desktop.window.main_window import MainWindow
from tests.controller import Controller
from tests.support import PRACTICE, START, TWO_WAY, go, lines_of, work

NIGHT = [
    ("ALD-BRK", "fail-signal at=ALD; withdraw at=ALD; withdraw at=BRK; secure at=BRK"),
    ("ALD-BRK", "introduce from=ALD reason='Signal AG 12 failed'"),
    ("ALD-BRK", f"{go('9821', 'ALD', 'half')}; wait; arrive 9821; join at=BRK; train-gone 9821"),
    ("CAR-DUN", f"{go('2204', 'DUN', 'signal')}"),
    ("ALD-BRK", f"{go('7AS2', 'BRK', 'staff')}; wait; arrive 7AS2; train-gone 7AS2"),
    ("CAR-DUN", "arrive 2204"),
    ("ALD-BRK", "establish-post at=P420 by=Handsignaller phone='0491 570 006'"),
    ("JAR-KES", "withdraw at=JAR; withdraw at=KES; take-possession holder='Protection officer'"),
    ("DAR-ELL", "withdraw at=ELL; send item=half:ELL to=DAR approved_by='Duty manager'"),
    (
        "ALD-BRK",
        f"add-worksite name=Culvert km=431.5 speed=40; {go('4SA8', 'ALD', 'ticket')}; wait",
    ),
    ("STL-BFD", f"withdraw item=staff; {go('6A14', 'STL', 'staff')}"),
    ("FEN-GYP", "authorise 5062 from=GYP with=signal"),
    (
        "ALD-BRK",
        "pass 4SA8 at=P420; train-at 8104 at=ALD phone='0491 570 156'; train-at WT28 at=BRK",
    ),
]

TROUBLE = f"""{TWO_WAY}; establish-post at=P420; {go("4SA8", "ALD", "ticket")}; pass 4SA8 at=P420
    fail 4SA8 divided=true; arrive 4SA8 portion=front; fail '4SA8 rear' km=426.5
    train-at 0Z99 at=ALD phone='0491 570 127'"""


def a_busy_night(folder):
    desk = Desk.begin(Record(folder / "night.db", create=True), PRACTICE, SetClock(START))
    for section, script in NIGHT:
        for line in lines_of(script):
            if line == "wait":
                desk.clock.now += timedelta(minutes=14)
            else:
                work(desk, line, section)
    return desk


def save_page(pdf, path):
    pypdfium2.PdfDocument(pdf)[0].render(scale=1.1, grayscale=True).to_pil().save(
        path, optimize=True
    )


def draw(out, folder, size):
    desk = a_busy_night(folder)
    issue = desk.record.search(Query(train="4SA8", kinds=("authorise",)))[0]
    save_page(form_pdf(as_issued(desk, issue)[1:]), out / "ticket.png")
    save_page(handover_pdf(report_now(desk)), out / "handover.png")
    window = MainWindow(desk, Settings())
    window.resize(*size)
    window.show()
    controller = Controller(window)

    def picture(name, widget=window):
        controller.settle()
        widget.grab().save(str(out / f"{name}.png"))

    picture("desk")
    controller.drag(("token", "staff"), ("train", "8104")).record()
    picture("wizard")
    controller.menu("View", "Train graph")
    picture("graph")
    board = Board(controller.screen.link)
    board.resize(1920, 1080)
    board.show()
    picture("board", board)
    board.close()
    controller.menu("File", "Edit the railway")
    picture("editor", window.editor)
    window.editor.close()
    controller.menu("Training", "Exercises")
    window.training.start(load_exercise(course()[5]), Mode.GUIDED, "Trainee")
    controller.press(controller.dialog, "Begin")
    controller.drag(("token", "staff"), ("train", "WT28"))
    picture("exercise")
    window.close()
    draw_trouble(out, folder, size)


def draw_trouble(out, folder, size):
    desk = Desk.begin(Record(folder / "trouble.db", create=True), PRACTICE, SetClock(START))
    work(desk, TROUBLE)
    window = MainWindow(desk, Settings())
    window.resize(*size)
    window.show()
    Controller(window).choose("Send an assisting train from Aldgrove")
    window.grab().save(str(out / "trouble.png"))
    window.close()


if __name__ == "__main__":
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    with TemporaryDirectory() as home:
        os.environ["PILOTSTAFF_HOME"] = home
        app = start_application()
        sys.excepthook = sys.__excepthook__
        images = Path(__file__).parent / "images"
        images.mkdir(exist_ok=True)
        draw(images, Path(home), (1600, 900))
