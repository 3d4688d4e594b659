from datetime import timedelta

import pytest
from PySide6.QtCore import QPointF, Qt
from PySide6.QtPrintSupport import QPrinter
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QApplication,
    QComboBox,
    QFormLayout,
    QGraphicsView,
    QLabel,
    QLineEdit,
    QMenuBar,
    QPlainTextEdit,
    QSlider,
    QSpinBox,
    QTabBar,
    QWidget,
)

from desktop.desk.body import Role
from desktop.desk.desk import Desk
from desktop.desk.permissions import lines_of
from desktop.desk.safekeeping.backups import back_up, backup_path
from desktop.diagram.train_graph import TrainGraph
from desktop.files.settings import Settings
from desktop.record.store import Record
from desktop.shift import people
from desktop.shift.charge import take_charge
from desktop.window.app import LastResort
from desktop.window.opening import bundled_practice_desk, desk_to_start_with
from tests.support import ONE_WAY, PASSWORD, TERRITORY, TWO_WAY, go, pages_of, text_of, work


def rows(view, column=3):
    return [view.model().index(row, column).data() for row in range(view.model().rowCount())]


def test_the_first_launch_asks_nothing_and_the_next_resumes(seat):
    first, warning = desk_to_start_with(Settings.load(), None, None)
    c = seat(first)
    assert (warning, len(first.situation.network.sections)) == ("", 11)
    assert c.screen.hint.text().startswith("Try this")
    c.right_click("signal", "ALD", "has failed")
    assert not c.screen.hint.isVisible()
    c.window.close()

    c = seat(desk_to_start_with(Settings.load(), None, None)[0])
    assert "AG 12 at Aldgrove has failed" in c.banner
    c.menu("File", "New practice record")
    assert (c.banner, c.desk.record.newest()) == ("", 1)


def test_a_last_record_that_will_not_open_is_owned_up_to_and_left(tmp_path):
    (path := tmp_path / "broken.db").write_text("Not a record")
    desk, warning = desk_to_start_with(Settings(record=str(path)), None, None)
    desk.record.close()
    assert "broken.db: is not a Pilotstaff record" in warning
    assert path.read_text() == "Not a record"


def test_an_open_wizard_notices_another_desk(controller, desk_at):
    c = controller.choose("Signal a train from Aldgrove").fill(train="A").answer()
    work(desk_at(c.desk.record.name), "authorise B from=BRK with=signal")
    c.wait_until(lambda: "This section has changed" in c.wizard.warning.text())
    assert [each.reply for each in c.questions] == [None]
    c.answer().click(c.wizard.confirm)
    assert "Rule G2" in c.wizard.notice.text()


def test_find_selects_a_place_a_signal_or_a_train(seat, desk):
    work(desk, go("6A14", "FEN", "signal"), "ELL-FEN")
    c = seat(desk)
    for typed, section in (
        ("brentford g", "STL-BFD"),
        ("bc 7", "ALD-BRK"),
        ("6a14", "ELL-FEN"),
        ("qry", "DAR-ELL"),
    ):
        c.type(c.screen.strip.finder, typed)
        QTest.keyClick(c.screen.strip.finder, Qt.Key.Key_Return)
        assert c.screen.selected == section


def test_replay_shows_the_past_marked_and_read_only(seat, desk):
    work(desk, TWO_WAY)
    c = seat(desk)
    c.click(c.screen.strip.replay)
    c.screen.replay.slider.setValue(4 * 60 + 30)
    c.settle()
    assert c.screen.replay.badge.text().startswith("THE PAST: 23:44")
    assert c.screen.diagram.caution == "THE PAST"
    assert c.screen.side.section.about.paragraphs[2].text.startswith("One-way")
    assert c.suggestions == [] and c.drag(("token", "half:ALD"), ("place", "BRK")).wizard is None
    c.click(c.screen.replay.earlier)
    assert "secured out of use" in c.screen.replay.entry.text()
    c.press(c.screen.replay, "Back to now")
    assert c.screen.side.section.about.paragraphs[2].text.startswith("Two-way")


def test_the_graph_keeps_the_railway_s_time_and_a_click_selects(seat, desk):
    work(desk, go("A", "BRK", "signal"), "BRK-CAR")
    desk.clock.now += timedelta(minutes=30)
    work(desk, "arrive A", "BRK-CAR")
    c = seat(desk)
    c.menu("View", "Train graph")
    graph = c.screen.graph.graph
    graph.grab()
    first, last = graph.graph.trips[0].points
    assert graph.clock_axis.tickStrings(
        [first.when.timestamp(), first.when.timestamp() + 18 * 60]
    ) == ["23:42", "3 Mar 00:00"]
    middle = QPointF(
        (first.when.timestamp() + last.when.timestamp()) / 2, (first.km + last.km) / 2 - 412.3
    )
    position = graph.plot.getViewBox().mapViewToScene(middle)
    assert graph.found_at(position).text.startswith("A, Barrack Creek to Carrow on the signal")
    QTest.mouseClick(
        graph.plot.viewport(), Qt.MouseButton.LeftButton, pos=graph.plot.mapFromScene(position)
    )
    assert (c.screen.selected, c.screen.record.entries.chosen.kind) == ("BRK-CAR", "depart")

    scale, (start, end) = c.screen.diagram.scale, graph.plot.viewRange()[0]
    c.menu("View", "Zoom in")
    assert graph.plot.viewRange()[0] == pytest.approx([end - (end - start) / 1.3, end], abs=1)
    assert c.screen.diagram.scale == scale


def test_the_record_is_filtered_noted_corrected_and_printed(seat, desk):
    work(desk, f"{ONE_WAY}; {go('4SA8', 'ALD', 'ticket')}")
    c = seat(desk)
    record = c.screen.record
    record.show_record()
    c.press(record, "Note")
    c.type(c.dialog.text, "<b>Fog</b> at Carrow")
    c.click(c.dialog.go)
    assert rows(record.entries)[0] == "Note: <b>Fog</b> at Carrow"
    record.entries.selectRow(0)
    c.press(record, "Correct")
    c.type(c.dialog.text, "Fog at Aldgrove")
    c.click(c.dialog.go)
    assert [record.entries.rows.shown(row).struck for row in range(3)] == [False, True, False]

    c.click(record.filtering)
    c.type(record.filter.train, "4sa8")
    c.type(record.filter.since, "23:46")
    c.wait_until(lambda: rows(record.entries, 0) == ["8", "7"])
    c.click(record.printing)
    assert "4SA8 departed" in text_of(c.screen.printing.preview.pdf)
    assert "introduced" not in text_of(c.screen.printing.preview.pdf)


@pytest.mark.qt_log_ignore("QPainter::begin.*", extend=True)
def test_a_form_is_reprinted_and_a_printer_fault_loses_nothing(seat, desk, tmp_path):
    work(desk, f"{ONE_WAY}; {go('4SA8', 'ALD', 'ticket')}; arrive 4SA8")
    c = seat(desk)
    c.screen.record.tabs.setCurrentIndex(2)
    c.settle()
    assert rows(c.screen.record.forms, 5) == ["Fulfilled", "Fulfilled", "Open"]
    c.screen.record.forms.selectRow(0)
    c.click(c.screen.record.printing)
    preview = c.screen.printing.preview
    assert "COPY, FULFILLED" in text_of(preview.pdf)

    printer = QPrinter()
    printer.setOutputFileName(str(tmp_path / "no such folder" / "out.pdf"))
    preview.print_on(printer)
    assert "Nothing is lost" in preview.notice.text()
    printer = QPrinter()
    printer.setOutputFileName(str(tmp_path / "out.pdf"))
    preview.print_on(printer)
    assert len(pages_of(tmp_path / "out.pdf")) == 1


def test_a_controller_whose_line_is_taken_is_stopped_before_speaking(seat, live):
    work(live, f"{ONE_WAY}; authorise A from=ALD with=ticket")
    c = seat(live).choose("Have A read back")
    assert "Read that back" in c.wizard.form.script.text()
    people.enrol(live.actor, "Sue", Role.SUPERVISOR, PASSWORD)
    people.sign_in((other := Desk(live.record, live.clock)).actor, "Sue", PASSWORD)
    take_charge(other.actor, ["Tableland line"])
    c.wait_until(lambda: "no longer have charge of Tableland line" in c.toast)
    assert c.wizard.form.script.text() == "" and "Sue took charge" in c.wizard.warning.text()


def test_a_dialog_grows_to_hold_its_complaint(controller):
    controller.menu("File", "Connect to a control centre")
    dialog, height = controller.dialog, controller.dialog.host.height()
    dialog.notice.say("A long complaint. " * 20)
    controller.settle()
    assert dialog.host.height() == height


def test_signing_in_and_handing_over(seat, live):
    work(live, ONE_WAY)
    c = seat(Desk(live.record, live.clock))
    assert c.screen.strip.badge.text() == "LIVE" and c.suggestions == []
    c.window.greet()
    for password in ("wrong", PASSWORD):
        c.type(c.dialog.name, "sam")
        c.type(c.dialog.password, password)
        c.click(c.dialog.go)
    assert "Sam, supervisor, in charge of every line" in c.screen.strip.duty.text()

    c.choose("Transfer a half-staff").record(means="road")
    c.menu("Shift", "Hand over")
    wizard = c.dialog
    wizard.notes.setPlainText("Technician due at six")
    c.click(wizard.go)
    c.type(wizard.incoming, "Cory")
    c.type(wizard.password, PASSWORD)
    c.click(wizard.go)
    assert "5 still to acknowledge" in wizard.notice.text()
    for box in wizard.boxes.values():
        box.click()
    c.click(wizard.go)

    assert c.desk.user == "Cory"
    report = text_of(c.screen.printing.preview.pdf)
    for words in (
        "Outgoing: Sam",
        "Incoming: Cory",
        "Technician due at six",
        "Transfer a half-staff and join: begun",
    ):
        assert words in report
    with Record(backup_path(live.record)) as backup:
        assert backup.entry(backup.newest()).kind == "handover"
    c.screen.record.tabs.setCurrentIndex(2)
    c.settle()
    assert rows(c.screen.record.forms, 0) == [
        "Handover report",
        "Pilot Staff Working Introduction 1",
    ]
    c.screen.printing.preview.withdraw()
    c.screen.record.forms.selectRow(0)
    c.click(c.screen.record.printing)
    assert "Technician due at six" in text_of(c.screen.printing.preview.pdf)
    c.menu("Shift", "Sign out")
    assert "Nobody is signed in at this desk. Aldgrove – Barrack Creek: One-way" in c.banner
    c.close_wizard()
    assert "Nobody is signed in" in c.refused_drag(("token", "half:BRK"), ("place", "ALD"))


def test_one_line_is_handed_over_and_the_rest_are_kept(seat, live):
    work(live, ONE_WAY)
    c = seat(live)
    c.menu("Shift", "Hand over")
    wizard = c.dialog
    wizard.lines.item(0).setCheckState(Qt.CheckState.Unchecked)
    c.click(wizard.go)
    assert wizard.boxes == {}
    c.type(wizard.incoming, "Cory")
    c.type(wizard.password, PASSWORD)
    c.click(wizard.go)
    assert (live.user, lines_of(live.situation, "Sam")) == ("Sam", ["Tableland line"])
    assert len(lines_of(live.situation, "Cory")) == len(live.situation.network.lines) - 1


def test_people_are_listed_and_one_is_changed_by_choosing_them(seat, live):
    c = seat(live)
    c.menu("Shift", "People")
    assert rows(c.dialog.people, 0) == ["Casey", "Cory", "Olly", "Sam"]
    c.dialog.people.selectRow(2)
    assert c.dialog.role.currentData() == "observer"
    c.pick(c.dialog.role, "controller")
    c.click(c.dialog.go)
    assert live.situation.ledger.people["Olly"].role is Role.CONTROLLER


def test_a_live_desk_is_not_left_by_a_slip_and_is_easy_to_return_to(seat, live):
    c = seat(live)
    c.menu("File", "New practice record")
    assert c.desk is live and "Sign out" in c.toast
    c.menu("Shift", "Sign out")
    c.menu("File", "New practice record")
    assert c.screen.strip.badge.text() == "PRACTICE"
    c.menu("File", "Return to the live record")
    assert (c.screen.strip.badge.text(), c.dialog.windowTitle()) == ("LIVE", "Sign in")


def test_a_backup_can_be_read_and_not_worked(seat, desk, tmp_path):
    back_up(desk.record, backup := tmp_path / "backup.db")
    c = seat(Desk(Record(backup)))
    assert c.screen.strip.badge.text().startswith("BACKUP")
    c.right_click("signal", "ALD", "has failed")
    assert "This is a backup" in c.toast and c.desk.record.newest() == 1


def test_the_read_back_has_every_term_and_a_cancelled_form_leaves_the_preview(seat, desk):
    work(desk, f"{ONE_WAY}; establish-post at=P420; add-worksite name=W km=431.5 speed=10")
    c = (
        seat(desk)
        .choose("Authorise a train")
        .record(train="A", caution="Flood", instructions="Stop short")
    )
    script = c.wizard.form.script.text()
    for term in (
        "Alpha Golf One Two",
        "post at Papa Four Two Zero",
        "at 431.5 km, between P429 and Barrack Creek: 10 km/h",
        "caution: Flood",
        "Stop short",
    ):
        assert term in script
    c.click(c.wizard.giving[None])
    assert c.screen.printing.preview.isVisible()
    c.close_wizard()
    c.choose("Cancel the authority").finish()
    assert (c.screen.printing.preview.isVisible(), c.screen.printing.preview.pdf) == (False, b"")


def test_a_reminder_appears_as_time_passes(seat, desk):
    work(desk, go("A", "ALD", "signal"))
    c = seat(desk)
    c.menu("Shift", "Reminders")
    c.dialog.limits["overdue_minutes"].setValue(10)
    c.click(c.dialog.go)
    assert (c.banner, Settings.load().overdue_minutes) == ("", 10)
    desk.clock.now += timedelta(minutes=10)
    c.wait_until(lambda: "is overdue" in c.banner)


def test_controls_have_names_and_labels_are_never_markup(seat, live):
    work(live, TWO_WAY)
    c = seat(live)
    c.choose("Authorise a train")
    for menu, item in (
        ("View", "Train graph"),
        ("Shift", "Hand over"),
        ("Shift", "People"),
        ("File", "Import"),
        ("File", "Connect"),
        ("Training", "Exercises"),
    ):
        c.menu(menu, item)
    widgets = [
        w for top in (c.window, c.window.training.console) for w in top.findChildren(QWidget)
    ]
    controls = (QLineEdit, QComboBox, QAbstractItemView, QSlider, QSpinBox, QPlainTextEdit)

    def part_of_another(widget):
        parent = widget.parentWidget()
        whole = isinstance(parent, (*controls, QTabBar, QMenuBar, QGraphicsView))
        return whole or (parent is not None and part_of_another(parent))

    ours = [each for each in widgets if not part_of_another(each)]
    assert [w for w in ours if isinstance(w, controls) and not w.accessibleName()] == []
    assert [
        w
        for w in ours
        if isinstance(w, QAbstractButton) and not (w.isHidden() or w.text() or w.accessibleName())
    ] == []
    captions = {
        layout.labelForField(w) for layout in c.window.findChildren(QFormLayout) for w in widgets
    }
    assert [
        w.text()
        for w in ours
        if isinstance(w, QLabel)
        and w.textFormat() != Qt.TextFormat.PlainText
        and w not in captions
        and not w.text().startswith("Logo")
    ] == []


def test_an_unforeseen_error_says_that_the_record_is_safe(qtbot, caplog):
    resort = LastResort(QApplication.instance())
    resort.catch(ZeroDivisionError, ZeroDivisionError("oops"), None)
    qtbot.waitUntil(lambda: resort.dialog is not None)
    qtbot.addWidget(resort.dialog)
    assert "The record is safe" in resort.dialog.text()
    assert "oops" in caplog.text


def test_a_short_band_on_the_graph_has_its_whole_label_in_view(seat, desk):
    work(desk, ONE_WAY)
    c = seat(desk)
    c.menu("View", "Train graph")
    graph = c.screen.graph.findChild(TrainGraph)
    c.window.setUpdatesEnabled(True)
    graph.grab()
    assert (
        graph.lettering.drawn["One-way pilot staff working from Aldgrove"].right() <= graph.width()
    )


def test_the_bundled_territory_opens_with_something_to_drag(seat):
    c = seat(bundled_practice_desk(), "CAR-DUN")
    assert "drag the staff onto 1MB4" in c.screen.hint.text() and len(c.screen.trains.trains) == 5
    assert c.drag(("token", "staff"), ("train", "1MB4")).finish().current.movements[0].departed
    assert not c.screen.hint.isVisible()


def test_recent_records_are_listed_by_their_railway_s_name(controller):
    c, first = controller, controller.desk.record.address
    for _ in range(2):
        c.menu("File", "Practise on the valley railway")
    assert c.desk.situation.state.trains["1D01"].at == "ASH"
    recent = [each.railway for each in Settings.load().recent]
    assert recent == ["Wendle Valley Railway", TERRITORY.name]
    c.menu("File", f"{TERRITORY.name}: practice")
    assert c.desk.record.address == first
