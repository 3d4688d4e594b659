"""The planner in a process of its own, since Python's threads would share one processor.

Each end of the pipes trusts the other: they are one program, and nothing else can write to them.
"""

import os
import pickle
import signal
import subprocess
import sys
import threading
import traceback
from collections.abc import Callable
from contextlib import suppress
from datetime import datetime
from itertools import count
from queue import SimpleQueue
from time import monotonic
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

from desktop.desk.situation import Adoption, Situation
from desktop.desk.snapshots import freeze, unpack
from desktop.desk.timetabling import Timetables
from desktop.files.children import command_for
from desktop.railway.network import Network
from desktop.railway.timetable.timetable import Timetable
from desktop.record.entry import Entry

if TYPE_CHECKING:
    from desktop.planning.forecaster import Forecaster

T = TypeVar("T")

_HURRY = pickle.dumps(None)
_AN_AGE = 1e6
TIME_LIMIT = 30.0
"""Seconds for one answer. After that the planner is taken to be stuck, and is killed."""


class PlannerFailed(Exception):
    pass


class _Brief(NamedTuple):
    """The network and each timetable are sent only once."""

    frozen: bytes
    entry: Entry
    now: datetime
    network: Network | None
    timetables: dict[int, Timetable]


class _Request(NamedTuple):
    question: "Callable[[Forecaster], Any]"
    brief: _Brief | None
    leisurely: bool


class Worker:
    """One thread asks. Any may hurry it or close it."""

    def __init__(self, timetables: Timetables) -> None:
        self._timetables = timetables
        self._network: Network | None = None
        self._sent: set[Adoption] = set()
        self._briefed: tuple[str, datetime] | None = None
        self._writing = threading.Lock()
        self._process = subprocess.Popen(
            command_for(serve), stdin=subprocess.PIPE, stdout=subprocess.PIPE
        )

    def ask(
        self,
        question: "Callable[[Forecaster], T]",
        situation: Situation,
        now: datetime,
        *,
        until: threading.Event | None = None,
    ) -> T:
        """The question is pickled. To end a search early, set its `until` and then `hurry`."""
        assert self._process.stdout
        request = pickle.dumps(_Request(question, self._brief(situation, now), until is not None))
        watchdog = threading.Timer(TIME_LIMIT, self._process.kill)
        watchdog.daemon = True
        watchdog.start()
        try:
            self._write(request)
            if until and until.is_set():  # It was hurried before it could hear.
                self._write(_HURRY)
            answer: T | PlannerFailed = pickle.load(self._process.stdout)
        except (OSError, EOFError, ValueError, pickle.UnpicklingError):
            raise PlannerFailed("the planner has stopped, or ran out of time") from None
        finally:
            watchdog.cancel()
        if isinstance(answer, PlannerFailed):
            raise answer
        return answer

    def hurry(self) -> None:
        """It never waits for a request to be written: `ask` looks afterwards."""
        if not self._writing.locked():
            with suppress(OSError, ValueError):
                self._write(_HURRY)

    def close(self) -> None:
        self._process.kill()
        self._process.wait()
        for pipe in filter(None, (self._process.stdin, self._process.stdout)):
            with suppress(OSError):
                pipe.close()

    def _brief(self, situation: Situation, now: datetime) -> _Brief | None:
        now = now.replace(second=0, microsecond=0)
        if self._briefed == (situation.entry.hash, now):
            return None
        adopted = set(situation.ledger.timetables)
        timetables = {each.entry: self._timetables(each.entry) for each in adopted - self._sent}
        network = None if situation.network is self._network else situation.network
        self._network, self._sent = situation.network, adopted
        self._briefed = situation.entry.hash, now
        return _Brief(freeze(situation), situation.entry, now, network, timetables)

    def _write(self, data: bytes) -> None:
        assert self._process.stdin
        with self._writing:
            self._process.stdin.write(data)
            self._process.stdin.flush()


def serve() -> None:
    """The other end. It goes when its input ends, so it never outlives a desk that was killed."""
    from desktop.planning.forecaster import Forecaster  # A desk that is opening need not wait.

    requests: SimpleQueue[_Request] = SimpleQueue()
    hurried = threading.Event()
    threading.Thread(target=_listen, args=(requests, hurried), daemon=True).start()
    if sys.platform != "win32":
        os.nice(5)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    forecaster: Forecaster | None = None
    timetables: dict[int, Timetable] = {}
    ages = count(_AN_AGE, _AN_AGE)

    def stopwatch() -> float:
        """Once it is hurried, ages pass between one reading and the next."""
        return monotonic() + (next(ages) if leisurely and hurried.is_set() else 0)

    while True:
        question, brief, leisurely = requests.get()
        if not leisurely:
            hurried.clear()
        try:
            if brief:
                situation = _thawed(brief, forecaster)
                known = timetables | brief.timetables
                timetables = {each.entry: known[each.entry] for each in situation.ledger.timetables}
                forecaster = Forecaster(
                    situation, timetables.__getitem__, brief.now, forecaster, stopwatch
                )
            assert forecaster
            answer = pickle.dumps(question(forecaster))
        except Exception:
            answer = pickle.dumps(PlannerFailed(traceback.format_exc()))
        sys.stdout.buffer.write(answer)
        sys.stdout.buffer.flush()


def _thawed(brief: _Brief, last: "Forecaster | None") -> Situation:
    frozen, network = unpack(brief.frozen), brief.network or (last and last.situation.network)
    assert frozen and network
    return frozen.thaw(network, brief.entry)


def _listen(requests: SimpleQueue[_Request], hurried: threading.Event) -> None:
    try:
        while True:
            if request := pickle.load(sys.stdin.buffer):
                requests.put(request)
            else:
                hurried.set()
    finally:
        os._exit(0)
