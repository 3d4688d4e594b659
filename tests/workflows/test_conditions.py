"""Conditions on the line, from the call that reports one to each driver's paper."""

from datetime import timedelta

import pytest
from msgspec.structs import replace
from PySide6.QtCore import QPoint

from desktop.cli.main import main
from desktop.desk.desk import Desk
from desktop.desk.revising import revise_network
from desktop.desk.wording.read_back import terms
from desktop.files.settings import Settings
from desktop.forms.fallback import fallback_pdf
from desktop.rules.paper.boxes import Box
from desktop.rules.refusal import Refusal
from desktop.shift.concerns import concerns
from desktop.shift.people import sign_in
from desktop.views.alerts import alerts
from tests.support import (
    KEY_AT_DAR,
    MOOR,
    PASSWORD,
    TERRITORY,
    TWO_WAY,
    VALLEY,
    action,
    go,
    text_of,
    work,
)

CULVERT = "add-restriction name=Culvert km=425.2 to_km=426 speed=40 landmark='Stony Creek bridge'"
POINTS = "set-points name='No. 7' lie='set for the loop' km=436 speed=15"


def table_of(outcome):
    items = (item for form in outcome.forms for item in form.items if item.box == Box.WORKSITES)
    return [row for item in items for row in item.rows[1:]]


def reminders(desk):
    return " ".join(each.text for each in alerts(desk.situation, desk.clock(), Settings()))


def test_one_is_entered_told_to_a_train_inside_and_read_back_by_the_next(seat, desk):
    work(desk, go("A", "ALD", "signal", "phone=0491570156"))
    c = seat(desk).right_click("site", "P420", "Put on a speed restriction at P420")
    c.record(to_km="421", speed="40", by="Ganger")
    assert "A (0491570156) has not been told of speed restriction P420" in c.banner
    c.finish()
    assert "told" not in c.banner
    assert c.screen.conditions.rows.shown(0).cells[1:4] == (
        "ALD-BRK: 420 km to 421 km",
        "40 km/h",
        "Ganger",
    )
    c.right_click("train", "A", "has arrived").finish()
    c.right_click("train", "A", "Signal a train from Barrack Creek (towards Aldgrove)").record()
    assert "NEW: Speed restriction P420 421 km to 420 km 40 km/h" in c.paper
    c.hear("A, Barrack Creek to Aldgrove").hear("421 km to 420 km, P420: 60 km/h")
    assert (desk.situation.entry.kind, c.current.movements[0].read_back) == ("refused", False)
    c.finish()
    assert c.current.movements[0].departed


def test_a_wrong_place_is_in_whole_chains_like_the_right_one(seat, record, clock):
    desk = Desk.begin(record, VALLEY, clock)
    restriction = "add-restriction name=Bank km=6.437 to_km=7.041 speed=16"
    work(desk, f"{restriction}; train-at A at=CHM; authorise A from=CHM with=staff", "CHM-DEN")
    c = seat(desk, "CHM-DEN")
    c.screen.open_train("A")
    c.settle()
    c.hear("A, Chalk Mill to Dene").hear("5m 00ch to 5m 30ch")
    assert desk.situation.entry.kind == "refused"


def test_a_crossing_fails_in_two_clicks_and_the_train_is_told_when_it_works(seat, record, clock):
    desk = Desk.begin(record, MOOR, clock)
    c = seat(desk, "HAR-KEL").right_click("landmark", "Mill Lane", "has failed")
    assert [each.name for each in c.current.conditions] == ["Mill Lane"]
    c.choose("Authorise a train from Harwick").finish(train="1", next="opposing")
    c.right_click("condition", "crossing:Mill Lane", "is working again").finish(by="Technician")
    assert "1 was told: Level crossing Mill Lane is working again" in desk.situation.entry.text
    assert not c.screen.record.tabs.isTabVisible(3)


def test_giving_up_a_possession_asks_what_is_left_behind(seat, desk):
    work(desk, "withdraw at=ALD; withdraw at=BRK; take-possession holder=Ganger")
    c = seat(desk).choose("Give up the possession").fill(left="some")
    c.finish(km="420", speed="20", landmark="the new culvert")
    assert (c.current.possession, c.current.conditions[0].speed) == ("", 20)


@pytest.mark.parametrize(
    ("section", "script", "order", "forms"),
    [
        ("ALD-BRK", "", "from=ALD with=signal", ["conditions-warning"]),
        ("ALD-BRK", TWO_WAY, "from=ALD with=ticket", ["notice", "ticket"]),
        ("ALD-BRK", "begin-manual-block from=ALD", "from=ALD with=block", ["conditions-warning"]),
        ("DAR-ELL", "fail-signal at=DAR", "from=DAR with=apa", ["apa"]),
        ("DAR-ELL", KEY_AT_DAR, "from=DAR with=ticket", ["caution-authority"]),
        ("DAR-ELL", KEY_AT_DAR, "from=DAR with=staff", ["conditions-warning"]),
        ("STL-BFD", "withdraw item=ticket", "from=STL with=ticket", ["conditions-warning"]),
        ("HAR-KEL", "", "from=HAR with=ticket", ["ticket"]),
        ("HAR-KEL", "appoint-pilot name=P", "from=HAR with=pilot", ["conditions-warning"]),
        ("ALD-BRK", f"{go('F', 'ALD', 'signal')}; fail F", "from=BRK with=assist", ["assistance"]),
    ],
)
def test_it_is_on_the_paper_and_in_the_words_of_every_authority(
    record, clock, section, script, order, forms
):
    desk = Desk.begin(record, MOOR if section in MOOR.sections else TERRITORY, clock)
    km = desk.situation.view(section).layout.first.place.km + 1
    slow = f"add-restriction name=Slip km={km} speed=16.09344 landmark='the old oak'"
    outcome = work(desk, f"{script}; {slow}; authorise A {order}", section)
    view = desk.situation.view(section)
    paper = " ".join(item.words for form in outcome.forms for item in form.items)
    assert [form.ref.kind for form in outcome.forms] == forms
    for said in (paper, " ".join(terms(desk.situation, view, view.movement("A")))):
        assert all(each in said for each in ("NEW", "Slip", "the old oak", view.speed(16.09344)))


def test_they_come_in_the_order_of_travel_and_only_what_has_changed_is_marked(desk):
    work(desk, f"{POINTS}; {CULVERT}; add-worksite name=Gang km=415 speed=20")
    down = work(desk, "authorise A from=ALD with=signal")
    assert table_of(down) == [
        ("NEW: Worksite Gang, between Aldgrove and P420", "415 km", "20 km/h"),
        ("NEW: Speed restriction Culvert, Stony Creek bridge", "425.2 km to 426 km", "40 km/h"),
        (
            "NEW: Facing points No. 7, between P429 and Barrack Creek: set for the loop",
            "436 km",
            "15 km/h",
        ),
    ]
    work(desk, "read-back A; depart A; arrive A; train-gone A; clear-points name='No. 7'")
    up = work(desk, f"{CULVERT.replace('40', '25')}; authorise A from=BRK with=signal")
    assert [row[:2] for row in table_of(up)] == [
        ("CHANGED: Speed restriction Culvert, Stony Creek bridge", "426 km to 425.2 km"),
        ("Worksite Gang, between Aldgrove and P420", "415 km"),
        ("Points No. 7 are back to normal.", ""),
    ]
    view = desk.situation.view("ALD-BRK")
    said = terms(desk.situation, view, view.movement("A"))[-4:]
    assert said[0] == "CHANGED since you last passed: speed restriction Culvert."
    assert said[3].startswith("Worksite Gang, at 415 km")


def test_a_worksite_alone_brings_no_form(desk):
    work(desk, "add-worksite name=Gang km=415 to_km=416 speed=20")
    assert work(desk, "authorise A from=ALD with=signal").forms == ()


def test_nothing_lapses_and_whatever_is_past_its_time_is_a_reminder(desk, clock):
    work(desk, f"{CULVERT} review_hours=4; withdraw at=ALD; withdraw at=BRK")
    work(desk, "take-possession holder=G by=G phone=7 until=01:00")
    work(desk, "add-worksite name=Gang km=415 speed=20 until=02:00")
    assert reminders(desk) == ""
    clock.now += timedelta(hours=5)
    assert "The possession was to finish at 3 Mar 01:00. Call G, 7." in reminders(desk)
    assert "Worksite Gang was to finish" in reminders(desk)
    assert "Speed restriction Culvert is due for review" in reminders(desk)
    work(desk, "review-condition name=Culvert; extend-work until=09:00")
    work(desk, "extend-work name=Gang until=09:00")
    assert reminders(desk) == "" and desk.situation.state.section("ALD-BRK").conditions


@pytest.mark.parametrize(
    ("change", "anyone"),
    [
        ("km=425.2 to_km=426 speed=20", True),
        ("km=425 to_km=427 speed=40", True),
        ("km=425.2 to_km=426 speed=60", False),
        ("km=425.5 to_km=426.5 speed=40", False),
        ("km=425.2 to_km=426 speed=40 published=true", False),
    ],
)
def test_only_the_controller_in_charge_eases_or_moves_one(live, change, anyone):
    sign_in(live.actor, "Cory", PASSWORD)
    work(live, CULVERT)
    assert (
        live.actor.act(action(f"add-restriction name=Culvert {change}")).refusal is None
    ) == anyone


def test_it_outlasts_a_restart_and_is_on_every_sheet(desk, tmp_path):
    work(desk, f"{CULVERT} reason=Washout by=Ganger")
    situation = Desk(desk.record).situation
    assert main(["report", "conditions", "--record", desk.record.name, "-o", f"{tmp_path}/n"]) == 0
    [handed_over] = concerns(situation, ["Tableland line"])
    sheets = (tmp_path / "n").read_bytes(), fallback_pdf(situation, desk.clock())
    for text in (handed_over.text, *map(text_of, sheets)):
        assert all(each in text for each in ("Culvert", "425.2 km to 426 km", "40 km/h", "Washout"))


def test_it_outlasts_a_change_of_the_railway_unless_it_would_lose_its_place(desk):
    def with_first_place(**changes):
        line = TERRITORY.lines[0]
        places = (replace(line.places[0], **changes), *line.places[1:])
        return replace(TERRITORY, lines=(replace(line, places=places), *TERRITORY.lines[1:]))

    work(desk, CULVERT)
    with pytest.raises(Refusal, match="Culvert would lose its place"):
        revise_network(desk.actor, with_first_place(km=410))
    revise_network(desk.actor, with_first_place(phone="7"))
    assert [each.name for each in desk.situation.state.section("ALD-BRK").conditions] == ["Culvert"]


def test_a_train_inside_is_warned_in_the_order_of_its_own_travel(desk):
    work(desk, f"{go('A', 'BRK', 'signal')}; {CULVERT}; {POINTS}")
    told = work(desk, "warn A").entry.text
    assert told.index("No. 7") < told.index("from 426 km to 425.2 km")


def test_a_train_that_arrives_unwarned_is_recorded_as_such(seat, desk):
    work(desk, f"{go('A', 'ALD', 'signal')}; {CULVERT}")
    seat(desk).right_click("train", "A", "has arrived").record()
    entry = desk.situation.entry
    assert "A had NOT been told of speed restriction Culvert" in entry.text
    assert "Warned: " in entry.body and "was never told" in entry.body


def test_a_notice_s_own_box_for_points_is_not_struck_out_while_some_stand(desk):
    issue = work(desk, f"{TWO_WAY}; {POINTS}; authorise A from=ALD with=ticket")
    said = {item.box: item.text for item in issue.forms[0].items}
    assert said[Box.FACING_POINTS] == "No. 7: set for the loop"


def test_a_long_script_opens_at_its_first_words(seat, desk):
    more = "; ".join(f"add-restriction name=R{n} km={414 + n} speed=30" for n in range(5))
    work(desk, f"{TWO_WAY}; {more}; authorise A from=ALD with=ticket")
    c = seat(desk)
    c.screen.open_train("A")
    c.settle()
    assert c.wizard.form.script.mapTo(c.wizard.body.viewport(), QPoint()).y() >= 0
