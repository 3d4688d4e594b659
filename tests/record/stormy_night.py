"""Three desks write while servers and links fail. Run it at length with `python -m`.

The seed fixes the order of the faults. Where each one falls depends on timing.
"""

import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing, suppress
from itertools import count
from random import Random

from desktop.desk.desk import Desk
from desktop.desk.other_entries import add_note
from desktop.record.errors import RecordUnavailable
from desktop.record.store import Record
from desktop.record.verify import verify
from tests.cluster import Pair, wait_until
from tests.relay import Relay
from tests.support import TERRITORY


class Writer:
    """A desk with a link of its own to each server, and all that it has acknowledged or shown."""

    def __init__(self, name, pair, database, closer):
        self.name, self.acknowledged, self.shown = name, [], []
        self.relays = {
            server: closer.enter_context(closing(Relay("", server.port)))
            for server in (pair.primary, pair.standby)
        }
        url = pair.url(database, ports=[each.port for each in self.relays.values()])
        record = closer.enter_context(Record(f"{url}&sslmode=disable", create=True))
        self.desk = Desk.begin(record, TERRITORY)
        self.desk.listeners.append(self.shown.append)

    def work(self, stop):
        for number in count():
            if stop.wait(0.02):
                return
            with suppress(RecordUnavailable):
                self.desk.refresh()
            with suppress(RecordUnavailable):
                self.acknowledged.append(add_note(self.desk.actor, f"{self.name} {number}"))


def restart(pair, relay):
    pair.primary.restart()


def fail_over(pair, relay):
    pair.fail_over()


def restart_without_the_standby_then_fail_over(pair, relay):
    pair.standby.crash()
    wait_until(pair.waiting_for_the_standby)
    pair.primary.restart()
    time.sleep(1)  # Long enough for a hasty desk to believe what it finds there.
    pair.fail_over()


def lose_a_request(pair, relay):
    relay.cut = "request"
    wait_until(lambda: not relay.cut)


def lose_a_reply(pair, relay):
    relay.cut = "reply"
    wait_until(lambda: not relay.cut)


def fall_silent(pair, relay):
    relay.fall_silent_in = b"INSERT INTO entries"
    wait_until(lambda: not relay.fall_silent_in)


FAULTS = (
    restart,
    fail_over,
    restart_without_the_standby_then_fail_over,
    lose_a_request,
    lose_a_reply,
    fall_silent,
)


def stormy_night(pair, seed, rounds):
    """Each round has every fault once. Gives the number of acknowledgements checked."""
    random, stop = Random(seed), threading.Event()
    database = pair.primary.new_database().rpartition("/")[2]
    with ExitStack() as closer:
        writers = [Writer(name, pair, database, closer) for name in "ABC"]
        with ThreadPoolExecutor() as background:
            working = [background.submit(each.work, stop) for each in writers]
            try:
                for _ in range(rounds):
                    for fault in random.sample(FAULTS, len(FAULTS)):
                        fault(pair, random.choice(writers).relays[pair.primary])
                        _await_everyone(writers, working)
            finally:
                stop.set()
        return _check(writers)


def _await_everyone(writers, working):
    for writer, thread in zip(writers, working, strict=True):
        _await_more(writer, thread, len(writer.acknowledged) + 3)


def _await_more(writer, thread, wanted):
    wait_until(lambda: len(writer.acknowledged) >= wanted or (thread.done() and thread.result()))


def _check(writers):
    record = writers[0].desk.record
    final = set(record.entries())
    assert verify(record).fault == ""
    assert len({entry.text for entry in final}) == len(final), "an entry was made twice"
    for writer in writers:
        assert set(writer.acknowledged) <= final
        assert not any(change.rewound for change in writer.shown)
        assert {entry for change in writer.shown for entry in change.entries} <= final
    return sum(len(writer.acknowledged) for writer in writers)


if __name__ == "__main__":
    servers, rounds = Pair(), int(sys.argv[1]) if sys.argv[1:] else 20
    try:
        checked = stormy_night(servers, seed=726, rounds=rounds)
    finally:
        servers.destroy()
    print(f"{rounds * len(FAULTS)} faults: all {checked:,} acknowledged entries are in the record.")
