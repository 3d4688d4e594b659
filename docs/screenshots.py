"""Draws the manual's pictures from the real program: `python -m docs.screenshots [NAME]`."""

import os
import sys
from datetime import UTC, datetime, timedelta
from pathlib import Path
from tempfile import TemporaryDirectory

import pypdfium2
from PIL import Image, ImageQt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from desktop.desk.clock import SetClock
from desktop.desk.desk import Desk
from desktop.files.settings import Settings
from desktop.forms.authority import form_pdf
from desktop.forms.day_sheet import day_sheet_pdf
from desktop.forms.handover import handover_pdf
from desktop.forms.incident import incident_pdf
from desktop.record.store import Query, Record
from desktop.shift.handover import report_now
from desktop.shift.incident import incident
from desktop.training.classes.room import Room
from desktop.training.exercise_file import course, load_exercise
from desktop.training.screens.board import Board
from desktop.training.session import Mode
from desktop.views.filed_forms import as_issued
from desktop.views.reports.day_sheet import day_sheet
from desktop.views.reports.period import Period
from desktop.window.app import start_application
from desktop.window.main_window import MainWindow
from desktop.window.opening import bundled_practice_desk
from tests.controller import Controller
from tests.first_job import walk
from tests.forms.official import official_ticket
from tests.support import ONE_WAY, PRACTICE, SALTMARSH, START, TWO_WAY, go, lines_of, work
from tests.training.endless import agree_with_everything, follow_the_model

IMAGES = Path(__file__).parent / "images"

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

CONDITIONS = """add-worksite name=Resleepering km=430 to_km=432 speed=20 until=03:00
    add-restriction name=Culvert km=423 to_km=426 speed=40 landmark='Stony Creek bridge' by=Ganger
    train-at 4SA8 at=ALD"""


def new_desk(path):
    return Desk.begin(Record(path, create=True), PRACTICE, SetClock(START))


def a_busy_night(folder):
    desk = new_desk(folder / "night.db")
    for section, script in NIGHT:
        for line in lines_of(script):
            if line == "wait":
                desk.clock.now += timedelta(minutes=14)
            else:
                work(desk, line, section)
    return desk


def save(image, name):
    """With few colours, because the pictures ship with the program."""
    # The median cut would spend them on the greys, and lose the small coloured symbols.
    few = image.convert("RGB").quantize(256, Image.Quantize.FASTOCTREE)
    few.save(IMAGES / f"{name}.png", optimize=True)


def save_page(pdf, name):
    save(pypdfium2.PdfDocument(pdf)[0].render(scale=0.9, grayscale=True).to_pil(), name)


def picture(controller, name, widget=None, part=None):
    controller.settle()
    image = ImageQt.fromqpixmap((widget or controller.window).grab())
    save(image.crop(part) if part else image, name)


def sit_at(desk, size=(1366, 800)):
    window = MainWindow(desk, Settings())
    window.resize(*size)
    window.show()
    controller, adviser = Controller(window), window.desk_screen.link.adviser
    controller.wait_until(lambda: adviser.plan or not adviser.has_timetable)
    return controller


def draw_first_job(_):
    controller = sit_at(bundled_practice_desk(), (1280, 720))
    for name in walk(controller):
        if name == "first-wizard":
            picture(controller, name)
            continue
        controller.window.resize(1920, 1080)
        controller.settle()
        signal = controller.point("signal", "BRK")
        section = (0, signal.y() - 65, signal.x() + 250, signal.y() + 115)
        picture(controller, name, controller.screen.diagram, section)
    QApplication.closeAllWindows()


def draw_conditions(folder):
    desk = new_desk(folder / "conditions.db")
    work(desk, CONDITIONS)
    controller = sit_at(desk)
    controller.screen.record.tabs.setCurrentIndex(3)
    controller.screen.open_train("4SA8")
    picture(controller.record().hear("4SA8, Aldgrove to Barrack"), "conditions")
    QApplication.closeAllWindows()


def draw_day(folder):
    clock = SetClock(datetime(2026, 5, 2, 9, tzinfo=UTC))
    desk = Desk.begin(Record(folder / "day.db", create=True), SALTMARSH, clock)
    work(desk, "train-at B7 at=QUA; train-at 1 at=QUA; couple B7 to=1 role=banker", "QUA-WIC")
    work(desk, "report-departure 1 from=QUA with=ticket serial=41; arrive 1", "QUA-WIC")
    work(desk, "train-at 3 at=QUA; send item=staff to=SAM section=WIC-SAM", "QUA-WIC")
    work(desk, "receive item=staff; close-station at=SAM", "WIC-SAM")
    work(desk, "send item=staff to=WIC; receive item=staff", "WIC-OYS")
    work(desk, "report-departure 1 from=WIC with=staff", "WIC-OYS")
    controller = sit_at(desk)
    controller.screen.open_train("3")
    picture(controller, "day")
    save_page(day_sheet_pdf(day_sheet(desk)), "day-sheet")
    QApplication.closeAllWindows()


def draw_night(folder):
    desk = a_busy_night(folder)
    issue = desk.record.search(Query(train="4SA8", kinds=("authorise",)))[0]
    save_page(form_pdf(as_issued(desk, issue)[1:]), "ticket")
    save_page(handover_pdf(report_now(desk)), "handover")
    night = Period(START + timedelta(minutes=30), desk.clock())
    save_page(incident_pdf(incident(desk, night, "ALD-BRK")), "incident")
    controller = sit_at(desk)
    window = controller.window
    controller.drag(("token", "staff"), ("train", "8104")).record()
    picture(controller, "wizard")
    controller.close_wizard()
    controller.menu("View", "Train graph")
    picture(controller, "graph", controller.screen.graph)
    board = Board(controller.screen.link)
    board.resize(1280, 720)
    board.show()
    picture(controller, "board", board)
    board.close()
    controller.menu("Training", "Exercises")
    window.training.start(load_exercise(course()[5]), Mode.GUIDED, "Trainee")
    controller.press(controller.dialog, "Begin")
    controller.drag(("token", "staff"), ("train", "WT28"))
    picture(controller, "exercise")
    window.close()


def draw_valley(_):
    desk = bundled_practice_desk("valley")
    work(desk, go("1D01", "ASH", "ticket"), "ASH-CHM")
    work(desk, go("2U02", "FOX", "staff"), "DEN-FOX")
    controller = sit_at(desk)
    picture(controller, "valley", controller.screen.diagram, (0, 110, 974, 395))
    controller.menu("File", "Edit the railway")
    picture(controller, "editor", controller.window.editor)
    controller.window.close()


TYPED = """\
Miles,Train,,1D01,1D03,1D05
,Days,,Daily,Daily,SO
,,,am,pm,pm
0,Ashcombe,dep,10.00,1.00,3.15
3.7,Chalk Mill,arr,10.12,1.12,3.27
,,dep,10.14,1.14,3.29
,Crosses,,2U02,2U04,
6.8,Dene,arr,10.30,1.30,3.45
"""


def draw_plan(_):
    controller = sit_at(bundled_practice_desk("valley"))
    controller.menu("View", "Train graph")
    controller.screen.open_train("1D01")
    controller.wait_until(controller.wizard.form.advice.text)
    controller.wait_until(lambda: "planned" in controller.screen.graph.legend.text())
    picture(controller, "plan")
    controller.menu("Timetable", "Choose or import")
    dialog = controller.dialog
    dialog.load(TYPED)
    controller.settle()
    dialog.tabs.setCurrentIndex(1)
    picture(controller, "timetable", dialog)
    dialog.reject()
    controller.window.close()


def draw_paper(folder):
    desk = new_desk(folder / "paper.db")
    work(desk, TWO_WAY)
    controller = sit_at(desk, (1180, 720))
    (file := folder / "official.pdf").write_bytes(official_ticket(fillable=True))
    controller.menu("Forms", "own blanks")
    dialog = controller.dialog
    controller.pick(dialog.kind, "half-staff/ticket")
    dialog.load(file)
    controller.wait_until(lambda: "has a place" in dialog.notice.text())
    picture(controller, "blank", dialog)
    dialog.reject()
    desk.clock.now += timedelta(hours=1)
    controller.menu("Shift", "Catch up")
    dialog = controller.dialog
    controller.type(dialog.time, "00:12")
    for key, text in (("train", "4SA8"), ("numbers", "31 17")):
        controller.type(dialog.form.fields[key].line, text)
    for key, value in (("from", "ALD"), ("with", "ticket")):
        controller.pick(dialog.form.fields[key].entry, value)
    picture(controller, "catch-up", dialog)
    controller.window.close()


def draw_training(folder):
    desk = bundled_practice_desk("valley")
    work(
        desk,
        f"{go('1D01', 'ASH', 'ticket')}; arrive 1D01; {go('1D03', 'ASH', 'staff')}; arrive 1D03",
        "ASH-CHM",
    )
    controller = sit_at(desk, (1180, 660))
    controller.menu("Training", "Write an exercise")
    dialog = controller.dialog
    controller.type(dialog.title, "Two trains to Chalk Mill")
    dialog.briefing.setPlainText("Send 1D01 to Chalk Mill, with 1D03 behind it.")
    dialog.steps.selectRow(6)
    controller.pick(dialog.mistake, "The wrong limits")
    picture(controller, "author", dialog)
    dialog.reject()

    console = controller.window.training_room().console
    console.resize(900, 340)
    console.show()
    console.setCurrentWidget(console.grid)
    console.grid.teach(Room(folder / "class.db", create=True))
    console.grid.set_course([load_exercise(each) for each in course()[:3]], Mode.GUIDED)
    for number, play in enumerate((follow_the_model, agree_with_everything, None, None), 1):
        trainee = sit_at(new_desk(folder / f"trainee-{number}.db"))
        room = trainee.window.training_room()
        room.join(Room(folder / "class.db"), f"Trainee {number}")
        trainee.wait_until(lambda room=room: room.runner)
        trainee.press(trainee.dialog, "Begin")
        if play:
            play(room.runner.session)
            room.runner.react()
    controller.wait_until(lambda: len(console.grid.grid.rows.rows) == 4)
    QTest.qWait(1500)
    console.grid.about.setText(console.grid.about.text().replace(str(folder), "…"))
    picture(controller, "class", console)
    QApplication.closeAllWindows()


def draw_trouble(folder):
    desk = new_desk(folder / "trouble.db")
    work(desk, TROUBLE)
    controller = sit_at(desk).choose("Send an assisting train from Aldgrove")
    picture(controller, "trouble")
    controller.window.close()


def draw_doubt(folder):
    desk = new_desk(folder / "doubt.db")
    work(desk, f"{ONE_WAY}; {go('4SA8', 'ALD', 'ticket', 'phone=0491570114')}")
    desk.clock.now += timedelta(minutes=9)
    work(desk, "replace at=BRK really=true")
    controller = sit_at(desk).choose("Take stock")
    said = {"has:ALD": "half:ALD=ALD", "has:BRK": "half:BRK=lock", "train:4SA8": "inside"}
    controller.fill(**said, more="no")
    picture(controller, "doubt")
    controller.window.close()


if __name__ == "__main__":
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    with TemporaryDirectory() as home:
        os.environ["PILOTSTAFF_HOME"] = home
        app = start_application()
        sys.excepthook = sys.__excepthook__
        IMAGES.mkdir(exist_ok=True)
        for draw in (
            draw_first_job,
            draw_night,
            draw_valley,
            draw_plan,
            draw_paper,
            draw_trouble,
            draw_doubt,
            draw_conditions,
            draw_day,
            draw_training,
        ):
            if draw.__name__.removeprefix("draw_") in sys.argv[1:] or not sys.argv[1:]:
                draw(Path(home))
