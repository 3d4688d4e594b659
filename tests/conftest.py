import gc
import os
import sys

import pytest
from argon2 import PasswordHasher
from hypothesis import settings

from desktop.desk.body import Role
from desktop.desk.clock import SetClock
from desktop.desk.desk import Desk
from desktop.record.store import Record
from desktop.shift import people
from desktop.shift.people import enrol, open_live_record
from tests.support import PASSWORD, START, TERRITORY

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
# Hundreds of processes are started, and each would otherwise compile the whole program.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
sys.dont_write_bytecode = False

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def private_home(tmp_path_factory, monkeypatch):
    """Keep every test away from the real user's records and settings."""
    home = tmp_path_factory.mktemp("home")
    monkeypatch.setenv("PILOTSTAFF_HOME", str(home))
    return home


@pytest.fixture(autouse=True)
def quick_passwords(monkeypatch, request):
    """The real hash is slow on purpose. A test that is about it asks for `real_passwords`."""
    if "real_passwords" not in request.fixturenames:
        monkeypatch.setattr(people, "_hasher", PasswordHasher(1, 8, 1))


@pytest.fixture
def real_passwords():
    pass


@pytest.fixture
def clock():
    return SetClock(START)


@pytest.fixture
def record(tmp_path):
    with Record(tmp_path / "record.db", create=True) as opened:
        yield opened


@pytest.fixture
def desk(record, clock):
    return Desk.begin(record, TERRITORY, clock)


@pytest.fixture
def live(record, clock):
    """A live desk with its supervisor, Sam, signed in; Cory and Casey are controllers."""
    desk = open_live_record(record, TERRITORY, "Sam", PASSWORD, clock)
    for name, role in (
        ("Cory", Role.CONTROLLER),
        ("Casey", Role.CONTROLLER),
        ("Olly", Role.OBSERVER),
    ):
        enrol(desk.actor, name, role, PASSWORD)
    return desk


@pytest.fixture
def seat(qapp, qtbot, heard):
    """Opens the main window on a desk, and gives a controller sitting at it."""
    from PySide6.QtWidgets import QApplication

    from desktop.diagram.palette import font
    from desktop.files.settings import Settings
    from desktop.window.main_window import MainWindow
    from tests.controller import Controller

    windows = []

    def sit(desk, section="ALD-BRK", size=(1366, 768)):
        QApplication.setFont(font(14))
        QApplication.setDoubleClickInterval(0)  # A test answers faster than any hand.
        windows.append(window := MainWindow(desk, Settings()))
        window.resize(*size)
        window.show()
        qtbot.waitExposed(window)
        # Painting every step takes a fifth of the time. It is painted as the test leaves it.
        window.setUpdatesEnabled(False)
        controller = Controller(window, section)
        controller.select()
        return controller

    yield sit
    for window in windows:
        window.setUpdatesEnabled(True)
        window.grab()
        if window.editor:
            window.editor.draft.mark_saved()
        window.desk_screen.link.desk.user = ""  # Or it would ask before quitting.
        window.close()
        window.deleteLater()
    qtbot.wait(1)
    # As at a real launch, the next window is built before it is styled, which is twice as quick.
    qapp.setStyleSheet("")
    qapp.setProperty("theme", None)


@pytest.fixture
def heard(qapp, monkeypatch):
    """The tones that have been played, which no test plays aloud."""
    from desktop.toolkit import sounds

    monkeypatch.setattr(sounds, "play", (tones := []).append)
    return tones


@pytest.fixture
def controller(seat, desk):
    return seat(desk)


@pytest.fixture(scope="session")
def cluster():
    from tests.cluster import Cluster, binaries

    if binaries() is None:
        pytest.skip("PostgreSQL's server binaries (initdb) are not installed")
    running = Cluster().create()
    yield running
    running.destroy()


@pytest.fixture(params=["sqlite", "postgresql"])
def location(request, tmp_path):
    """Somewhere empty for a record, on each store in turn."""
    if request.param == "sqlite":
        return str(tmp_path / "shared.db")
    return request.getfixturevalue("cluster").new_database()


@pytest.fixture
def desk_at(clock):
    """Opens a desk on a location, as another PC would."""
    records = []

    def sit(location):
        records.append(Record(location, create=True))
        return Desk.begin(records[-1], TERRITORY, clock)

    yield sit
    for each in records:
        each.close()


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    report = yield
    if report.skipped and os.environ.get("PILOTSTAFF_NO_SKIPS"):
        report.outcome = "failed"
    return report


def pytest_addoption(parser):
    parser.addoption("--soak", action="store_true", help="also run the tests marked soak")


def pytest_collection_modifyitems(config, items):
    if not config.getoption("soak"):
        soaks = [each for each in items if each.get_closest_marker("soak")]
        config.hook.pytest_deselected(items=soaks)
        items[:] = [each for each in items if each not in soaks]


def pytest_collection_finish():
    """What has been imported lives to the end, so the collector need not keep looking at it."""
    gc.collect()
    gc.freeze()
    gc.set_threshold(20_000, 20, 50)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_protocol(item):
    """As at a real desk, no other thread may collect a widget. That holds once there are any."""
    if "qapp" in item.fixturenames:
        gc.disable()
    try:
        return (yield)
    finally:
        if not gc.isenabled():
            from desktop.toolkit.collector import collect_what_is_due

            collect_what_is_due()
