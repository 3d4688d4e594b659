"""The timetable and the plan, in the real window with the real planner's process."""

import signal
from datetime import date, timedelta

import pytest
from openpyxl import Workbook
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from desktop.desk.body import Amendment
from desktop.desk.desk import Desk
from desktop.desk.timetable_entries import adopt, amend
from desktop.desk.timetabling import booked_on
from desktop.forms.handover import handover_pdf
from desktop.planning import worker
from desktop.planning.day import around
from desktop.railway.timetable.timetable import Timetable, hhmm
from desktop.record.store import Record
from desktop.shift.handover import hand_over, report_of
from tests.planning.days import train
from tests.support import VALLEY, go, text_of, work

TODAY = date(2026, 3, 2)
TRAINS = (
    train("1D01", "ASH 12:50, CHM 13:02"),
    train("1D03", "ASH 13:10, CHM 13:22/13:24, GOR 13:32"),
    train("2U02", "CHM 13:30, ASH 13:42"),
)


@pytest.fixture
def desk(record, clock):
    return Desk.begin(record, VALLEY, clock)


@pytest.fixture
def controller(seat, desk):
    adopt(desk.actor, Timetable("Green", TRAINS), TODAY, daily=True)
    work(desk, "train-at 1D01 at=ASH", "ASH-CHM")
    return planned(seat(desk, "ASH-CHM"))


def planned(controller):
    controller.settle()
    adviser = controller.screen.link.adviser
    controller.wait_until(lambda: adviser.plan and not adviser.planning)
    controller.settle()
    return controller


def due(controller):
    rows = controller.screen.trains.rows
    return {cells[0]: cells[5] for cells in (rows.shown(n).cells for n in range(len(rows.rows)))}


def click_row(controller, name):
    trains = controller.screen.trains
    cell = trains.visualRect(trains.rows.index(trains.trains.index(name), 0))
    QTest.mouseClick(trains.viewport(), Qt.MouseButton.LeftButton, pos=cell.center())
    controller.settle()


def test_with_no_timetable_there_is_no_plan_and_no_planner(seat, desk):
    work(desk, "train-at 1D01 at=ASH", "ASH-CHM")
    controller = seat(desk, "ASH-CHM")
    click_row(controller, "1D01")
    assert controller.screen.trains.isColumnHidden(5)
    assert controller.wizard.form.advice.isHidden()
    assert controller.screen.link.adviser._worker is None
    controller.menu("Timetable", "Check tomorrow")
    assert "no timetable" in controller.toast


def test_the_wizard_advises_and_the_controller_may_still_choose_otherwise(controller):
    assert due(controller) == {"1D01": "Dep 12:50", "1D03": "Dep 13:10"}
    click_row(controller, "1D01")
    advice = controller.wizard.form.advice
    controller.wait_until(advice.text)
    assert advice.text().startswith(
        "Ticket: 1D03 follows at 13:10.\nWith the train staff: 1D03 waits 9 min for the train staff"
    )
    assert not controller.wizard.form.fields["next"].answered
    controller.finish(next="opposing")
    assert "by road" not in planned(controller).banner
    controller.desk.clock.now += timedelta(minutes=21)
    work(controller.desk, "arrive 1D01", "ASH-CHM")
    assert "Send the train staff from Chalk Mill to Ashcombe by road" in planned(controller).banner
    assert due(controller)["1D03"] == "Dep 13:19  +9"
    controller.click(controller.screen.banner.lines[0])
    assert controller.record().desk.situation.entry.kind == "send"
    assert "Send the" not in planned(controller).banner


def test_an_expected_train_is_put_on_the_board_and_offered_its_booked_way(controller):
    click_row(controller, "1D03")
    controller.record()
    assert controller.desk.situation.state.trains["1D03"].at == "ASH"
    work(controller.desk, f"{go('1D03', 'ASH', 'staff')}; arrive 1D03", "ASH-CHM")
    click_row(planned(controller), "1D03")
    assert controller.wizard.call.offer.section == "GOR-CHM"


@pytest.mark.parametrize(
    ("name", "change", "fields", "entry", "shown"),
    [
        ("1d01", "late", {"late": "+5"}, "1D01 is expected to run 5 min late", "Dep 12:55  +5"),
        ("1D01", "retimed", {"leaves": "1245"}, "from Ashcombe at 12:45", "Dep 12:45"),
        ("1D01", "cancelled", {}, "1D01 is cancelled", ""),
        ("0Z99", "extra", {"leaves": "12.44"}, "to Dene at 12:50", "Dep 12:44"),
    ],
)
def test_one_train_is_changed_in_a_few_keys(controller, name, change, fields, entry, shown):
    controller.menu("Timetable", "Change one train")
    dialog = controller.dialog
    controller.type(dialog.train, name)
    controller.pick(dialog.change, change)
    controller.pick(dialog.origin, "CHM")
    controller.pick(dialog.to, "DEN")
    for field, text in fields.items():
        controller.type(getattr(dialog, field), text)
    controller.wait_until(lambda: "delay" in dialog.notice.text())
    controller.click(dialog.go)
    assert entry in controller.desk.situation.entry.text
    assert due(planned(controller))[name.upper()] == shown


def test_an_expected_train_is_found_by_typing_its_number(controller):
    controller.screen.strip.begin_typing("1D03")
    controller.settle()
    assert controller.wizard.page.action.train == "1D03"


def test_a_change_that_makes_no_sense_says_why_and_records_nothing(controller):
    controller.menu("Timetable", "Change one train")
    dialog, entries = controller.dialog, controller.desk.record.newest()
    for name, late, why in (("9X99", "5", "not in that day"), ("1D01", "soon", "whole number")):
        controller.type(dialog.train, name)
        controller.type(dialog.late, late)
        controller.click(dialog.go)
        assert why in dialog.notice.text()
    assert controller.desk.record.newest() == entries


def test_a_pasted_timetable_is_previewed_corrected_and_reaches_another_desk(seat, desk, clock):
    controller = seat(desk, "ASH-CHM")
    controller.menu("Timetable", "Choose or import")
    dialog = controller.dialog
    QApplication.clipboard().setText("\t1D01\nAshcombe\t13.00\nChalk Mill\t13.12\nDeen\t13.25\n")
    controller.press(dialog, "Paste")
    assert "Deen" in dialog.notice.text() and "--" not in dialog.notice.text()
    controller.pick(dialog.place, "DEN")
    assert dialog.preview.rows.shown(0).cells[:5] == ("1D01", "Ashcombe", "13:00", "Dene", "13:25")
    controller.click(dialog.go)
    with Record(desk.record.address) as record:
        other = Desk(record, clock)
        assert len(booked_on(other.history.timetable, other.situation, TODAY).trains[0].calls) == 3


def test_a_planned_train_is_dragged_later_and_kept(controller):
    controller.menu("View", "Train graph")
    pane = controller.screen.graph
    controller.wait_until(lambda: "Green dots" in pane.legend.text())
    graph, start = pane.graph, controller.screen.link.adviser.plan.instant(12 * 60 + 56)

    def point(minutes):
        at = QPointF(start.timestamp() + 60 * minutes, VALLEY.sections["ASH-CHM"].km_of("CHM") / 2)
        return graph.plot.mapFromScene(graph.view.mapViewToScene(at))

    QTest.mousePress(graph.plot.viewport(), Qt.MouseButton.LeftButton, pos=point(0))
    for minutes in (5, 10, 15):
        QTest.qWait(20)
        QTest.mouseMove(graph.plot.viewport(), point(minutes))
    QTest.mouseRelease(graph.plot.viewport(), Qt.MouseButton.LeftButton, pos=point(15))
    controller.wait_until(pane.what_if.keep.isEnabled)
    assert pane.what_if.words.text().startswith("1D01 runs 15 min late. 1D03 arrives 8 min later.")
    assert controller.desk.situation.ledger.amendments == {}
    controller.click(pane.what_if.keep)
    assert controller.desk.situation.ledger.amendments[TODAY]["1D01"].late == 15
    assert pane.what_if.isHidden()


def test_the_plan_goes_on_paper_and_into_the_handover(controller):
    def printed(menu, item):
        controller.menu(menu, item)
        return text_of(controller.screen.printing.preview.pdf)

    assert "1D01 12:50 Chalk Mill Ticket" in printed("Timetable", "today’s working sheets")
    check = printed("Timetable", "Check tomorrow")
    assert "Every train can run as it is booked" in check
    assert "the train staff should start at Ashcombe" in check
    line = "12:50 1D01 from Ashcombe to Chalk Mill on a ticket."
    assert line in printed("Shift", "Report as things stand")
    entry = hand_over(
        controller.desk.actor, "Relief", "", "", [], plan=controller.screen.link.adviser.plan
    )
    amend(controller.desk.actor, TODAY, "1D01", Amendment())
    assert line in text_of(handover_pdf(report_of(controller.desk, entry)))


def test_ways_of_working_are_shown(controller):
    controller.menu("Timetable", "Compare ways")
    controller.wait_until(controller.dialog.ways.text)
    assert (
        "As it is now: trains go on a ticket or the train staff." in controller.dialog.ways.text()
    )


def test_a_planner_that_sticks_has_its_advice_marked_and_is_replaced(controller, monkeypatch):
    adviser = controller.screen.link.adviser
    click_row(controller, "1D01")
    advice = controller.wizard.form.advice
    controller.wait_until(advice.text)
    monkeypatch.setattr(worker, "TIME_LIMIT", 0.3)
    adviser._worker._process.send_signal(signal.SIGSTOP)
    work(controller.desk, "train-at 2U02 at=CHM", "ASH-CHM")
    adviser.planned.connect(monkeypatch.undo)
    controller.wait_until(lambda: adviser.behind)
    assert (adviser.plan, due(controller)["1D01"]) == (None, "Replanning…")
    assert advice.text() == "The plan is being brought up to date."
    assert due(planned(controller))["2U02"] == "Dep 13:30"


def test_a_planner_that_keeps_failing_leaves_no_plan(controller, monkeypatch):
    adviser = controller.screen.link.adviser
    monkeypatch.setattr(worker, "TIME_LIMIT", 0)
    adviser._worker._process.kill()
    work(controller.desk, "train-at 1D03 at=ASH", "ASH-CHM")
    controller.wait_until(lambda: adviser.forecast is None)
    assert "no advice" in controller.toast and controller.screen.trains.isColumnHidden(5)


def pasting(controller, text):
    controller.menu("Timetable", "Choose or import")
    QApplication.clipboard().setText(text)
    controller.press(dialog := controller.dialog, "Paste")
    controller.wait_until(dialog.go.isEnabled)
    return dialog


def test_a_night_sheet_that_is_chosen_after_midnight_is_last_night_s(seat, desk, clock):
    clock.now += timedelta(hours=11, minutes=30)
    controller = seat(desk, "ASH-CHM")
    dialog = pasting(controller, ",1,3\nAshcombe,22:00,00:40\nChalk Mill,22:12,00:52")
    assert "the night that is running now" in dialog.notice.text()
    controller.click(dialog.go)
    assert [each.day for each in desk.situation.ledger.timetables] == [TODAY]


def test_a_column_is_said_to_be_something_else_in_the_preview(seat, desk):
    controller = seat(desk, "ASH-CHM")
    dialog = pasting(controller, ",1,3\nAshcombe,13:00,14:00\nChalk Mill,13:12,14:12")
    dialog.tabs.setCurrentIndex(1)
    header = dialog.tabs.currentWidget().horizontalHeader()
    QTest.mouseClick(header.viewport(), Qt.MouseButton.LeftButton, pos=QPoint(280, 8))
    menu = QApplication.activePopupWidget()
    left_out = next(each for each in menu.actions() if each.text() == "Left out")
    QTest.mouseClick(menu, Qt.MouseButton.LeftButton, pos=menu.actionGeometry(left_out).center())
    controller.settle()
    assert [each.id for each in dialog.timetable.trains] == ["1"]


def test_a_workbook_s_other_sheet_can_be_chosen(seat, desk, tmp_path):
    book = Workbook()
    for sheet, number in ((book.active, "G1"), (book.create_sheet("Gala"), "X1")):
        for line in (("Train", number), ("Ashcombe", "13:00"), ("Chalk Mill", "13:12")):
            sheet.append(line)
    book.save(path := tmp_path / "two.xlsx")
    controller = seat(desk, "ASH-CHM")
    controller.menu("Timetable", "Choose or import")
    (dialog := controller.dialog).load(path)
    controller.settle()
    controller.pick(dialog.sheet, "Gala")
    assert [each.id for each in dialog.timetable.trains] == ["X1"]


def test_a_waiting_train_keeps_last_night_s_booking_though_today_has_its_number(desk, clock):
    night = Timetable("Night", (train("3", "ASH 27:36, CHM 27:48"),))
    adopt(desk.actor, night, TODAY, daily=False)
    day = Timetable("Day", (train("3", "ASH 10:00, CHM 10:12"),))
    adopt(desk.actor, day, TODAY + timedelta(days=1), daily=False)
    clock.now += timedelta(hours=15)
    for at, leaves in (("ASH", "03:36"), ("CHM", "10:00")):
        work(desk, f"train-at 3 at={at}", "ASH-CHM")
        (booked,) = around(desk.history.timetable, desk.situation, clock.now).trains
        assert hhmm(booked.leaves) == leaves
