"""One table says what can be asked of the desk, and one mode says whether it may be now."""

import threading

import pytest

from desktop.desk.body import EntryKind
from desktop.shift.mode import DeskMode, Need
from desktop.views.filed_forms import FiledForm
from desktop.window.commands import MENUS
from desktop.workflows.keys import ANSWER_KEYS, ISSUE_KEY, OTHER_WAY_KEY, RECORD_KEY
from tests.support import ONE_WAY, PASSWORD, work


def test_no_key_means_two_things_and_each_is_explained():
    keyed = [each for menu in MENUS.values() for each in menu if each and each.key]
    keys = [*(each.key for each in keyed), *ANSWER_KEYS, ISSUE_KEY, OTHER_WAY_KEY, RECORD_KEY]
    assert len(set(keys)) == len(keys) and all(each.does for each in keyed)


@pytest.mark.parametrize(
    ("facts", "allowed"),
    [
        ({}, "NOTHING TO_COPY TO_SIGN TO_ENTER TO_SUPERVISE TO_WORK_TRAINS"),
        ({"user": "Cory"}, "NOTHING TO_COPY TO_SIGN TO_ENTER TO_WORK_TRAINS"),
        ({"user": "Olly"}, "NOTHING TO_COPY TO_SIGN"),
        ({"user": ""}, "NOTHING TO_SIGN"),
        ({"replaying": True}, "NOTHING TO_COPY TO_SIGN TO_ENTER TO_SUPERVISE"),
        ({"no_contact": "it is not answering"}, "NOTHING TO_COPY TO_WORK_TRAINS"),
        ({"demonstrating": True}, "NOTHING TO_COPY"),
        ({"on_a_backup": True}, "NOTHING TO_COPY"),
    ],
)
def test_what_each_mode_allows(live, facts, allowed):
    mode = DeskMode(live.situation, "Sam")._replace(**facts)
    assert [need.name for need in Need if not mode.bars(need)] == allowed.split()


def test_the_banner_opens_no_wizard_during_replay(seat, desk):
    work(desk, "doubt reason=Lamp")
    c = seat(desk)
    c.menu("View", "Replay")
    c.click(c.screen.banner.lines[0])
    assert c.wizard is None and "This is the past" in c.toast


def test_a_reprint_is_withdrawn_from_its_preview_when_it_is_cancelled(seat, desk):
    issue = work(desk, f"{ONE_WAY}; authorise A from=ALD with=ticket")
    c = seat(desk)
    c.screen.printing.reprint([FiledForm(form, issue.entry) for form in issue.forms])
    c.settle()
    preview = c.screen.printing.preview
    assert preview.pdf
    work(desk, "cancel A")
    c.settle()
    assert not (preview.pdf or preview.isVisible())


def hold_up_entries(c):
    """Until the event is set, as a slow database would."""
    free = threading.Event()
    c.screen.link.write(c.screen, lambda _: free.wait(30), bool, bool)
    return free


def test_cancel_stops_a_handover_that_is_on_its_way(seat, live):
    c = seat(live)
    c.menu("Shift", "Hand over")
    dialog = c.dialog
    c.click(dialog.go)
    c.type(dialog.incoming, "Cory")
    c.type(dialog.password, PASSWORD)
    free = hold_up_entries(c)
    dialog.go.click()
    dialog.cancel.click()
    free.set()
    c.settle()
    assert (live.user, live.situation.entry.kind) == ("Sam", EntryKind.ENROL)


def test_an_entry_is_made_as_whoever_asked_for_it(seat, live):
    c = seat(live)
    c.menu("Record", "Add a note")
    c.type(c.dialog.text, "Fog")
    free = hold_up_entries(c)
    c.dialog.go.click()
    live.user = "Cory"
    free.set()
    c.settle()
    assert (live.situation.entry.text, live.situation.entry.author) == ("Note: Fog", "Sam")
