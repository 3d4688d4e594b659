"""Dictation, mapping a blank by pointer, and working on paper, in the real window."""

import subprocess
import sys
from datetime import timedelta

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from desktop.desk.body import body_of
from desktop.forms.authority import form_pdf
from desktop.forms.fonts import spare_fonts
from desktop.record.store import Query, Record
from desktop.shift.fallback import kept_sheet
from desktop.shift.people import open_live_record
from desktop.views.filed_forms import as_issued, register
from desktop.workflows.dictation import dictation
from tests.forms.official import BOXES, official_ticket
from tests.support import ONE_WAY, PASSWORD, TERRITORY, TWO_WAY, go, text_of, work

LEFT = Qt.MouseButton.LeftButton


def issue_a_ticket(seat, desk):
    work(desk, f"{ONE_WAY}; train-at 4SA8 at=ALD")
    controller = seat(desk)
    controller.screen.open_train("4SA8")
    return controller.record()


def hear(controller, dialog, *, right=True):
    question = dialog.question
    words = next(w for w, reply in question.replies.items() if bool(reply.means) != right)
    controller.click(question.options[words])


def test_a_set_is_dictated_read_back_and_recorded_with_each_pad_s_serial(seat, desk):
    controller = issue_a_ticket(seat, desk)
    controller.menu("Forms", "Dictate")
    dialog = controller.dialog
    assert "Item 1, Train\n4SA8 (Four Sierra Alpha Eight)" in dialog.script.text()
    controller.click(dialog.go)
    assert "serial number" in dialog.notice.text()
    for serial in ("ALD-014", "ALD-203"):
        controller.type(dialog.serial, serial)
        controller.click(dialog.go)
        entries = desk.record.newest()
        hear(controller, dialog, right=False)
        assert "Caught" in dialog.notice.text()
        while desk.record.newest() == entries:
            hear(controller, dialog)
    entry = desk.situation.entry
    assert entry.text == "Ticket 1 dictated onto pad serial ALD-203, and read back."
    assert [step.confirmed for step in body_of(entry).steps] == [False, *[True] * 5]
    assert [tuple(map(str, each.delivered)) for each in register(desk, Query(), 9)[:2]] == [
        ("dictated ALD-203",),
        ("dictated ALD-014",),
    ]


def test_dictation_stops_if_the_form_is_cancelled(seat, desk):
    controller = issue_a_ticket(seat, desk)
    controller.menu("Forms", "Dictate")
    work(desk, "cancel 4SA8")
    controller.settle()
    assert controller.dialog.notice.text().startswith("STOP") and controller.dialog.go.isHidden()
    controller.dialog.reject()
    controller.menu("Forms", "Print the latest")
    assert "was cancelled, so it is not given out" in controller.toast


def test_a_blank_is_mapped_by_pointer_and_dictated_in_its_own_order(seat, desk, tmp_path):
    (file := tmp_path / "t7.pdf").write_bytes(official_ticket())
    controller = seat(desk, size=(1366, 1400))
    controller.menu("Forms", "own blanks")
    dialog = controller.dialog
    controller.pick(dialog.kind, "half-staff/ticket")
    dialog.load(file)
    controller.wait_until(lambda: "no place for" in dialog.notice.text())
    items, view = dialog.items, dialog.view
    for item, (caption, left, top, _, _) in BOXES.items():
        controller.click(dialog.go)
        assert f"“{item}”" in dialog.notice.text()
        row = items.findItems(f"{item}  ·", Qt.MatchFlag.MatchStartsWith)[0]
        there = view.mapToGlobal(QPoint(left + 2, top + 15) * view.scale)
        QTest.mousePress(items.viewport(), LEFT, pos=items.visualItemRect(row).center())
        QTest.mouseRelease(items.viewport(), LEFT, pos=items.viewport().mapFromGlobal(there))
        if caption[0].isdigit():
            controller.type(dialog.number, caption[0])
            controller.type(dialog.name, caption[3:])
    corner = view._rect(view.in_hand).bottomRight().toPoint()
    QTest.mousePress(view, LEFT, pos=corner)
    QTest.mouseMove(view, corner + QPoint(180, 22) * view.scale)
    QTest.mouseRelease(view, LEFT, pos=corner + QPoint(180, 22) * view.scale)
    assert view.in_hand.width == pytest.approx(350, abs=2)
    controller.type(dialog.title, "Form T.7")
    controller.click(dialog.go)
    dialog.reject()

    ticket = as_issued(desk, work(desk, f"{ONE_WAY}; authorise 4SA8 from=ALD with=ticket").entry)[1]
    assert [each.heading for each in dictation(ticket)][:3] == [
        "Form number",
        "Item 1, Train No.",
        "Item 2, To the driver",
    ]
    assert ticket.form.title == "Form T.7" and "continuation" not in text_of(form_pdf([ticket]))


def test_a_name_that_cannot_print_is_told_as_it_is_typed(seat, desk, monkeypatch):
    monkeypatch.setattr(spare_fonts, "FOLDERS", ())
    controller = seat(desk).right_click("place", "ALD", "Put a train on the board")
    assert "No font on this PC" in controller.fill(driver="أحمد").wizard.warning.text()
    assert controller.fill(driver="Ahmad Zoë").wizard.warning.text() == ""


def enter(controller, dialog, time, kind, **answers):
    controller.type(dialog.time, time)
    controller.pick(dialog.kind, kind)
    for key, value in answers.items():
        field = dialog.form.fields[key.rstrip("_")]
        controller.pick(field.entry, value) if field.ask.kind == "choice" else controller.type(
            field.line, value
        )
    button = dialog.go.text()
    controller.click(dialog.go)
    assert dialog.notice.text().startswith("Entered"), dialog.notice.text()
    return button


@pytest.mark.soak
def test_the_server_is_killed_the_trains_go_on_and_the_desk_catches_up(seat, cluster, clock):
    desk = open_live_record(
        Record(cluster.new_database(), create=True), TERRITORY, "Sam", PASSWORD, clock
    )
    work(desk, f"{TWO_WAY}; {go('4SA8', 'ALD', 'ticket', 'phone=0491570110')}")
    controller, issue = seat(desk), desk.record.search(Query(kinds=("authorise",)))[0]
    kept = kept_sheet(desk.record.address)
    controller.wait_until(kept.exists)
    assert all(
        each in text_of(kept.read_bytes())
        for each in ("Notice 1 and Ticket 1", "0491570110", "Ticket 2")
    )
    cluster.crash()
    try:
        controller.wait_until(lambda: "fallback sheet" in controller.banner)
        controller.click(controller.screen.banner.lines[1])
        controller.screen.printing.issued(issue)
        controller.settle()
        assert "Pilot Staff Ticket" in text_of(controller.screen.printing.form_preview.pdf)
        assert "The pilot staff is held at Aldgrove" in text_of(
            controller.screen.printing.report_preview.pdf
        )
    finally:
        cluster.start()
    clock.now += timedelta(hours=1)
    controller.wait_until(lambda: "click here to catch up" in controller.banner)
    controller.click(controller.screen.banner.lines[0])
    dialog = controller.dialog
    enter(controller, dialog, "0005", "arrive", train="4SA8")
    enter(
        controller,
        dialog,
        "0010",
        "went-in",
        train="7AS2",
        from_="ALD",
        with_="ticket",
        numbers="31 17",
    )
    ticket = register(desk, Query(), 9)[0]
    assert (ticket.form.ref.number, ticket.form.paper_number) == (2, "17")
    assert desk.situation.times.time(ticket.entry.happened_at) == "00:10"
    assert "NOT AN AUTHORITY" in text_of(form_pdf([ticket]))

    head_on = {"train": "9X99", "from_": "BRK", "with_": "staff"}
    assert enter(controller, dialog, "0015", "went-in", **head_on) == "Record the breach"
    assert [each.train for each in controller.current.strays] == ["9X99"]
    controller.type(dialog.time, "0020")
    controller.press(dialog, "There is nothing more")
    assert "has not been entered" in dialog.notice.text()
    controller.type(dialog.time, "")
    controller.press(dialog, "There is nothing more")
    assert "catch up" not in controller.banner and "9X99" in controller.banner


def test_a_desk_that_was_never_closed_asks_about_paper(seat, live, private_home):
    lock = (
        "import os, sys; from PySide6.QtCore import QLockFile;"
        "(held := QLockFile(sys.argv[1])).lock(); os._exit(0)"
    )
    subprocess.run([sys.executable, "-c", lock, private_home / "at-work.lock"], check=True)
    assert "click here to catch up" in seat(live).banner
