"""What was done on paper can always be entered, and no train vanishes."""

from datetime import timedelta

import pytest

from desktop.desk.body import body_of
from desktop.desk.catching_up import PaperLine, catch_up, rehearse
from desktop.desk.desk import Desk
from desktop.rules.refusal import Refusal
from desktop.workflows.from_paper import columns, kinds_of_line, paper_lines
from desktop.workflows.procedure import Job
from tests.support import ONE_WAY, PRACTICE, TWO_WAY, VALLEY, action, go, work


def from_paper(desk, *texts, minutes_ago=5):
    desk.clock.now += timedelta(minutes=10)
    lines = [
        PaperLine(action(each), desk.clock() - timedelta(minutes=minutes_ago)) for each in texts
    ]
    expected = [each.text for each in rehearse(desk.actor, lines)]
    entries = catch_up(desk.actor, lines)
    assert [each.text for each in entries] == expected
    assert all(each.text.startswith("From paper: ") and body_of(each).paper for each in entries)
    return [each.kind for each in entries]


def strays(desk):
    return [each.train for each in Desk(desk.record).situation.state.section("ALD-BRK").strays]


def test_an_authority_that_nobody_used_is_only_a_breach(desk):
    assert from_paper(desk, "authorise A from=ALD with=ticket") == ["breach"]
    assert strays(desk) == []


@pytest.mark.parametrize("report", ["depart A", "pass A at=P420", "fail A"])
def test_a_train_that_really_went_in_becomes_a_stray(desk, report):
    assert from_paper(desk, report) == ["breach"]
    assert strays(desk) == ["A"]


@pytest.mark.parametrize(
    "done",
    [
        "take-possession holder=Gang",
        "fail X",
        "authorise B from=BRK with=signal",
        "restrain X",
        "add-worksite name=Slip km=999 speed=0",
        "set-back X",
        "arrive X at=BRK handed_in=staff",
        "replace at=BRK",
    ],
)
def test_after_any_breach_the_next_train_is_refused(desk, done):
    work(desk, go("A", "ALD", "signal"))
    assert from_paper(desk, done, "arrive A") == ["breach", "arrive"]
    assert desk.actor.act(action("authorise C from=ALD with=signal")).refusal.rule == "D2"


@pytest.mark.parametrize(
    ("kind", "answers", "field", "value"),
    [
        ("pass", {"at": "P420", "tail_marker": "no"}, "tail_marker", False),
        ("report-unauthorised", {"beyond": "BRK"}, "beyond", ("BRK",)),
        ("recover", {"at": "BRK", "bringing": "B front, C"}, "bringing", ("B front", "C")),
        (
            "arrive",
            {"at": "BRK", "handed_in": "half:CAR@BRK-CAR"},
            "handed_in",
            ("half:CAR@BRK-CAR",),
        ),
    ],
)
def test_paper_can_say_what_the_wizards_can(desk, kind, answers, field, value):
    job = Job(desk.situation, "ALD-BRK", {"train": "A", **answers})
    [line] = paper_lines(job, kind, desk.clock())
    assert getattr(line.action, field) == value


def test_a_time_out_of_order_is_a_breach_and_is_kept_as_written(desk):
    desk.clock.now += timedelta(hours=2)
    work(desk, f"{ONE_WAY}; authorise A from=ALD with=ticket; read-back A")
    assert from_paper(desk, "depart A", minutes_ago=60) == ["breach"]
    assert desk.situation.entry.happened_at == desk.clock() - timedelta(minutes=60)
    assert strays(desk) == ["A"]


def went_in(desk, train, authority):
    job = Job(desk.situation, "ALD-BRK", {"train": train, "from": "ALD", "with": authority})
    return [each.kind for each in catch_up(desk.actor, paper_lines(job, "went-in", desk.clock()))]


def test_an_authority_from_just_before_the_outage_is_not_given_twice(desk):
    work(desk, f"{TWO_WAY}; authorise A from=ALD with=ticket")
    assert went_in(desk, "A", "ticket") == ["read-back", "depart"]


def test_a_train_that_went_in_against_the_rules_is_a_stray_and_in_doubt(desk):
    work(desk, f"{TWO_WAY}; {go('A', 'ALD', 'ticket')}")
    assert went_in(desk, "B", "staff") == ["breach", "breach"]
    assert strays(desk) == desk.situation.state.section("ALD-BRK").doubted == ["B"]


def test_the_future_and_another_s_line_are_refused(live):
    with pytest.raises(Refusal, match="has not come yet"):
        from_paper(live, "depart A", minutes_ago=-5)
    with pytest.raises(Refusal, match="before this record"):
        from_paper(live, "depart A", minutes_ago=600)
    live.user = "Cory"
    with pytest.raises(Refusal, match="in charge"):
        from_paper(live, "depart A")


@pytest.mark.parametrize("network", [PRACTICE, VALLEY], ids=lambda each: each.name)
def test_every_action_of_every_book_can_be_entered(record, clock, network):
    desk = Desk.begin(record, network, clock)
    for section in {each.book.name: each.id for each in network.sections.values()}.values():
        for kind, _ in kinds_of_line(desk.situation.view(section)):
            asks = columns(Job(desk.situation, section, {"train": "A"}, rehearsal=True), kind)
            job = Job(desk.situation, section, {each.key: each.value for each in asks})
            assert rehearse(desk.actor, paper_lines(job, kind, clock()))
