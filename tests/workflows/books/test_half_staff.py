"""ARTC ANPR 726 and 723, through the real window."""

import re
from datetime import timedelta

from desktop.desk.body import body_of
from desktop.desk.desk import Desk
from desktop.drills.drill_file import load_drill
from desktop.files.bundled import RESOURCES
from desktop.record.store import Record
from desktop.rules.state import SectionState
from tests.support import ONE_WAY, PRACTICE, TERRITORY, TWO_WAY, go, text_of, work

SECTION, ALD, BRK = ("section",), ("place", "ALD"), ("place", "BRK")
NEAR, FAR, STAFF = ("token", "half:ALD"), ("token", "half:BRK"), ("token", "staff")
AT_REST = SectionState.at_rest(TERRITORY.sections["ALD-BRK"])


def train(name):
    return "train", name


def clauses(desk, book):
    """The numbered steps that reached the record, as {"one-way": {1, 2}}."""
    found = {}
    for entry in desk.record.entries():
        for step in body_of(entry).steps:
            if match := re.fullmatch(rf"ANPR {book} ([a-z-]+) ([\d, ]+)", step.clause):
                assert step.role
                found.setdefault(match[1], set()).update(map(int, match[2].split(",")))
    return found


def test_the_whole_job_by_mouse_matches_its_drill(controller):
    c = controller
    for name, place in (
        ("4SA8", "ALD"),
        ("7AS2", "BRK"),
        ("9821", "ALD"),
        ("8104", "ALD"),
        ("WT28", "BRK"),
    ):
        c.put_on_board(name, place)
    c.right_click("signal", "ALD", "AG 12 has failed")
    assert "AG 12 at Aldgrove has failed" in c.refused_drag(train("4SA8"), SECTION)
    c.drag(NEAR, ("tray", "ALD")).record()
    assert "Aldgrove half-staff is held" in c.refused_drag(train("7AS2"), SECTION)
    c.choose("Introduce pilot staff working from Aldgrove").finish()
    assert "Signal AG 12 failed" in c.paper

    assert "one direction only" in c.refused_drag(train("7AS2"), SECTION)
    c.drag(train("4SA8"), SECTION).record(driver="Ōtaki <b> & Co")
    assert "Four Sierra Alpha Eight" in c.wizard.form.script.text()
    assert "Pilot Staff Ticket" in c.paper and "Ōtaki <b> & Co, Driver of 4SA8" in c.paper
    assert "Half-staff secured out of use at Barrack Creek" in c.paper
    c.finish()
    assert "first block is not clear" in c.refused_drag(NEAR, train("9821"))
    c.drag(train("4SA8"), BRK).finish()

    c.drag(NEAR, train("9821")).finish()
    assert c.current.working == "two-way"
    assert "pilot staff is held at Barrack Creek" in c.refused_drag(train("8104"), SECTION)
    c.drag(train("7AS2"), SECTION).finish(next="following")
    assert "From Barrack Creek 4. To Aldgrove" in c.paper
    c.drag(train("7AS2"), ALD).finish()
    c.drag(STAFF, train("WT28")).finish()
    assert "Carry the pilot staff" in c.paper and "Pilot Staff Ticket" not in c.paper
    c.drag(train("WT28"), ALD).finish()

    c.right_click("signal", "ALD", "has been repaired").finish()
    c.choose("End pilot staff working").finish(last="8104", means="rail")
    c.choose("Return the half-staffs").record(2)
    c.close_wizard()
    c.put_on_board("2204", "ALD")
    assert "not been tested" in c.refused_drag(train("2204"), SECTION)
    c.choose("Carry on").finish()
    c.drag(train("2204"), SECTION).finish()
    c.drag(train("2204"), BRK).finish()

    drill = load_drill(RESOURCES / "drills" / "half-staff-whole-job.toml")
    wanted = [step for step in drill.steps if step.expect == "accepted"]
    made = [e for e in c.desk.record.entries(2) if e.kind not in ("take-step", "train-at")]
    assert [(e.kind, e.train) for e in made] == [
        (s.action.do, getattr(s.action, "train", "")) for s in wanted
    ]
    assert [[f.ref.kind for f in body_of(e).forms] for e in made] == [
        list(s.forms or ()) for s in wanted
    ]
    assert c.current == AT_REST
    assert c.screen.link.situation.worked() == []


def test_the_likeliest_next_step_is_enough_and_every_numbered_step_is_recorded(controller):
    c = controller
    c.right_click("signal", "ALD", "has failed")

    def likeliest(words, **answers):
        assert words in c.suggestions[0]
        c.choose(words).finish(**answers)

    likeliest("Introduce pilot staff working from Aldgrove")
    likeliest("Authorise a train from Aldgrove", train="a1")
    likeliest("A1 has arrived")
    c.choose("Transfer a half-staff").finish(means="rail", train="B2")
    likeliest("Authorise a train from Barrack Creek", train="C3", next="following")
    likeliest("C3 has arrived")
    likeliest("Authorise a train from Barrack Creek", train="D4", next="opposing")
    likeliest("D4 has arrived")
    c.choose("End pilot staff working").finish(means="rail", train="E5")
    likeliest("Return the half-staffs")
    assert c.current == AT_REST

    c.choose("Introduce pilot staff working from Barrack Creek").finish(reason="Cable theft")
    c.drag(NEAR, BRK).finish()
    c.choose("End pilot staff working").finish(means="road")
    likeliest("Return the half-staffs")
    assert c.current == AT_REST
    steps = {"authorising": 8, "getting": 5, "one-way": 8, "joining": 9, "two-way": 8, "ending": 15}
    assert clauses(c.desk, "726") == {part: set(range(1, last + 1)) for part, last in steps.items()}


def test_a_wizard_lost_in_a_crash_carries_on_from_the_record(seat, desk):
    first = seat(desk)
    first.choose("Introduce pilot staff working from Barrack Creek").record(2)
    first.window.close()

    second = seat(Desk(Record(desk.record.name), desk.clock))
    assert second.suggestions[0].endswith("Next: Take out the Aldgrove half-staff")
    second.choose("Carry on").finish(reason="Points failure")
    assert (second.current.working, second.current.entry) == ("one-way", "BRK")
    assert not any("Carry on" in each for each in second.suggestions)


def test_an_abandoned_procedure_leaves_what_was_done(controller):
    controller.choose("Introduce pilot staff working from Aldgrove").record(2)
    controller.click(controller.wizard.abandon)
    assert controller.wizard is None
    assert controller.desk.situation.notes("ALD-BRK").underway == ()
    assert controller.desk.situation.view("ALD-BRK").lies_at("half:ALD", "ALD")


def test_halves_are_dragged_by_road_joined_parted_and_put_back(seat, desk):
    work(desk, ONE_WAY)
    c = seat(desk)
    c.drag(FAR, ALD).record(2)
    c.close_wizard()
    c.drag(FAR, ("tray", "ALD")).finish()
    c.drag(FAR, NEAR).finish()
    c.drag(STAFF, BRK).finish()
    c.drag(STAFF, BRK).finish()
    c.drag(STAFF, ("lock", "BRK")).finish()
    assert "must be secured" in c.refused_drag(NEAR, ALD)
    c.drag(FAR, ("lock", "BRK")).finish()
    c.drag(NEAR, ALD).finish()
    c.choose("has reached Aldgrove").finish()
    assert "takes only its own half" in c.refused_drag(NEAR, ("lock", "BRK"))
    c.choose("End pilot staff working").finish()
    c.drag(NEAR, ("lock", "ALD")).finish()
    assert c.desk.situation.view("ALD-BRK").half_in_lock("ALD")


def test_a_post_is_dragged_to_its_site_worked_logged_and_removed(seat, desk):
    work(desk, TWO_WAY)
    c = seat(desk)
    c.drag(("spare-post",), ("site", "P420")).finish(
        handsignaller="R & <i>D", phone="555", signs="yes"
    )
    c.choose("Authorise a train from Aldgrove").finish(train="4SA8", next="following")
    assert "Block posts P420 (420 km)" in c.paper and "500 m before P420" in c.paper
    c.choose("Let 4SA8 past P420").finish()
    c.drag(train("4SA8"), ("site", "P420")).finish(tail="yes")
    assert "not clear" in c.refused_drag(("site", "P420"), ("spare-post",))
    c.drag(train("4SA8"), BRK).finish()
    c.drag(("site", "P420"), ("spare-post",)).finish()
    assert c.current.posts == ()
    c.right_click("site", "P420", "Print the log of block post P420")
    log = text_of(c.screen.printing.preview.pdf)
    assert re.search(r"4SA8 \d+ Mar [\d:]+ \d+ Mar [\d:]+ Seen", log)
    steps = {"establishing": 15, "working": 6, "removing": 12}
    assert clauses(desk, "723") == {part: set(range(1, last + 1)) for part, last in steps.items()}


def test_manual_block_working(controller):
    c = controller
    c.menu("Section", "Begin manual block working from Aldgrove")
    c.finish(reason="Track circuit failed")
    c.choose("under manual block").finish(train="A")
    c.choose("A has arrived").finish()
    c.choose("End manual block").finish()
    assert c.current == AT_REST


def test_a_third_worksite_outdates_the_ticket_and_brings_a_warning(seat, desk):
    work(
        desk,
        f"{ONE_WAY}; add-worksite name=Culvert km=415 speed=40; "
        "add-worksite name=Cutting km=422 speed=20; authorise A from=ALD with=ticket",
    )
    c = seat(desk)
    c.menu("Section", "Add a worksite")
    c.finish(name="Bridge", km="431,5", speed="10")
    assert c.suggestions[0] == "Cancel the authority for A"
    c.choose("Cancel").finish()
    c.choose("Authorise a train").finish()
    assert "Worksite Warning" in c.paper and "Bridge" in c.paper
    assert "431.5 km" in c.paper and "10 km/h" in c.paper


def test_legal_targets_light_up(seat, desk):
    work(desk, f"{TWO_WAY}; train-at A at=ALD; train-at B at=BRK")
    c = seat(desk)
    c.lift(STAFF, SECTION)
    lit = {(element.kind, element.id) for element in c.screen.diagram.lit}
    c.drag(STAFF, STAFF)
    assert {("train", "A"), ("place", "BRK"), ("lock", "ALD")} <= lit
    assert not {("train", "B"), ("place", "ALD")} & lit


def test_a_late_entry_shows_both_times(seat, desk):
    work(desk, go("A", "ALD", "signal"))
    desk.clock.now += timedelta(minutes=15)
    c = seat(desk)
    c.choose("A has arrived").finish(earlier="2350")
    model = c.screen.record.entries.model()
    assert model.index(0, 1).data() == "2 Mar 23:50"
    assert model.index(0, 3).data().startswith("(entered 23:57) A arrived")


def test_a_post_at_a_signal_box_uses_its_signal_one_way_only(seat, record, clock):
    desk = Desk.begin(record, PRACTICE, clock)
    joined = TWO_WAY.replace("ALD", "CAR").replace("BRK", "DUN")
    work(desk, f"{joined}; establish-post at=B465; {go('A', 'CAR', 'staff')}", "CAR-DUN")
    c = seat(desk, "CAR-DUN")
    c.choose("Let A past B465")
    assert "Clear the fixed signal" in c.wizard.form.before.text()
    c.finish().choose("A has arrived").finish()
    c.choose("Authorise a train from Dunmore Gap").finish(train="A", next="opposing")
    c.choose("Let A past B465")
    assert "three detonators" in c.wizard.form.before.text()
