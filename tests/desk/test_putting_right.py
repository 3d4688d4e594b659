"""Annulling, retiming and renaming through a real desk, and what each view then shows."""

import csv
import io
import json
from datetime import timedelta

import pytest
from msgspec.structs import replace

from desktop.desk import other_entries, recall
from desktop.desk.desk import Desk
from desktop.desk.hindsight import with_hindsight
from desktop.desk.revising import revise_network
from desktop.drills.drill_file import load_drill
from desktop.drills.player import DrillPlayer
from desktop.drills.writer import drill_toml
from desktop.files.settings import Settings
from desktop.forms.fallback import fallback_pdf
from desktop.forms.handover import handover_pdf
from desktop.record.store import Query, Record
from desktop.shift.charge import give_up_charge, take_charge
from desktop.shift.handover import report_now
from desktop.views.alerts import alerts
from desktop.views.filed_forms import register
from desktop.views.graph.making import train_graphs
from desktop.views.reports.export import export_csv, export_jsonl
from desktop.views.reports.logs import period_log
from desktop.views.reports.registers import place_register, post_log
from tests.support import IN_LOCKS, ONE_WAY, START, TWO_WAY, VALLEY, action, go, text_of, work

POST = f"{TWO_WAY}; establish-post at=P420"
RUNNING = f"{POST}; {go('A', 'ALD', 'ticket')}"


def refusal(desk, text, section="ALD-BRK"):
    return desk.actor.act(action(text, section)).refusal


def trips(desk):
    line = desk.situation.network.sections["ALD-BRK"].line
    return train_graphs(desk, [line], START, desk.clock() + timedelta(hours=1))[0].trips


def banner(desk):
    return " ".join(each.text for each in alerts(desk.situation, desk.clock(), Settings()))


@pytest.mark.parametrize(
    ("before", "slip"),
    [
        (RUNNING, "arrive A"),
        (RUNNING, "pass A at=P420"),
        (RUNNING, "set-back A"),
        (RUNNING, "restrain A"),
        (RUNNING, "rename A to=B"),
        (RUNNING, "retime what=depart to=23:51"),
        (RUNNING, "take-possession holder=Gang really=true"),
        (f"{ONE_WAY}; authorise A from=ALD with=ticket caution=Cattle", "read-back A"),
        (f"{ONE_WAY}; authorise A from=ALD with=ticket; read-back A", "depart A"),
        ("train-at A at=ALD", "withdraw at=ALD"),
        ("train-at A at=ALD", "train-gone A"),
        (TWO_WAY.removesuffix("; join at=ALD"), "join at=ALD"),
    ],
)
def test_a_slip_that_is_taken_back_leaves_no_trace_but_in_the_record(desk, before, slip):
    work(desk, before)
    was = desk.situation
    desk.clock.now += timedelta(minutes=5)
    work(desk, f"{slip}; annul what={slip.split()[0]}")
    for now in (desk.situation, Desk(desk.record).situation):
        assert replace(now.state, issued=was.state.issued, sections={}) == replace(
            was.state, sections={}
        )
        assert now.state.section("ALD-BRK") == was.state.section("ALD-BRK")
        assert replace(now.ledger, standing=was.ledger.standing) == was.ledger


def test_entries_are_taken_back_one_after_another(desk_at, location):
    desk = desk_at(location)
    work(desk, f"{POST}; authorise A from=ALD with=ticket; read-back A")
    was = desk.situation.state
    work(desk, "depart A; pass A at=P420; arrive A")
    work(desk, "annul what=arrive; annul what=pass at=P420; annul a what=depart")
    assert desk.situation.state == was
    assert "stands in" in refusal(desk, "annul what=depart").message


def test_an_entry_out_of_reach_is_taken_to_have_been_built_on(desk, monkeypatch):
    monkeypatch.setattr(recall, "REACH", 1)
    entry = work(desk, "withdraw at=ALD").entry
    work(desk, "train-at X at=CAR; train-at Y at=CAR", "BRK-CAR")
    assert "IN DOUBT" in work(desk, f"annul what=withdraw entry={entry.number}").entry.text


def test_a_ticket_is_open_again_when_its_arrival_is_taken_back(desk):
    work(desk, f"{RUNNING}; arrive A; annul what=arrive; restrain A; annul what=restrain")
    fates = {str(each.form.ref): each.fate for each in register(desk, Query(), 50)}
    assert (fates["ticket-1"], fates["restraint-1"]) == (None, "CANCELLED")


def test_every_view_shows_what_stands_and_that_it_was_corrected(desk):
    work(desk, f"{RUNNING}; pass A at=P420; annul what=pass")
    desk.clock.now += timedelta(minutes=30)
    work(desk, "pass A at=P420; retime what=pass to=00:05; rename A to=B")
    wrong = work(desk, "arrive B").entry
    work(desk, "annul what=arrive")

    [trip] = trips(desk)
    assert (trip.label, trip.outcome) == ("B (corrected)", "Not yet arrived")
    assert [desk.situation.times.time(each.when) for each in trip.points] == ["23:51", "00:05"]

    log = post_log(desk, "ALD-BRK", "P420")
    [standing] = [row for n, row in enumerate(log.rows) if row[0] and n not in log.struck]
    assert (standing[0], standing[3]) == ("B (corrected)", "3 Mar 00:05 (corrected)")
    book = place_register(desk, "BRK")
    assert [book.rows[n][-1] for n in book.struck] == ["ENTERED IN ERROR"]
    period = period_log(desk, Query())
    assert [period.rows[n][3][:14] for n in period.struck] == ["DID NOT HAPPEN"] * 2
    assert "did not happen" in text_of(handover_pdf(report_now(desk)))

    export_csv(desk.record, out := io.BytesIO())
    rows = list(csv.DictReader(io.StringIO(out.getvalue().decode("utf-8-sig"))))
    passed = [each for each in rows if each["kind"] == "pass"][-1]
    assert (passed["train"], passed["happened_local"]) == ("B", "2026-03-03 00:05:00")
    assert passed["text"].startswith("TIME CORRECTED from 00:24 to 00:05. NUMBER CORRECTED")
    for corrections, marked in ((False, None), (True, {"annulled_by": wrong.number + 1})):
        export_jsonl(desk.record, out := io.BytesIO(), corrections=corrections)
        assert json.loads(out.getvalue().splitlines()[wrong.number - 1]).get("corrected") == marked

    standing = desk.situation.ledger.standing
    then = desk.history.after_entry(wrong.number)
    assert then.view("ALD-BRK").current.clear
    assert with_hindsight(desk.history, standing, then).view("ALD-BRK").movement("B").departed
    early = with_hindsight(desk.history, standing, desk.history.after_entry(wrong.number - 3))
    assert list(early.state.trains) == ["B"]


def test_an_arrival_that_was_built_on_is_on_neither_the_graph_nor_the_replay(desk):
    wrong = work(desk, f"{go('A', 'ALD', 'signal')}; arrive A").entry
    work(desk, "authorise B from=BRK with=signal; annul what=arrive; cancel B")
    real = work(desk, f"take-stock {IN_LOCKS} inside=A; arrive A at=BRK").entry
    [trip] = trips(desk)
    assert (trip.label, trip.points[-1].entry) == ("A (corrected)", real.number)
    then = desk.history.after_entry(wrong.number)
    assert (
        not with_hindsight(desk.history, desk.situation.ledger.standing, then)
        .view("ALD-BRK")
        .current.clear
    )


def test_an_earlier_train_of_the_wrong_number_keeps_it(desk):
    work(desk, f"{go('A', 'ALD', 'signal')}; arrive A; train-gone A")
    work(desk, f"{go('A', 'ALD', 'signal')}; rename A to=B; arrive B")
    assert [each.label for each in trips(desk)] == ["A", "B (corrected)"]


def test_a_time_is_corrected_only_between_what_it_follows_and_what_follows_it(desk):
    work(desk, go("A", "ALD", "signal"))
    desk.clock.now += timedelta(minutes=17)
    work(desk, "arrive A")  # 00:00
    desk.clock.now += timedelta(minutes=9)
    work(desk, "authorise B from=BRK with=signal")  # 00:10
    desk.clock.now += timedelta(minutes=10)
    for time, why in (("23:41", "before"), ("00:11", "depends on it"), ("00:40", "not come")):
        found = refusal(desk, f"retime what=arrive to={time}")
        assert (found.rule, why in found.message) == ("G18", True)
    work(desk, "retime what=arrive to=00:09; retime what=arrive to=23:55")
    assert desk.situation.times.time(desk.situation.ledger.reported["A"]) == "23:55"


def test_a_record_with_corrections_is_saved_as_a_drill_that_plays_the_same(desk, tmp_path):
    other_entries.add_note(desk.actor, "A drill has no notes.")
    first = work(desk, "train-at A at=ALD").entry
    work(desk, f"train-at A at=BRK; annul what=train-at entry={first.number}")
    work(desk, f"depart X really=true; take-stock {IN_LOCKS} inside=X standing=A>BRK")
    (path := tmp_path / "saved.toml").write_text(drill_toml(desk, "Saved", "territory"), "utf-8")
    with Record(tmp_path / "again.db", create=True) as record:
        player = DrillPlayer(load_drill(path), record)
        assert [each.surprise for each in player.play()] == [""] * 5
        assert player.desk.situation.state.sections == desk.situation.state.sections


def test_a_doubt_and_its_reason_are_on_the_banner_the_sheet_and_the_handover(desk):
    work(desk, "doubt reason='A lamp was seen in the cutting'")
    sheet, handover = fallback_pdf(desk.situation, desk.clock()), handover_pdf(report_now(desk))
    for text in (banner(desk), text_of(sheet), text_of(handover)):
        assert "IN DOUBT" in text and "A lamp was seen in the cutting." in text


def test_warning_one_train_leaves_the_reminder_for_the_other(desk):
    work(desk, f"{RUNNING}; pass A at=P420; {go('B', 'ALD', 'ticket')}")
    work(desk, "add-worksite name=Culvert km=430 speed=20; warn A")
    assert "B (no phone recorded) has not been told of worksite Culvert" in banner(desk)
    assert "A (no phone recorded) has not" not in banner(desk)
    told = work(desk, "arrive A; proceed B at=P420").entry.text
    assert "B was told: Worksite Culvert, at 430 km" in told and banner(desk) == ""


def test_a_crew_is_not_warned_again_when_the_reason_for_a_blockage_follows(desk):
    work(desk, f"{go('A', 'ALD', 'signal')}; block-line; warn A; block-line reason=Slip")
    assert "not been told" not in banner(desk)
    work(desk, "block-line reason=Flood")
    assert "not been told" in banner(desk)


def test_another_line_s_controller_may_report_a_breach_but_not_free_a_train(live):
    sections = live.situation.network.sections
    give_up_charge(live.actor, [sections["STL-BFD"].line])
    work(live, f"{go('A', 'ALD', 'signal')}; restrain A")
    live.user = "Cory"
    take_charge(live.actor, [sections["STL-BFD"].line])
    assert refusal(live, "lift-restraint A", "STL-BFD").rule == "A1"
    assert work(live, "arrive A really=true").entry.kind == "breach"
    live.user = "Olly"
    assert refusal(live, "depart X really=true").rule == "A1"


def test_another_line_s_controller_frees_no_train_by_taking_back_or_taking_stock(live):
    theirs = [live.situation.network.sections["STL-BFD"].line]
    give_up_charge(live.actor, theirs)
    work(live, f"{go('A', 'ALD', 'signal')}; train-at B at=CAR; restrain B")
    live.user = "Cory"
    take_charge(live.actor, theirs)
    work(live, "restrain A", "STL-BFD")
    assert refusal(live, "annul what=restrain", "STL-BFD").rule == "A1"
    stock = "take-stock tokens=staff>lock,ticket>lock"
    assert refusal(live, f"{stock} gone=B", "STL-BFD").rule == "A1"
    assert refusal(live, stock, "STL-BFD") is None


def test_two_people_who_each_believe_that_they_hold_a_possession_are_both_named(desk):
    work(desk, f"{TWO_WAY}; take-possession holder=Ann; take-possession holder=Bob really=true")
    work(desk, "take-stock tokens=staff>ALD")
    assert desk.situation.view("ALD-BRK").current.possession == "Ann and Bob"


def test_a_blocked_line_comes_back_in_whatever_the_section_has_become(desk):
    work(desk, "block-line reason=Washaway; unblock-line")
    network = desk.situation.network
    line, *others = network.lines
    revise_network(desk.actor, replace(network, lines=(replace(line, details=()), *others)))
    work(desk, f"annul what=unblock-line; take-stock {IN_LOCKS}")
    assert refusal(desk, "authorise A from=ALD with=signal").rule == "G16"


def test_moving_a_cabinet_moves_no_staff(record, clock):
    desk = Desk.begin(record, VALLEY, clock)
    layout = VALLEY.sections["ASH-CHM"]
    line = VALLEY.line(layout.line)
    others = (each for each in line.details if each != layout.detail)
    moved = replace(line, details=(*others, replace(layout.detail, cabinet="CHM")))
    lines = tuple(moved if each is line else each for each in VALLEY.lines)
    revise_network(desk.actor, replace(VALLEY, lines=lines))
    assert Desk(record).situation.view("ASH-CHM").lies_at("staff", "ASH")


def test_an_assistance_authority_says_that_the_tail_is_missing(desk):
    work(desk, f"{RUNNING}; pass A at=P420 tail_marker=false; report-unauthorised A; fail A")
    [form] = work(desk, "authorise H from=BRK with=assist").forms
    assert any("may have left vehicles behind it" in item.text for item in form.items)
