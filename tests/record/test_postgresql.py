"""What only a server can do to a desk: crash, hang, lose an answer, or deny a privilege."""

import threading
import time
from concurrent.futures import ThreadPoolExecutor

import psycopg
import pytest

from desktop.cli.main import main
from desktop.desk.desk import Desk
from desktop.desk.other_entries import add_note
from desktop.files.settings import Settings
from desktop.record import postgresql
from desktop.record.copying import copy_record
from desktop.record.errors import CommitInDoubt, RecordEmpty, RecordError, RecordUnavailable
from desktop.record.locations import without_password
from desktop.record.roles import Account, grant_roles
from desktop.record.store import Record
from desktop.record.verify import verify
from desktop.shift.people import sign_in
from desktop.window.opening import desk_to_start_with
from tests.cluster import HOST
from tests.relay import Relay
from tests.support import PASSWORD, action, pilotstaff, work

NOTICE = action("notify-crews", "DAR-ELL")


@pytest.fixture
def url(cluster):
    return cluster.new_database()


@pytest.fixture
def relay(cluster, url):
    between = Relay(url, cluster.port)
    yield between
    between.close()


def test_a_commit_whose_reply_is_lost_is_made_once(relay, desk_at):
    desk = desk_at(relay.url)
    relay.cut = "reply"
    assert desk.actor.act(NOTICE).entry == desk.situation.entry
    assert (relay.cut, desk.record.newest()) == ("", 2)


def test_a_commit_that_never_arrived_is_reported_as_not_made(relay, desk_at):
    desk = desk_at(relay.url)
    relay.cut = "request"
    with pytest.raises(RecordUnavailable) as raised:
        desk.actor.act(NOTICE)
    assert not isinstance(raised.value, CommitInDoubt)
    assert desk.situation.entry.number == desk.record.newest() == 1


@pytest.mark.parametrize("lost", ["request", "reply"])
def test_asking_again_after_a_commit_in_doubt_makes_exactly_one(relay, desk_at, lost):
    desk = desk_at(relay.url)
    relay.cut, relay.stay_down = lost, True
    with pytest.raises(CommitInDoubt):
        desk.actor.act(NOTICE)
    with pytest.raises(RecordUnavailable):
        desk.actor.act(NOTICE)
    relay.refusing = False
    desk.refresh()
    assert str(desk.actor.act(NOTICE).forms[0].ref) == "special-train-notice-1"
    assert desk.record.newest() == 2


@pytest.mark.soak
def test_the_server_is_killed_and_restarted_mid_write(cluster, url, desk_at):
    desk, acknowledged, stop = desk_at(url), [], threading.Event()

    def write():
        while not stop.is_set():
            try:
                acknowledged.append(add_note(desk.actor, f"Note {len(acknowledged)}"))
            except RecordError:
                time.sleep(0.02)

    def wait_for_more():
        target, deadline = len(acknowledged) + 20, time.monotonic() + 60
        while len(acknowledged) < target:
            assert time.monotonic() < deadline
            time.sleep(0.005)

    (writer := threading.Thread(target=write)).start()
    try:
        for _ in range(3):
            wait_for_more()
            cluster.restart()
        wait_for_more()
    finally:
        stop.set()
        writer.join()
    assert list(desk.record.entries(2)) == acknowledged
    assert verify(desk.record).fault == ""


def test_a_hung_link_is_shown_issues_nothing_and_catches_up(relay, url, desk_at, seat, monkeypatch):
    monkeypatch.setattr(postgresql, "ANSWER_SECONDS", 2.0)
    c, other = seat(desk_at(relay.url)), desk_at(url)
    c.choose("Signal a train from Aldgrove").fill(train="A").answer()
    relay.hung = True
    work(other, "fail-signal at=DAR", "DAR-ELL")
    c.wait_until(lambda: "NO CONTACT" in c.banner)
    assert c.screen.diagram.caution.startswith("STALE")
    c.click(c.wizard.confirm)
    assert "Nothing was recorded" in c.wizard.notice.text()
    relay.hung = False
    c.wait_until(lambda: "NO CONTACT" not in c.banner)
    assert "DAR 1 at Darrin has failed" in c.banner
    assert other.record.newest() == 2


def test_the_roles_have_only_what_they_need(cluster, url, live, monkeypatch):
    monkeypatch.setenv("PILOTSTAFF_DESK_PASSWORD", "desk's secret")
    monkeypatch.setenv("PILOTSTAFF_BOARD_PASSWORD", "board-secret")
    assert [pilotstaff("record", "setup", "--record", url).returncode for _ in range(2)] == [0, 0]
    as_desk = url.replace("admin@", "pilotstaff_desk:desk%27s%20secret@")
    copy_record(live.record, as_desk)
    with Record(as_desk) as record:
        sign_in((desk := Desk(record)).actor, "Sam", PASSWORD)
        work(desk, "withdraw at=ALD")
    with Record(url.replace("admin@", "pilotstaff_board:board-secret@"), read_only=True) as record:
        assert Desk(record).situation.entry.kind == "withdraw"

    changes = [
        "UPDATE entries SET text = ''",
        "DELETE FROM entries",
        "TRUNCATE entries",
        "DROP TABLE entries",
        "DELETE FROM snapshots",
    ]
    denied = {
        ("pilotstaff_desk", "desk's secret"): changes,
        ("pilotstaff_board", "board-secret"): [
            *changes,
            "INSERT INTO entries SELECT * FROM entries",
            "SELECT * FROM credentials",
        ],
    }
    for (user, password), statements in denied.items():
        with cluster.connect(url.rpartition("/")[2], user, password=password) as connection:
            for statement in statements:
                with pytest.raises(psycopg.errors.InsufficientPrivilege):
                    connection.execute(statement)


def test_an_empty_centre_is_not_made_a_practice_record_by_opening_it(url):
    with Record(url, create=True) as record:
        with pytest.raises(RecordEmpty):
            desk_to_start_with(Settings(), url, None)
        assert record.newest() == 0


def test_the_connect_dialog_opens_a_live_record_and_keeps_no_password(
    cluster, url, controller, private_home
):
    Record(url, create=True).close()
    c = controller
    c.menu("File", "Connect")
    dialog = c.dialog
    for field, value in (
        (dialog.host, HOST),
        (dialog.database, url.rpartition("/")[2]),
        (dialog.account, "admin"),
        (dialog.password, "hunter2"),
    ):
        c.type(field, value)
    dialog.port.setValue(cluster.port)
    c.pick(dialog.tls, "prefer")
    c.click(dialog.go)
    for field, value in (
        (c.dialog.name, "Sam"),
        (c.dialog.password, PASSWORD),
        (c.dialog.again, PASSWORD),
    ):
        c.type(field, value)
    c.click(c.dialog.go)
    assert c.screen.strip.badge.text() == "LIVE"
    settings = (private_home / "settings.json").read_text()
    assert f"admin@{HOST}" in settings
    assert "hunter2" not in settings + c.window.windowTitle() + c.desk.record.name


@pytest.mark.parametrize(
    "shape",
    [
        "u:hunter2@{at}/d",
        "u:hunter2@hunter2@{at}/d",
        "u:hunter2/x@{at}/d",
        "u@{at}/d?password=hunter2",
        "u:hunter2@{at}x/d",
    ],
)
def test_no_error_gives_a_password_away(cluster, shape, capsys):
    location = f"postgresql+psycopg://{shape.format(at=f'{HOST}:{cluster.port}')}"
    assert main(["record", "verify", "--record", location]) == 2
    assert "hunter2" not in "".join(capsys.readouterr()) + without_password(location)


@pytest.mark.parametrize(("account", "cause"), [("u", "wants this"), ("u:x", "password is wrong")])
def test_a_missing_or_wrong_password_is_not_called_an_outage(cluster, account, cause, capsys):
    location = f"postgresql+psycopg://{account}@{HOST}:{cluster.port}/d"
    main(["record", "verify", "--record", location])
    assert cause in capsys.readouterr().err


@pytest.mark.parametrize("account", ["admin", "pilotstaff_desk:d"])
@pytest.mark.parametrize("statement", [b"INSERT INTO entries", b"COMMIT"])
def test_a_link_that_dies_in_mid_message_does_not_stop_the_others(
    relay, url, desk_at, monkeypatch, account, statement
):
    monkeypatch.setattr(postgresql, "ANSWER_SECONDS", 1.5)
    stricken = desk_at(relay.url)
    grant_roles(stricken.record, Account("pilotstaff_desk", "d"), Account("pilotstaff_board", "b"))
    other = desk_at(url.replace("admin@", f"{account}@"))
    relay.fall_silent_in = statement
    with ThreadPoolExecutor() as background:
        lost = background.submit(add_note, stricken.actor, "Lost")
        assert relay.silent.wait(60)
        assert add_note(other.actor, "Heard").number == 2
        assert isinstance(lost.exception(), RecordUnavailable)
    assert other.record.newest() == 2
