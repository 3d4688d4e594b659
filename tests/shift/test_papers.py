"""The papers that other people sign or act on: the handover, the incident pack and the figures."""

import csv
import json
from datetime import date, timedelta

import pytest

from desktop.cli.main import main
from desktop.desk.other_entries import add_note
from desktop.desk.timetable_entries import adopt
from desktop.files.reading import BadInput
from desktop.forms.figures import figures_pdf
from desktop.forms.handover import handover_pdf
from desktop.forms.incident import incident_pdf
from desktop.forms.record_sheets import record_sheets_pdf
from desktop.railway.timetable.timetable import Timetable
from desktop.record.store import Query
from desktop.rules.refusal import Refusal
from desktop.shift.competence import lapsed, record_competence
from desktop.shift.concerns import concerns
from desktop.shift.handover import report_now
from desktop.shift.incident import incident
from desktop.views.reports.figures import figures
from desktop.views.reports.logs import period_log
from desktop.views.reports.period import Period
from tests.planning.days import train
from tests.support import (
    KEY_AT_DAR,
    ONE_WAY,
    START,
    TERRITORY,
    VALLEY,
    action,
    go,
    pages_of,
    text_of,
    work,
)

MINUTE = timedelta(minutes=1)
RESCUE = (
    "fail 4SA8 km=425; authorise 0Z01 from=BRK with=assist; read-back 0Z01; depart 0Z01;"
    "recover 0Z01 at=BRK"
)


@pytest.fixture
def shift(desk, clock):
    """With one train before the period, and one after it."""
    work(desk, f"{ONE_WAY}; {go('EARLY1', 'ALD', 'ticket')}; arrive EARLY1; train-gone EARLY1")
    since = clock.now + MINUTE
    work(desk, "authorise 4SA8 from=ALD with=ticket")
    desk.actor.act(action("read-back 4SA8 unconfirmed=correct"))
    work(desk, "read-back 4SA8; depart 4SA8")
    desk.actor.act(action("authorise 7AS2 from=BRK with=ticket"))
    work(desk, f"{go('3471', 'DAR', 'signal')}; annul 3471 what=depart reason=Misheard", "DAR-ELL")
    work(desk, RESCUE)
    period = Period(since, clock.now)
    work(desk, go("LATE9", "ALD", "ticket"))
    add_note(desk.actor, "Afterwards")
    return period


def test_the_pack_has_the_period_and_nothing_else(desk, shift):
    pack = incident(desk, shift)
    text = text_of(incident_pdf(pack))
    for said in ("One-way pilot staff working", "CAUGHT", "REFUSED", "DID NOT HAPPEN", "7AS2"):
        assert said in text
    assert not any(each in text for each in ("LATE9", "Afterwards", "FULFILLED", "CANCELLED"))
    assert [f.form.ref.number for f in pack.forms] == [2, 2, 1] and pack.last.hash in text
    assert all(each.stamp == "NOT AN AUTHORITY" for each in pack.forms)


def test_a_train_s_story_has_its_assistance_and_recovery(desk, shift):
    told = " ".join(fact.text for fact in incident(desk, shift, train="4sa8").facts)
    logged = " ".join(row[3] for row in period_log(desk, Query(train="4SA8")).rows)
    own = [each.text for each in desk.record.search(Query(train="0Z01"))]
    assert len(own) == 4 and all(each in told and each in logged for each in own)
    assert "3471" not in told + logged


def test_a_pack_for_one_section_leaves_out_the_others(desk, shift):
    text = text_of(incident_pdf(incident(desk, shift, section="DAR-ELL")))
    assert "3471" in text and "4SA8" not in text


def test_an_entry_is_in_the_period_of_its_corrected_time(desk, clock):
    work(desk, go("A", "ALD", "signal"))
    clock.now += 30 * MINUTE
    work(desk, "arrive A; retime A what=arrive to=23:55")
    early = Period(START + 10 * MINUTE, START + 20 * MINUTE)
    (fact,) = incident(desk, early).facts
    assert fact.put_right.startswith("TIME CORRECTED") and fact.entered > early.end
    assert fact.put_right.endswith(f"See entry {desk.situation.entry.number}.")
    (trip,) = incident(desk, early).graphs[0].trips
    assert not trip.unfinished
    assert incident(desk, Period(early.end, clock.now)).before.state.section("ALD-BRK").clear


@pytest.mark.parametrize("only", [{"section": "ALD-BRX"}, {"train": "9Z99"}])
def test_a_pack_about_nothing_is_refused(desk, shift, only):
    with pytest.raises(BadInput, match=next(iter(only.values()))):
        incident(desk, shift, **only)


def test_figures_count_what_stands(desk, shift):
    found = figures(desk, shift)
    assert found.totals == {
        "movements": 2,
        "refusals": 2,
        "catches": 1,
        "slips": 1,
        "breaches": 0,
        "doubts": 0,
        "timed_movements": 0,
        "delay_minutes": 0,
    }
    minutes = round((shift.end - shift.since) / MINUTE)
    assert found.tables["special_working_minutes"] == {"One-way pilot staff working": minutes}
    text = text_of(figures_pdf(desk.situation, found))
    assert "Aldgrove – Barrack Creek 2" in text and desk.user not in text


def test_delay_is_put_down_to_where_it_grew(desk, clock):
    booked = train("A", "ALD 23:41, BRK 23:51/23:53, CAR 24:03")
    adopt(desk.actor, Timetable("Night", (booked,)), date(2026, 3, 2), daily=False)
    clock.now += 2 * MINUTE
    work(desk, go("A", "ALD", "signal"))  # At 23:44.
    clock.now += 14 * MINUTE
    work(desk, "arrive A")  # At 23:59.
    work(desk, f"{go('A', 'BRK', 'signal')}; arrive A", "BRK-CAR")
    found = figures(desk, Period(START, clock.now))
    assert found.tables["delay_minutes_by_place"] == {
        "Aldgrove – Barrack Creek": 5,
        "At Aldgrove": 3,
    }
    later = figures(desk, Period(START + 15 * MINUTE, clock.now))
    assert later.tables["delay_minutes_by_place"] == {"Aldgrove – Barrack Creek": 5}
    assert (later.totals["movements"], later.totals["timed_movements"]) == (1, 1)


def test_a_withdrawn_arrival_is_a_slip_and_a_lost_token_is_special_working(desk, clock):
    work(desk, f"{go('A', 'ALD', 'signal')}; arrive A; withdraw-arrival A; lose item=half:ALD")
    lost = desk.situation.entry.happened_at
    clock.now = lost + 30 * MINUTE
    found = figures(desk, Period(START, clock.now))
    assert found.totals["slips"] == 1
    assert found.tables["special_working_minutes"] == {"A token lost": 30}


def test_the_commands_write_each_paper(desk, shift, tmp_path, capsys):
    since, until = (f"{desk.situation.times.local(each):%Y-%m-%dT%H:%M}" for each in shift)
    period = ["--record", desk.record.address, "--from", since, "--to", until]
    assert main(["report", "figures", *period, "--json", "--csv", f"{tmp_path}/f.csv"]) == 0
    assert json.loads(capsys.readouterr().out)["movements"] == 2
    rows = csv.reader((tmp_path / "f.csv").read_text("utf-8-sig").splitlines())
    assert ["movements", "", "2"] in rows
    assert main(["report", "incident", *period, "-o", f"{tmp_path}/i.pdf"]) == 0
    assert "4SA8" in text_of((tmp_path / "i.pdf").read_bytes())
    for bad in ("yesterday", "2020-01-01T00:00"):
        assert main(["report", "figures", *period[:-1], bad]) == 2
        assert bad in capsys.readouterr().err


def test_an_ordinary_handover_is_one_sheet(desk):
    work(desk, f"{ONE_WAY}; add-restriction name=R km=425 speed=20")
    for number in range(6):
        work(desk, f"{go(f'T{number}', 'ALD', 'ticket')}; arrive T{number}; train-gone T{number}")
    work(desk, go("4SA8", "ALD", "ticket"))
    (page,) = pages_of(handover_pdf(report_now(desk)))
    assert "Report complete at Barrack Creek" in page and "DANGER" not in page


def test_danger_comes_first_and_everything_abnormal_says_what_is_next(desk):
    work(desk, f"{ONE_WAY}; {go('4SA8', 'ALD', 'ticket')}; fail 4SA8 km=425")
    work(desk, "report-unauthorised X1; lose item=half:DAR", "DAR-ELL")
    first = pages_of(handover_pdf(report_now(desk)))[0]
    assert first.index("DANGER: 3") < first.index("4SA8") < first.index("Signature and time")
    found = concerns(desk.situation, [line.name for line in TERRITORY.lines])
    assert all(each.next and all(each.next) for each in found)


def test_each_book_s_own_records_have_a_sheet():
    titles = ["Signaller’s record", "Block post log", "Train register"]
    pages = pages_of(record_sheets_pdf(TERRITORY))
    assert all(title in page for title, page in zip(titles, pages, strict=True))
    with pytest.raises(BadInput, match="nobody but the controller"):
        record_sheets_pdf(VALLEY)


def test_a_live_desk_warns_once_its_controller_s_competence_has_lapsed(live, clock):
    with pytest.raises(Refusal, match="someone else"):
        record_competence(live.actor, "Cory", "cory", date(2026, 3, 2))
    record_competence(live.actor, "cory", "Sam", date(2026, 3, 2))
    assert lapsed(live.situation, "Cory", clock.now) == []
    (alert,) = lapsed(live.situation, "Cory", clock.now + 20 * MINUTE)
    assert "lapsed after 2026-03-02" in alert.text


def test_a_train_whose_arrival_was_false_is_not_handed_over_as_standing_safely(desk):
    first = go("4SA8", "ALD", "ticket", "phone=555")
    work(desk, f"{ONE_WAY}; {first}; arrive 4SA8; {go('8104', 'ALD', 'ticket')}")
    work(desk, "annul 4SA8 what=arrive reason=Misheard")
    text = text_of(handover_pdf(report_now(desk)))
    assert "4SA8 is not accounted for, and may be in the section, with 8104" in text
    assert "Ring 4SA8 (555)" in text and "4SA8 (IN DOUBT" in text


def test_the_relief_is_told_where_the_key_was_to_be_left(desk):
    work(desk, f"{KEY_AT_DAR} leave='the relay hut'", "DAR-ELL")
    assert "the relay hut" in desk.situation.entry.text
    assert "To be left: the relay hut" in text_of(handover_pdf(report_now(desk)))
    work(desk, f"{go('A', 'DAR', 'staff')}; arrive A", "DAR-ELL")
    assert desk.situation.notes("DAR-ELL").left_in == ""
