"""The large record: 500 sections and a million entries, made by the real rules and then kept."""

from datetime import UTC, datetime, timedelta
from itertools import cycle, islice
from pathlib import Path
from random import Random
from tempfile import gettempdir

from desktop.desk.body import body_of
from desktop.desk.clock import SetClock
from desktop.desk.desk import SNAPSHOT_EVERY, Desk, as_entry
from desktop.desk.drafting import draft_action
from desktop.desk.situation import advance
from desktop.desk.snapshots import freeze
from desktop.railway.line import Line, Place
from desktop.railway.network import Network
from desktop.record.store import Record
from tests.support import action, go, lines_of

ENTRIES = 1_000_000
PACE = timedelta(seconds=4)
"""About 43 entries a section a day."""

_SIGNALLED = f"{go('{t}', '{a}', 'signal')}; arrive {{t}}; train-gone {{t}}"
_FAILURE = f"""fail-signal at={{a}}; withdraw at={{a}}; withdraw at={{b}}; secure at={{b}}
    introduce from={{a}} reason='Signal failure'; {go("{t}", "{a}", "ticket")}; arrive {{t}}
    train-gone {{t}}; repair-signal at={{a}}; end-working; replace at={{a}}; replace at={{b}}
    test-signals at={{a}}; test-signals at={{b}}"""


def network():
    def places(line):
        return tuple(Place(f"L{line}P{n}", f"Place {line}-{n}", 12.5 * n) for n in range(21))

    return Network(
        "Large",
        "Australia/Sydney",
        tuple(Line(f"Line {n}", "half-staff", places(n)) for n in range(25)),
    )


def traffic(section, random):
    """One section's actions, for ever. One train in twenty meets a signal failure."""
    for trip in cycle(range(10)):
        first, second = random.sample(section.ends, 2)
        script = _FAILURE if random.random() < 0.05 else _SIGNALLED
        train = f"{section.ends[0].replace('L', '').replace('P', 'X')}T{trip}"
        for line in lines_of(script.format(t=train, a=first, b=second)):
            yield action(line, section.id)


def large_record():
    path = Path(gettempdir()) / "pilotstaff-benchmarks" / "large.db"
    if not path.exists():
        print(f"Making {path}, once; it takes a few minutes.", flush=True)
        part = path.with_suffix(".part")
        for stale in path.parent.glob("large.part*"):
            stale.unlink()
        with Record(part, create=True) as record:
            _fill(record)
        part.rename(path)
    return path


def warm(path):
    """Read it through, so that the figures are the program's and not the disk's."""
    with path.open("rb") as file:
        while file.read(1 << 24):
            pass


def _fill(record):
    random, now = Random(500), datetime.now(UTC) - ENTRIES * PACE
    situation = Desk.begin(record, network(), SetClock(now)).situation
    sections = [traffic(each, random) for each in situation.network.sections.values()]
    orders = (next(random.choice(sections)) for _ in range(ENTRIES - 1))
    while batch := list(islice(orders, SNAPSHOT_EVERY - situation.entry.number % SNAPSHOT_EVERY)):
        entries = []
        for order in batch:
            now, last = now + PACE, situation.entry
            author = f"Controller {last.number // 7200 % 6}"
            entries.append(
                as_entry(
                    draft_action(situation, author, order, (), (), now),
                    last.number + 1,
                    now,
                    author,
                ).chained_to(last.hash)
            )
            situation = advance(situation, entries[-1], body_of(entries[-1]))
        with record.writing() as writer:
            writer.append(entries)
            writer.keep_snapshot(situation.entry, freeze(situation))
