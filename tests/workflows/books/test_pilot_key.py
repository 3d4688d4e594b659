"""Brookfield Rail rule 5003, through the real window."""

import pytest

from tests.support import KEY_AT_DAR, go, work

SECTION, DAR, ELL, KEY = ("section",), ("place", "DAR"), ("place", "ELL"), ("token", "staff")


@pytest.fixture
def c(seat, desk):
    return seat(desk, "DAR-ELL")


def kinds(desk):
    return " ".join(
        e.kind for e in desk.record.entries(2) if e.kind not in ("take-step", "train-at")
    )


def test_the_whole_job_behind_an_apa(c):
    c.right_click("signal", "DAR", "has failed")
    c.choose("Introduce Pilot Key Working with a train from Darrin").record(train="3471")
    assert "Alternative Proceed Authority" in c.paper and "Take the Half Pilot Key" in c.paper
    assert "Take the Half Pilot Key" in c.wizard.form.script.text()
    c.finish()
    assert c.current.working == "pilot-key"
    c.choose("Special Train Notice").finish()
    assert "What crews must do" in c.paper
    c.choose("Authorise a train from Ellery").finish(train="5062", next="following")
    assert "Pilot Key Caution Authority" in c.paper and "3471 arrived complete at Ellery" in c.paper
    c.put_on_board("5064", "ELL")
    assert "Rule K6" in c.refused_drag(KEY, ("train", "5064"))
    c.drag(("train", "5062"), DAR).finish()
    c.drag(KEY, ("train", "5064")).finish()
    c.drag(("train", "5064"), DAR).finish()
    c.choose("Cancel Pilot Key Working").finish(means="rail", train="3473")
    assert c.desk.situation.worked() == []
    assert kinds(c.desk) == (
        "fail-signal authorise read-back withdraw depart arrive withdraw join notify-crews "
        "authorise read-back depart arrive authorise read-back depart arrive "
        "separate replace repair-signal test-signals authorise depart arrive replace test-signals"
    )


def test_behind_a_proceed_signal_the_key_is_taken_after_the_train_has_passed(c):
    c.put_on_board("3471", "DAR")
    c.drag(("token", "half:DAR"), ("train", "3471")).finish()
    assert kinds(c.desk) == "authorise depart withdraw arrive withdraw join"


def test_introduction_can_be_put_off_with_further_apas(c):
    c.right_click("signal", "DAR", "has failed")
    for train in ("A", "B"):
        c.choose("Issue an APA from Darrin").finish(train=train)
        c.choose(f"{train} has arrived").finish()
    assert (c.current.working, c.desk.situation.state.issued) == ("normal", {"apa": 2})


def test_by_road_trains_are_restrained_and_those_approaching_are_listed(seat, desk):
    work(desk, f"train-at 5062 at=ELL; {go('5070', 'FEN', 'signal')}", "ELL-FEN")
    c = seat(desk, "DAR-ELL")
    c.drag(("token", "half:DAR"), ELL)
    assert "5070 (for Ellery)" in c.wizard.warning.text()
    c.finish(approved_by="The duty manager")
    assert "Restraint Authority" in c.paper and "DO NOT DEPART" in c.paper
    assert kinds(desk).endswith("restrain withdraw send receive withdraw join")
    c.choose("Lift the restraint on 5062").finish()
    c.choose("Cancel Pilot Key Working").finish(means="road")
    assert [each.layout.id for each in desk.situation.worked()] == ["ELL-FEN"]


def test_only_the_key_goes_to_and_from_a_siding(seat, desk):
    work(desk, KEY_AT_DAR, "DAR-ELL")
    c = seat(desk, "DAR-ELL")
    c.choose("Authorise a train from Darrin").finish(train="7Q11", to="QRY")
    c.drag(("train", "7Q11"), ("place", "QRY")).finish()
    assert desk.situation.view("DAR-ELL").lies_at("staff", "QRY")
    c.drag(("train", "7Q11"), SECTION).finish(to="ELL")
    assert c.current.movements[0].authority == "staff"


def test_an_intermediate_signal_is_passed_at_stop(seat, desk):
    work(desk, go("A", "ELL", "signal"), "ELL-FEN")
    c = seat(desk, "ELL-FEN")
    c.drag(("train", "A"), ("site", "I160")).finish(at_stop="yes")
    assert "on authority to pass it at Stop" in desk.situation.entry.text
    assert "Signal a train from Ellery" in c.suggestions


def test_a_key_is_lost_cut_out_renewed_and_its_original_retired(c):
    c.right_click("token", "half:DAR", "is lost")
    assert "Darrin Half Pilot Key is lost" in c.banner
    c.finish(manager="The duty manager")
    c.choose("from Darrin under special arrangements").finish(
        train="A", approved_by="The duty manager"
    )
    c.choose("A has arrived").finish()
    c.choose("Cut out").finish(approved_by="The duty manager", technician="The technician")
    assert c.current.cut_out == {"DAR"}
    c.drag(("token", "half:DAR"), ("tray", "DAR")).finish(renewed="yes")
    assert c.banner == ""
    c.choose("Put the keys back").finish()
    c.menu("Section", "has turned up")
    c.finish()
    assert c.desk.situation.worked() == []
