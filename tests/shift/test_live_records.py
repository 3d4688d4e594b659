from datetime import timedelta

import pytest
from msgspec.structs import replace

from desktop.desk import other_entries
from desktop.desk.body import Role
from desktop.desk.desk import Desk
from desktop.desk.permissions import lines_of
from desktop.desk.revising import revise_network
from desktop.rules.refusal import Refusal
from desktop.shift import people
from desktop.shift.charge import give_up_charge, take_charge
from desktop.shift.concerns import concerns
from desktop.shift.handover import hand_over, report_of, to_acknowledge
from tests.support import ONE_WAY, PASSWORD, TERRITORY, action, work

LINES = [line.name for line in TERRITORY.lines]


def desk_of(name, live):
    desk = Desk(live.record, live.clock)
    people.sign_in(desk.actor, name, PASSWORD)
    return desk


def test_nobody_acts_without_signing_in(live):
    entries = live.record.newest()
    with pytest.raises(Refusal, match="Nobody is signed in"):
        Desk(live.record).actor.act(action("fail-signal at=ALD"))
    assert live.record.newest() == entries


def test_an_observer_only_watches(live):
    desk = desk_of("olly", live)
    assert desk.actor.act(action("fail-signal at=ALD")).refusal.rule == "A1"
    for attempt in (
        lambda: other_entries.add_note(desk.actor, "Hello"),
        lambda: take_charge(desk.actor, LINES),
    ):
        with pytest.raises(Refusal, match="Olly is not a controller"):
            attempt()


def test_another_s_line_takes_only_bad_news(live):
    desk = desk_of("Cory", live)
    assert (
        desk.actor.act(action("withdraw at=ALD")).refusal.message
        == "Sam is in charge of the Tableland line."
    )
    assert work(desk, "report-unauthorised X").entry.author == "Cory"


def test_only_a_supervisor_takes_over_enrols_or_revises(live):
    desk = desk_of("Cory", live)
    for attempt in (
        lambda: take_charge(desk.actor, LINES[:1]),
        lambda: people.enrol(desk.actor, "Cory", Role.SUPERVISOR),
        lambda: people.enrol(desk.actor, "Sam", Role.SUPERVISOR, "a new password"),
        lambda: revise_network(desk.actor, TERRITORY),
    ):
        with pytest.raises(Refusal) as raised:
            attempt()
        assert raised.value.rule == "A1"
    hand_over(live.actor, "Cory", PASSWORD, "", [])
    supervisor = desk_of("Sam", live)
    take_charge(supervisor.actor, LINES[:1])
    assert "taking over from Cory" in supervisor.situation.entry.text
    assert lines_of(supervisor.situation, "Cory") == LINES[1:]


def test_passwords_are_argon2_and_stay_out_of_the_entries(real_passwords, live):
    people.enrol(desk_of("Cory", live).actor, "Cory", Role.CONTROLLER, "battery staple")
    with pytest.raises(Refusal, match="wrong"):
        desk_of("Cory", live)
    with pytest.raises(Refusal, match="wrong"):
        people.sign_in(live.actor, "battery staple", "typed in the wrong box")
    people.sign_in(live.actor, "Cory", "battery staple")
    everything = str(list(live.record.entries()))
    assert "argon2" not in everything and "battery" not in everything
    with live.record.reading() as reader:
        assert reader.password_hash(live.situation.ledger.people["Cory"].credential).startswith(
            "$argon2id$"
        )


def test_wrong_attempts_are_slowed_across_restarts(live, clock):
    for _ in range(3):
        with pytest.raises(Refusal, match="wrong"):
            people.sign_in(Desk(live.record, clock).actor, "Cory", "guess")
    with pytest.raises(Refusal, match="Too many"):
        desk_of("Cory", live)
    clock.now += timedelta(seconds=2)
    assert desk_of("Cory", live).user == "Cory"


def test_the_last_supervisor_stays_and_the_retired_stay_out(live):
    with pytest.raises(Refusal, match="no supervisor"):
        people.enrol(live.actor, "Sam", Role.CONTROLLER)
    people.enrol(live.actor, "Casey", Role.RETIRED)
    with pytest.raises(Refusal, match="wrong"):
        desk_of("Casey", live)


def test_charge_passes_at_one_entry_once_everything_is_acknowledged(live):
    work(live, ONE_WAY)
    seen = concerns(live.situation, LINES)
    work(live, "add-worksite name=Late km=420 speed=20")
    with pytest.raises(Refusal, match=r"Not acknowledged.*Late"):
        hand_over(live.actor, "Cory", PASSWORD, "", seen)
    with pytest.raises(Refusal, match="not a controller"):
        hand_over(live.actor, "Olly", PASSWORD, "", concerns(live.situation, LINES))

    notes = "Kettle is broken"
    with pytest.raises(Refusal, match=r"Not acknowledged.*Kettle"):
        hand_over(live.actor, "Cory", PASSWORD, notes, concerns(live.situation, LINES))

    entry = hand_over(
        live.actor, "Cory", PASSWORD, notes, to_acknowledge(live.situation, LINES, notes)
    )
    assert (entry.author, live.user) == ("Sam", "Cory")
    assert lines_of(live.history.after_entry(entry.number - 1), "Sam") == LINES
    assert lines_of(live.situation, "Cory") == LINES
    work(live, "remove-worksite name=Late")
    report = report_of(live, entry)
    assert (report.outgoing, report.incoming, report.notes) == ("Sam", "Cory", ["Kettle is broken"])
    assert [each.topic for each in report.concerns] == ["Working", "Token", "Token", "Worksite"]


def test_a_quiet_line_is_given_up_for_another_to_take(live):
    work(live, ONE_WAY)
    cory = desk_of("Cory", live)
    with pytest.raises(Refusal, match="One-way pilot staff working"):
        give_up_charge(live.actor, LINES[:1])
    with pytest.raises(Refusal, match="Sam is in charge"):
        give_up_charge(cory.actor, LINES[1:])
    give_up_charge(live.actor, LINES[1:])
    take_charge(cory.actor, LINES[1:2])
    assert [lines_of(cory.situation, each) for each in ("Sam", "Cory")] == [LINES[:1], LINES[1:2]]


def test_a_renamed_line_keeps_its_controller(live):
    first, *rest = TERRITORY.lines
    revise_network(live.actor, replace(TERRITORY, lines=(replace(first, name="Main"), *rest)))
    assert lines_of(live.situation, "Sam") == ["Main", *LINES[1:]]
