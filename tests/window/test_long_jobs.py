"""A printout, backup or export shows its progress, can be cancelled, and holds up no authority."""

import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from desktop.forms.authority import form_pdf
from desktop.forms.reports import log_pdf
from desktop.views.filed_forms import as_issued
from desktop.views.reports.logs import Log
from tests.support import ONE_WAY, pages_of, text_of, work


@pytest.fixture
def printing(seat, desk):
    """A controller with a real printout under way, which stops at its first page until let go."""
    work(desk, ONE_WAY)
    c, begun, go_on = seat(desk), threading.Event(), threading.Event()

    def report(progress):
        def slowly(done, total):
            progress(done, total)
            begun.set()
            go_on.wait()

        return log_pdf(desk.situation, long_log(), desk.clock(), slowly), "Long log"

    c.screen.printing.report(report)
    c.wait_until(begun.is_set)
    yield c, go_on
    go_on.set()


def long_log(word="Row"):
    rows = [(str(n), f"{word} {n}") for n in range(300)]
    return Log("Long log", "", ("No.", "Entry"), (1, 5), rows)


def test_a_ticket_is_shown_while_a_printout_is_under_way_and_stays_in_front(printing):
    c, go_on = printing
    assert c.screen.jobs.isVisible()
    c.settle = lambda: c.wait_until(lambda: not c.screen.link.entering)
    c.choose("ticket").record(train="4SA8")
    c.click(c.wizard.giving[None])
    c.wait_until(lambda: c.screen.printing.form_preview)
    go_on.set()
    c.wait_until(lambda: "behind the form" in c.toast)
    assert "4SA8" in text_of(c.screen.printing.form_preview.pdf)
    assert not c.screen.jobs.isVisible()


def test_a_cancelled_printout_shows_nothing(printing):
    c, go_on = printing
    c.screen.jobs.cancel.click()
    go_on.set()
    c.settle()
    assert (c.toast, c.screen.printing.preview) == ("Preparing the report: cancelled.", None)
    assert not c.screen.jobs.isVisible()


def test_a_cancelled_export_leaves_the_old_file(printing, tmp_path, monkeypatch):
    c, go_on = printing
    (target := tmp_path / "out" / "record.csv").parent.mkdir()
    target.write_text("Yesterday's")
    monkeypatch.setattr("desktop.window.housekeeping.file_to_save", lambda *_: str(target))
    c.window.housekeeping().export()
    assert "1 waiting" in c.screen.jobs.doing.text()
    c.screen.jobs.cancel.click()
    c.screen.jobs.cancel.click()
    go_on.set()
    c.settle()
    assert c.toast == "Exporting the record: cancelled."
    assert [each.read_text() for each in target.parent.iterdir()] == ["Yesterday's"]


def test_papers_made_at_the_same_time_keep_their_own_letters(desk):
    ticket = work(desk, f"{ONE_WAY}; authorise Ōtaki from=ALD with=ticket").entry
    makers = [
        lambda: form_pdf(as_issued(desk, ticket)),
        lambda: log_pdf(desk.situation, long_log("Żółć"), desk.clock()),
        lambda: log_pdf(desk.situation, long_log("Ελλάδα"), desk.clock()),
    ]
    with ThreadPoolExecutor() as background:
        together = list(background.map(lambda make: make(), makers))
    assert list(map(pages_of, together)) == [pages_of(make()) for make in makers]
