from datetime import UTC, datetime, time, timedelta

import pytest
from msgspec.structs import replace

from desktop.desk import other_entries
from desktop.desk.clock import RailwayTime
from desktop.desk.desk import Desk
from desktop.desk.revising import revise_network
from desktop.desk.wording.phonetic import spoken
from desktop.desk.wording.read_back import terms
from desktop.desk.wording.status import report_age
from desktop.files.settings import Settings
from desktop.record.store import Query, Record
from desktop.rules.actions import ACTIONS
from desktop.rules.refusal import Refusal
from desktop.rules.state import Authority
from desktop.shift.concerns import concerns
from desktop.shift.handover import report_now
from desktop.views.alerts import alerts
from desktop.views.filed_forms import as_it_stands, register
from desktop.views.graph.making import train_graphs
from desktop.views.reports.logs import period_log
from desktop.views.reports.registers import post_log
from tests.support import ONE_WAY, START, TERRITORY, TWO_WAY, action, go, work

SYDNEY = RailwayTime("Australia/Sydney")


def test_an_entry_is_durable_before_anyone_hears_of_it(desk):
    seen = []

    def look_from_elsewhere(change):
        with Record(desk.record.name, read_only=True) as other:
            seen.append(other.entry(change.entries[0].number) == change.entries[0])

    desk.listeners.append(look_from_elsewhere)
    work(desk, "withdraw at=ALD")
    assert seen == [True]


def test_a_refusal_is_kept_and_changes_nothing(desk):
    before = desk.situation.state
    outcome = desk.actor.act(action("join at=ALD"))
    assert (outcome.entry.kind, desk.situation.state) == ("refused", before)
    assert outcome.entry.text.startswith("Refused to join the halves at Aldgrove.")


@pytest.mark.parametrize("do", ACTIONS)
def test_every_action_can_be_refused_in_words(desk, do):
    values = {
        "train": "A",
        "at": "ALD",
        "origin": "ALD",
        "to": "BRK",
        "item": "staff",
        "title": "T",
        "next_from": "ALD",
    }
    values |= {
        "authority": Authority.STAFF,
        "km": 420,
        "speed": 20,
        "duty": "pilot",
        "tokens": {},
        "what": "arrive",
        "section": "ALD-BRK",
        "unconfirmed": ("Is it so?",),
        "until": desk.clock(),
        "lie": "Set for the loop",
    }
    order = ACTIONS[do](**{k: v for k, v in values.items() if k in ACTIONS[do].__struct_fields__})
    assert desk.actor.act(order).entry.text.startswith("Refused to ")


def test_one_train_cannot_become_two_by_its_spelling(desk):
    work(desk, "authorise 4SA8 from=ALD with=signal")
    assert (
        desk.actor.act(action("authorise ' 4sa8 ' from=BRK with=signal", "BRK-CAR")).refusal.rule
        == "G1"
    )


def test_text_that_no_store_takes_is_tidied_and_too_much_is_refused(desk):
    assert (
        desk.actor.act(action("take-step", title="a\x00b\ud7ffc\x1b")).entry.text == "A b\ud7ffc."
    )
    with pytest.raises(Refusal, match="longer than the limit"):
        desk.actor.act(action("take-step", title="x" * 2001))


def test_form_numbers_are_never_reused(desk):
    work(
        desk,
        f"{ONE_WAY}; authorise A from=ALD with=ticket; cancel A; {go('A', 'ALD', 'ticket')}; "
        "arrive A",
    )
    assert [(str(each.form.ref), each.fate) for each in register(desk, Query(), 100)] == [
        ("ticket-2", "FULFILLED"),
        ("notice-2", "FULFILLED"),
        ("ticket-1", "CANCELLED"),
        ("notice-1", "CANCELLED"),
        ("introduction-1", None),
    ]
    assert register(desk, Query(kinds=("authorise",)), 100)[0].fate == "FULFILLED"


def test_only_an_entry_that_changed_nothing_is_struck_through(desk):
    arrival = work(desk, f"{go('A', 'ALD', 'signal')}; arrive A").entry
    with pytest.raises(Refusal, match="would not change what it did"):
        other_entries.correct(desk.actor, arrival.number, "It was B that arrived")
    note = other_entries.add_note(desk.actor, "Fog at Aldgrove")
    other_entries.correct(desk.actor, note.number, "Fog at Carrow")
    log = period_log(desk, Query())
    assert [log.rows[row][3] for row in log.struck] == [note.text]


def test_the_authority_itself_is_never_corrected(desk):
    issue = work(desk, f"{ONE_WAY}; authorise A from=ALD with=ticket")
    with pytest.raises(Refusal, match="cannot be corrected"):
        other_entries.correct(desk.actor, issue.entry.number, "Carrow", issue.forms[1].ref, "To")


def test_reminders_call_for_action_and_clear_nothing(desk):
    work(desk, go("A", "BRK", "signal"), "BRK-CAR")
    work(desk, f"{ONE_WAY}; authorise B from=ALD with=ticket")
    work(desk, "withdraw item=staff; send item=staff to=BFD", "STL-BFD")

    def said(minutes, **limits):
        found = alerts(
            desk.situation, desk.clock() + timedelta(minutes=minutes), Settings(**limits)
        )
        return [alert.section for alert in found]

    assert said(0) == []
    assert said(3) == ["ALD-BRK"]
    assert said(38) == ["BRK-CAR", "ALD-BRK"]
    assert said(60) == ["BRK-CAR", "ALD-BRK", "STL-BFD"]
    assert said(60, overdue_minutes=90, read_back_minutes=90) == ["STL-BFD"]


def test_the_handover_says_who_has_each_token_and_guesses_at_nobody(desk):
    def tokens():
        found = concerns(desk.situation, ["Tableland line"])
        return [each.text.partition(" With ")[2] for each in found if each.topic == "Token"]

    work(desk, "withdraw at=ALD by=Evans phone=555; withdraw at=BRK by=Moss; secure at=BRK")
    assert tokens() == ["Evans, 555.", "Moss."]
    work(desk, "introduce from=ALD reason=Failure; send item=half:BRK to=ALD by=Reid")
    assert tokens() == ["Evans, 555.", "Reid."]
    work(desk, "receive item=half:BRK")
    assert tokens() == ["Evans, 555.", ""]


@pytest.mark.parametrize(("origin", "posts"), [("ALD", ["P420"]), ("BRK", ["P429"])])
def test_an_assistant_is_told_of_the_posts_on_its_side(desk, origin, posts):
    script = (
        f"{TWO_WAY}; establish-post at=P420; establish-post at=P429; {go('A', 'ALD', 'ticket')}"
    )
    work(desk, f"{script}; pass A at=P420; fail A; authorise H from={origin} with=assist")
    section = desk.situation.view("ALD-BRK")
    said = terms(desk.situation, section, section.movement("H"))
    assert [each[-5:-1] for each in said if "block post" in each] == posts


def test_a_driver_can_be_searched_for(desk):
    work(desk, "authorise A from=ALD with=signal driver='G Hughes'")
    assert [each.train for each in desk.record.search(Query(words="hughes"))] == ["A"]


def test_a_post_s_id_is_spelled_out_for_the_radio(desk):
    work(desk, f"{TWO_WAY}; establish-post at=P420; authorise A from=ALD with=ticket")
    section = desk.situation.view("ALD-BRK")
    said = terms(desk.situation, section, section.movement("A"), spoken)
    assert "Obey the block post at Papa Four Two Zero." in said


def test_a_post_s_log_owns_up_to_a_missing_report(desk):
    work(desk, f"{TWO_WAY}; establish-post at=P420; {go('A', 'ALD', 'ticket')}; arrive A")
    assert "No report came from block post P420" in desk.situation.entry.text
    assert post_log(desk, "ALD-BRK", "P420").rows[-1] == (
        "A",
        "",
        "",
        "",
        "",
        "NOT REPORTED by the post",
    )


def test_the_graph_joins_reports_and_does_not_guess_beyond_them(desk):
    work(
        desk,
        f"{TWO_WAY}; establish-post at=P420; {go('A', 'ALD', 'staff')}; pass A at=P420; arrive A",
    )
    work(desk, go("B", "BRK", "ticket"))
    (graph,) = train_graphs(desk, ["Tableland line"], START, desk.clock() + timedelta(hours=1))
    done, running = graph.trips
    assert [point.km for point in done.points] == [412.3, 420.0, 436.8]
    assert ([point.km for point in running.points], running.unfinished) == ([436.8], (436.8, 412.3))
    staff = next(trace for trace in graph.traces if trace.label == "The pilot staff")
    assert list(dict.fromkeys(point.km for point in staff.points)) == [412.3, 420.0, 436.8]
    assert [band.label for band in graph.bands] == [
        "One-way pilot staff working from Aldgrove",
        "Two-way pilot staff working",
        "Block post P420",
    ]


def test_a_graph_that_begins_mid_journey_still_shows_the_train(desk):
    work(desk, go("A", "ALD", "signal"))
    start = desk.clock()
    work(desk, "arrive A")
    (graph,) = train_graphs(desk, ["Tableland line"], start, desk.clock())
    assert [[point.km for point in trip.points] for trip in graph.trips] == [[412.3, 436.8]]


@pytest.mark.parametrize(
    ("departs", "shown"),
    [
        (datetime(2026, 3, 2, 12, 50, tzinfo=UTC), ("2 Mar 23:50", "3 Mar 00:20")),
        (datetime(2026, 4, 4, 15, 50, tzinfo=UTC), ("5 Apr 02:50 AEDT", "5 Apr 02:20 AEST")),
        (datetime(2026, 10, 3, 15, 50, tzinfo=UTC), ("4 Oct 01:50", "4 Oct 03:20")),
    ],
    ids=["midnight", "clocks go back", "clocks go forward"],
)
def test_a_movement_and_a_shift_cross_a_change_of_day_or_clock(record, clock, departs, shown):
    clock.now = departs - timedelta(minutes=2)
    desk = Desk.begin(record, TERRITORY, clock)
    work(desk, go("A", "ALD", "signal"))
    clock.now += timedelta(minutes=29)
    assert report_age(desk.situation, "A", clock.now) == "29 min"
    work(desk, "arrive A")
    report = report_now(desk)
    assert report.when - report.began == timedelta(minutes=32)
    assert tuple(SYDNEY.brief(point.when) for point in report.graphs[0].trips[0].points) == shown


def test_a_time_of_day_s_next_occurrence_respects_both_changes():
    first = datetime(2026, 4, 4, 15, 50, tzinfo=UTC)
    assert SYDNEY.next_occurrence(time(2, 20), first) - first == timedelta(minutes=30)
    eve = datetime(2026, 10, 3, 15, 50, tzinfo=UTC)
    assert SYDNEY.next_occurrence(time(3, 10), eve) - eve == timedelta(minutes=20)
    with pytest.raises(ValueError, match="There was no 02:30 on Sun 4 Oct 2026"):
        SYDNEY.next_occurrence(time(2, 30), eve)
    with pytest.raises(ValueError, match="There was no 02:30 on Sun 4 Oct 2026"):
        SYDNEY.last_occurrence(time(2, 30), eve + timedelta(hours=1))


def test_a_clock_set_back_changes_no_order_and_is_noted(desk, clock):
    work(desk, go("A", "ALD", "signal"))
    clock.now -= timedelta(hours=3)
    assert report_age(desk.situation, "A", clock.now) == "0 min"
    assert "clock is behind" in work(desk, "arrive A").entry.text
    assert [entry.kind for entry in desk.record.search(Query(), 2)] == ["arrive", "depart"]
    assert Desk(desk.record).situation.state.section("ALD-BRK").clear


def renamed(network, name):
    line = network.lines[0]
    places = (replace(line.places[0], name=name), *line.places[1:])
    return replace(network, lines=(replace(line, places=places), *network.lines[1:]))


def test_a_revision_waits_for_its_sections_and_leaves_old_names_alone(desk):
    work(desk, "withdraw at=DAR", "DAR-ELL")
    work(desk, ONE_WAY)
    with pytest.raises(Refusal, match="Aldgrove – Barrack Creek would change"):
        revise_network(desk.actor, renamed(TERRITORY, "New Aldgrove"))
    work(
        desk,
        "end-working; replace at=ALD; replace at=BRK; test-signals at=ALD; test-signals at=BRK",
    )
    revise_network(desk.actor, renamed(TERRITORY, "New Aldgrove"))

    assert "New Aldgrove" in work(desk, "withdraw at=ALD").entry.text
    assert [each.layout.id for each in Desk(desk.record).situation.worked()] == [
        "ALD-BRK",
        "DAR-ELL",
    ]
    assert desk.record.entry(3).text.startswith("The Aldgrove half-staff")
    assert as_it_stands(desk, register(desk, Query(), 9)[0]).form.items[1].text == "Aldgrove"
    assert desk.history.after_entry(3).network.name_of("ALD") == "Aldgrove"


@pytest.mark.parametrize(
    "junk", [b"", b"\xff\xfe\x00", b"{", b'{"theme": "mauve"}', b'{"overdue_minutes": -1}', b"[]"]
)
def test_damaged_settings_give_the_defaults(private_home, junk):
    (private_home / "settings.json").write_bytes(junk)
    assert Settings.load() == Settings()
