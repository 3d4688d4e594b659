"""The ordinary train staff, on the valley railway, through the real window."""

import pytest

from desktop.desk.desk import Desk
from tests.support import VALLEY, go, text_of, work

SECTION, STAFF = ("section",), ("token", "staff")


@pytest.fixture
def desk(record, clock):
    return Desk.begin(record, VALLEY, clock)


@pytest.fixture
def c(seat, desk):
    work(desk, "train-at A at=ASH; train-at B at=ASH", "ASH-CHM")
    return seat(desk, "ASH-CHM")


def test_a_ticket_then_the_staff_and_each_place_s_register(c):
    c.drag(("train", "A"), SECTION).finish(next="following")
    for words in ("Train Staff Ticket", "Ashcombe (0m 00ch)", "Chalk Mill (3m 15ch)"):
        assert words in c.paper
    assert "Rule S1" in c.refused_drag(STAFF, ("train", "B"))
    c.drag(("train", "A"), ("place", "CHM")).finish()
    assert "Rule S2" in c.refused_drag(("train", "A"), SECTION)
    c.drag(STAFF, ("train", "B")).finish()
    c.drag(("train", "B"), ("place", "CHM")).finish()
    assert [token.place for token in c.current.tokens] == ["CHM"]
    c.menu("Section", "Print the train register of Chalk Mill")
    register = text_of(c.screen.printing.preview.pdf)
    assert "A 2 Mar 12:42 From Ashcombe Ticket 1" in register
    assert "B 2 Mar 12:42 From Ashcombe Train staff" in register


def test_giving_the_staff_to_the_first_of_two_trains_is_warned_of(c):
    c.drag(("train", "A"), SECTION).fill(next="opposing")
    assert "B at Ashcombe cannot use this section" in c.wizard.warning.text()


def test_the_staff_is_dragged_by_road_and_a_pilot_stands_in_for_it(c):
    for _ in ("sent", "received"):
        c.drag(STAFF, ("tray", "CHM")).finish()
    assert [token.place for token in c.current.tokens] == ["CHM"]
    work(c.desk, "lose item=staff", c.section)
    c.settle()
    c.choose("Appoint a pilot").finish(name="The pilot")
    c.drag(("train", "A"), SECTION).finish()
    assert c.current.movements[0].authority == "pilot"


def test_a_branch_with_no_tickets_is_not_asked_about_the_next_train(seat, desk):
    work(desk, "train-at Q at=CHM", "GOR-CHM")
    c = seat(desk, "GOR-CHM").drag(("train", "Q"), SECTION)
    assert "next" not in c.wizard.form.fields
    assert c.finish().desk.situation.view("GOR-CHM").carried_by("Q") == ("staff",)


def test_a_place_with_no_free_road_is_warned_of(seat, desk):
    work(desk, f"{go('P', 'CHM', 'staff')}; arrive P; send item=staff to=CHM", "GOR-CHM")
    work(desk, "receive item=staff; train-at Q at=CHM", "GOR-CHM")
    c = seat(desk, "GOR-CHM").drag(("train", "Q"), SECTION)
    assert "Gorse Quarry has" in c.wizard.warning.text() and "road" in c.wizard.warning.text()


def test_a_worksite_is_typed_spoken_and_printed_in_miles(c):
    c.menu("Section", "Add a worksite")
    c.finish(name="Bridge 4", km="1m 20ch", speed="10 mph")
    c.drag(("train", "A"), SECTION).record(next="following")
    assert "1 mile 20 chains" in c.wizard.page.say
    assert "1m 20ch" in c.paper and "10 mph" in c.paper and "km" not in c.paper


def test_a_warning_owed_to_a_running_train_outlives_its_wizard(c):
    c.drag(("train", "A"), SECTION).finish(next="following")
    c.menu("Section", "Add a worksite")
    c.fill(name="Bridge 4", km="1.5", speed="10").click(c.wizard.confirm)
    assert "is not a distance such as 1m 20ch" in c.wizard.wanted.text()
    c.record(km="1m 40ch").close_wizard()
    assert "A has not been told of worksite" in c.banner.replace(" (no phone recorded)", "")
    c.choose("Warn A of worksite Bridge 4").finish()
    assert "told" not in c.banner


def test_a_question_is_not_squeezed_when_another_way_is_offered(c):
    work(c.desk, f"{go('A', 'ASH', 'staff')}; arrive A", c.section)
    c.settle()
    c.screen.open_train("A")
    (question,) = c.fill(next="opposing").questions
    assert question.height() == question.heightForWidth(question.width())
