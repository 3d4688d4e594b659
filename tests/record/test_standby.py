"""A primary and a synchronous standby, set up as docs/centre.md describes."""

from concurrent.futures import ThreadPoolExecutor

import pytest

from desktop.desk.desk import Desk
from desktop.desk.other_entries import add_note
from desktop.record import postgresql
from desktop.record.errors import CommitInDoubt, RecordUnavailable
from desktop.record.roles import Account, grant_roles
from desktop.record.store import Record
from tests.cluster import HOST, Pair, wait_until
from tests.record.stormy_night import stormy_night
from tests.support import action

pytestmark = [pytest.mark.xdist_group("standby"), pytest.mark.soak]

NOTICE = action("notify-crews", "DAR-ELL")
THE_STANDBY = "waiting for its standby"


@pytest.fixture(scope="module")
def servers(cluster):
    running = Pair()
    yield running
    running.destroy()


@pytest.fixture
def pair(servers, monkeypatch):
    monkeypatch.setattr(postgresql, "ANSWER_SECONDS", 1.5)  # Longer than a listener waits.
    monkeypatch.setattr(postgresql, "STANDBY_SECONDS", 0.3)
    yield servers
    servers.standby.restart()
    servers.await_step()


@pytest.fixture
def database(pair, desk_at):
    name = pair.primary.new_database().rpartition("/")[2]
    record = desk_at(pair.url(name)).record
    grant_roles(record, Account("pilotstaff_desk", "d"), Account("pilotstaff_board", "b"))
    return name


def test_what_the_standby_lacks_is_never_acknowledged_or_shown(pair, database, desk_at):
    desk, other = desk_at(pair.url(database)), desk_at(pair.url(database))
    with Record(pair.url(database, "pilotstaff_board:b"), read_only=True) as watched:
        board = Desk(watched)
        pair.standby.crash()
        with pytest.raises(CommitInDoubt, match=THE_STANDBY):
            desk.actor.act(NOTICE)
        pair.primary.restart()
        assert desk.record.newest() == 2
        for attempt in (lambda: desk.actor.act(NOTICE), other.refresh, board.refresh):
            with pytest.raises(RecordUnavailable, match=THE_STANDBY):
                attempt()
        assert {each.situation.entry.number for each in (desk, other, board)} == {1}

        pair.fail_over()
        assert desk.record.newest() == 1
        assert desk.actor.act(NOTICE).entry.number == 2
        board.refresh()
        assert board.situation == desk.situation


def test_a_server_that_is_tuned_not_to_wait_for_its_standby_waits_for_a_desk(
    pair, database, desk_at
):
    pair.primary.ask(f"ALTER DATABASE {database} SET synchronous_commit = local")
    desk = desk_at(pair.url(database))
    pair.standby.crash()
    with pytest.raises(CommitInDoubt, match=THE_STANDBY):
        desk.actor.act(NOTICE)


def test_a_wait_that_an_administrator_cancels_is_not_an_acknowledgement(pair, database, desk_at):
    desk = desk_at(pair.url(database))
    pair.standby.crash()
    with ThreadPoolExecutor() as background:
        entering = background.submit(desk.actor.act, NOTICE)
        [waiting] = wait_until(pair.waiting_for_the_standby)
        pair.primary.ask(f"SELECT pg_cancel_backend({waiting})")
        assert isinstance(entering.exception(), CommitInDoubt)
    assert desk.situation.entry.number == 1


@pytest.mark.parametrize("account", ["admin", "pilotstaff_desk:d"])
def test_a_writer_waiting_for_the_standby_is_left_alone_and_not_blamed(
    pair, database, desk_at, account
):
    desk, other = desk_at(pair.url(database)), desk_at(pair.url(database, account))
    pair.standby.crash()
    with pytest.raises(CommitInDoubt):
        desk.actor.act(NOTICE)
    [waiting] = pair.waiting_for_the_standby()
    with pytest.raises(RecordUnavailable, match=THE_STANDBY):
        add_note(other.actor, "Held up")
    assert waiting in pair.waiting_for_the_standby()

    pair.standby.start()
    wait_until(lambda: not pair.waiting_for_the_standby())
    assert str(desk.actor.act(NOTICE).forms[0].ref) == "special-train-notice-1"
    assert desk.record.newest() == 2


def test_the_window_connects_to_both_and_names_the_standby(pair, database, controller, desk_at):
    c, other = controller, desk_at(pair.url(database))
    c.menu("File", "Connect")
    c.type(c.dialog.host, f"{HOST}:{pair.standby.port}, {HOST}:{pair.primary.port}")
    c.type(c.dialog.database, database)
    c.type(c.dialog.account, "admin")
    c.pick(c.dialog.tls, "prefer")
    c.click(c.dialog.go)
    pair.standby.crash()
    with pytest.raises(CommitInDoubt):
        add_note(other.actor, "Held up")
    c.wait_until(lambda: "HELD UP" in c.banner and THE_STANDBY in c.banner)
    pair.standby.start()
    c.wait_until(lambda: c.screen.link.situation.entry.number == 2 and not c.screen.link.trouble)


def test_three_desks_through_a_restart_a_failover_and_cut_links(pair):
    assert stormy_night(pair, seed=1, rounds=1) > 50
