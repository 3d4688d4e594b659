"""Network Rail GW178, through the real window."""

import pytest

from desktop.desk.body import body_of
from tests.support import go, text_of, work

SECTION, STL, BFD = ("section",), ("place", "STL"), ("place", "BFD")
STAFF, TICKET, CABINET = ("token", "staff"), ("token", "ticket"), ("lock", "STL")


@pytest.fixture
def c(seat, desk):
    return seat(desk, "STL-BFD")


def test_the_whole_job_and_its_register(c):
    c.put_on_board("6A14", "STL")
    c.put_on_board("6B22", "STL")
    c.drag(TICKET, ("train", "6A14")).finish(
        shunter="The yard shunter", shunter_phone="020 7946 0000", via="shunter"
    )
    assert "Rule T1" in c.refused_drag(STAFF, ("train", "6B22"))
    c.drag(("train", "6A14"), BFD).finish()
    assert "only from the end where the staff is" in c.refused_drag(TICKET, ("train", "6A14"))
    c.drag(STAFF, ("train", "6B22")).finish()
    c.drag(("train", "6B22"), BFD).finish()
    assert "held at Brentford Goods" in c.refused_drag(STAFF, CABINET)
    c.drag(("train", "6A14"), SECTION).finish(next="following")
    c.drag(("train", "6A14"), STL).finish()
    c.drag(TICKET, CABINET).finish()
    c.drag(("train", "6B22"), SECTION).finish(next="opposing")
    c.drag(("train", "6B22"), STL).finish()
    c.choose("Lock the train staff").finish()
    assert c.desk.situation.worked() == []
    c.menu("Section", "Print the train register")
    register = text_of(c.screen.printing.preview.pdf)
    assert "Ticket The yard shunter 020 7946 0000 6A14 2 Mar 23:40 2 Mar 23:40" in register
    assert "Train staff The yard shunter 020 7946 0000 6B22" in register


def test_staff_and_ticket_can_both_be_taken_out_for_one_train(c):
    c.choose("Authorise a train from Southall").fill(train="A", next="opposing", both="yes")
    c.finish(shunter="S", shunter_phone="1")
    assert c.desk.situation.view("STL-BFD").carried_by("A") == ("staff", "ticket")


def test_stranding_is_warned_of_and_direct_speech_is_enforced(seat, desk):
    work(desk, "train-at A at=STL; train-at B at=STL; withdraw item=staff", "STL-BFD")
    c = seat(desk, "STL-BFD")
    c.drag(STAFF, ("train", "A")).fill(via="shunter", purpose="examine")
    assert "strands B" in c.wizard.warning.text()
    assert "Rule T5" in c.wizard.warning.text()
    c.finish(via="direct")
    assert c.current.movements[0].departed


def test_three_movements_need_no_token(seat, desk):
    work(desk, f"withdraw item=staff; {go('A', 'STL', 'staff')}", "STL-BFD")
    c = seat(desk, "STL-BFD")
    c.right_click("train", "A", "A has failed").finish()
    c.choose("Send an assisting train from Southall").finish(train="H")
    c.drag(("train", "H"), STL).finish()
    c.menu("Section", "Grant a possession")
    c.finish(holder="The engineer")
    c.choose("Let a work train in from Southall").finish(train="W")
    c.choose("W has come out").finish(at="BFD")
    c.choose("Give up the possession").finish(left="none")
    c.choose("Appoint a pilot").finish(name="The pilot")
    c.drag(("train", "W"), SECTION).finish()
    c.choose("W has arrived").finish()
    c.choose("Withdraw the pilot").finish()
    used = [body_of(e).action["with"] for e in desk.record.entries() if e.kind == "authorise"]
    assert used == ["staff", "assist", "possession", "pilot"]
