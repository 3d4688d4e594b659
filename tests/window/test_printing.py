"""One key, through a real CUPS queue."""

import threading

import pypdfium2
import pytest
from PySide6.QtPrintSupport import QPrintDialog

from desktop.forms.cups import spooler
from tests import print_server
from tests.print_server import QUEUE
from tests.support import ONE_WAY, pages_of, work

pytestmark = pytest.mark.xdist_group("printer")


@pytest.fixture(scope="module")
def server():
    if not print_server.can_run():
        pytest.skip("It needs root, CUPS and printer-driver-cups-pdf")
    running = print_server.PrintServer()
    yield running
    running.stop()


@pytest.fixture
def controller(server, seat, desk, monkeypatch):
    for name, value in server.environment.items():
        monkeypatch.setenv(name, value)
    server.run("lpadmin", "-p", QUEUE, "-E", "-o", "job-hold-until-default=no-hold")
    work(desk, f"{ONE_WAY}; train-at 4SA8 at=ALD")
    controller = seat(desk)
    controller.screen.open_train("4SA8")
    return controller.record()


def press_print(controller):
    controller.screen.side.front.giving["printed"].click()
    controller.wait_until(lambda: controller.toast and not controller.toast.startswith("Printing"))
    controller.settle()


@pytest.mark.parametrize("paper", ["A4", "Letter"])
def test_the_whole_set_is_printed_and_recorded_and_a_second_is_a_copy(controller, server, paper):
    controller.window.settings.paper = paper
    press_print(controller)
    assert (
        controller.toast
        == controller.desk.situation.entry.text
        == "Notice 1 and Ticket 1 printed on Desk"
    )
    (printed,) = server.take_from_tray()
    sizes = [page.get_size() for page in pypdfium2.PdfDocument(printed)]
    assert sizes == [pytest.approx(spooler.PAPERS[paper], abs=1)] * 2
    controller.screen.toast.hide()
    press_print(controller)
    (again,) = server.take_from_tray()
    assert ["COPY" in pages_of(each)[1] for each in (printed, again)] == [False, True]


def test_a_stopped_queue_is_told_and_nothing_prints_later(controller, server):
    server.run("cupsdisable", "-r", "Out of paper", QUEUE)
    press_print(controller)
    assert (
        "NOT PRINTED" in controller.toast and "Desk is stopped (Out of paper)" in controller.toast
    )
    assert controller.desk.situation.entry.kind == "authorise"
    server.run("cupsenable", QUEUE)
    assert server.run("lpstat", "-o") == ""
    controller.screen.toast.hide()
    press_print(controller)
    assert len(server.take_from_tray()) == 1


@pytest.mark.parametrize("cause", ["has not printed it", "withdrawn", "is stopped"])
def test_a_job_that_sticks_is_taken_back(controller, server, monkeypatch, cause):
    server.run("lpadmin", "-p", QUEUE, "-o", "job-hold-until-default=indefinite")
    monkeypatch.setattr(spooler, "PATIENCE_SECONDS", 0.5 if cause == "has not printed it" else 30)
    controller.screen.side.front.giving["printed"].click()
    controller.wait_until(lambda: server.run("lpstat", "-o"))
    if cause == "withdrawn":
        work(controller.desk, "cancel 4SA8")
    elif cause == "is stopped":
        server.run("cupsdisable", QUEUE)
    controller.wait_until(lambda: "NOT PRINTED" in controller.toast)
    assert cause in controller.toast
    assert (server.run("lpstat", "-o"), server.take_from_tray()) == ("", [])


def test_a_job_that_is_cancelled_at_the_printer_is_not_printed(controller, server):
    server.run("lpadmin", "-p", QUEUE, "-o", "job-hold-until-default=indefinite")
    controller.screen.side.front.giving["printed"].click()
    controller.wait_until(lambda: server.run("lpstat", "-o"))
    server.run("cancel", "-a", QUEUE)
    controller.wait_until(lambda: "NOT PRINTED" in controller.toast)
    assert "cancelled at Desk" in controller.toast
    assert controller.desk.situation.entry.kind == "authorise"


def test_nor_is_one_that_the_queue_fails_to_print(controller, server):
    job = spooler.PrintJob(b"%PDF-1.4 and nothing more", "Broken", spooler.PAPERS["A4"])
    with pytest.raises(spooler.NotPrinted, match=r"stopped the job|gave the job up"):
        spooler.print_and_wait(job, QUEUE, "A4", threading.Event())
    server.take_from_tray()  # This driver leaves an empty page.


def test_an_instance_of_a_queue_that_makes_two_copies_prints_one(controller, server, monkeypatch):
    monkeypatch.setenv("CUPS_SERVERROOT", str(server.folder))
    (server.folder / "lpoptions").write_text(f"Dest {QUEUE}/twice copies=2 number-up=2\n")
    server.run("lpadmin", "-p", QUEUE, "-o", "copies-default=2")
    controller.window.settings.printer = f"{QUEUE}/twice"
    press_print(controller)
    assert controller.toast.endswith("printed on Desk/twice")
    assert [len(pages_of(each)) for each in server.take_from_tray()] == [2]


def test_without_cups_a_missing_printer_is_not_replaced_by_another(controller, server, monkeypatch):
    monkeypatch.setattr(spooler, "has_cups", lambda: False)
    controller.window.settings.printer = "Upstairs"
    controller.screen.side.front.giving["printed"].click()
    controller.settle()
    assert "no printer called Upstairs" in controller.screen.printing.form_preview.notice.text()
    assert (controller.desk.situation.entry.kind, server.take_from_tray()) == ("authorise", [])


def test_without_cups_a_printer_in_error_is_not_counted_as_printing(
    controller, server, monkeypatch
):
    monkeypatch.setattr(spooler, "has_cups", lambda: False)
    controller.window.settings.printer = QUEUE
    server.run("cupsdisable", "-r", "Out of paper", QUEUE)
    controller.screen.side.front.giving["printed"].click()
    controller.settle()
    assert "did not take it" in controller.screen.printing.form_preview.notice.text()
    assert (controller.desk.situation.entry.kind, server.run("lpstat", "-o")) == ("authorise", "")


def print_from_the_preview(controller, monkeypatch):
    monkeypatch.setattr(QPrintDialog, "exec", lambda _: True)
    controller.window.settings.printer = QUEUE
    controller.menu("Forms", "Show the latest")
    controller.press(controller.screen.printing.form_preview, "Print")
    controller.wait_until(lambda: controller.toast and not controller.toast.startswith("Printing"))
    controller.settle()


def test_a_preview_s_job_is_followed_too_and_is_one_copy(controller, server, monkeypatch):
    server.run("lpadmin", "-p", QUEUE, "-o", "copies-default=2")
    server.run("cupsreject", QUEUE)
    print_from_the_preview(controller, monkeypatch)
    assert "NOT PRINTED" in controller.toast and controller.desk.situation.entry.kind == "authorise"
    server.run("cupsaccept", QUEUE)
    controller.screen.toast.hide()
    print_from_the_preview(controller, monkeypatch)
    assert controller.desk.situation.entry.text == "Notice 1 and Ticket 1 printed on Desk"
    assert [len(pages_of(each)) for each in server.take_from_tray()] == [2]
