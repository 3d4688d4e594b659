"""What is measured inside a window at 1920x1080."""

import gc
import os
import shutil
import time
from datetime import timedelta
from itertools import islice
from random import Random

from PySide6.QtCore import QEventLoop, QPoint, Qt
from PySide6.QtGui import QPainter, QPixmap
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from benchmarks.large import traffic
from benchmarks.measuring import drain, milliseconds, percentile, report, resident_mb, window_on
from desktop.desk.clock import SetClock
from desktop.desk.desk import Desk
from desktop.diagram.painting import paint
from desktop.diagram.schematic_view import DETAIL_FROM
from desktop.record.store import Query, Record
from desktop.views.picture.whole import figures
from desktop.views.reports.logs import period_log
from desktop.workflows.offers import next_steps
from tests.support import ONE_WAY, PRACTICE, START, work


def _small(folder, name):
    return Desk.begin(Record(folder / name, create=True), PRACTICE)


def _scratch_copy(large, folder):
    if not (copy := folder / "large.db").exists():
        shutil.copy(large, copy)
        os.sync()
    return Desk(Record(copy))


def _quiet_section(desk):
    busy = {view.layout.id for view in desk.situation.worked()}
    return next(each for each in desk.situation.network.sections.values() if each.id not in busy)


def _confirmations(screen, section, drain=drain):
    """Works trains through the real wizards, giving the click that records each page."""
    desk, side = screen.link.desk, screen.side
    screen.go_to(section.id)
    name = f"B{desk.situation.entry.number}"  # An earlier benchmark's train may still be there.
    while True:
        train = desk.situation.state.trains.get(name)
        if train is None or train.at == section.ends[1]:
            for wizard in side.wizards:
                side.close_wizard(wizard)
            if train:
                work(desk, f"train-gone {name}", section.id)
            work(desk, f"train-at {name} at={section.ends[0]}", section.id)
            drain(screen.link)
        if not side.wizards:
            offer = next(next_steps(desk.situation, desk.user, section.id))
            screen.begin(offer._replace(answers={**offer.answers, "train": name}))
        wizard = side.front
        if tokens := wizard.form.fields.get(f"handed_in:{name}"):
            tokens.options["nothing"].click()
        clicks = [
            q.options[w] for q in wizard.form.questions for w, r in q.replies.items() if not r.means
        ]
        # So quick a run is queried, and its arrival has to be confirmed.
        unasked = wizard.call.records_itself and wizard.page.key != "arrive"
        *earlier, last = clicks if unasked else [*clicks, wizard.confirm]
        for each in earlier:
            each.click()
        drain(screen.link)
        before = desk.situation.entry
        yield last
        assert desk.situation.entry != before and desk.situation.entry.kind != "refused"


def _confirm(screen, last_click):
    return milliseconds(lambda: (last_click.click(), drain(screen.link)))


def _timed_confirmations(window):
    """Milliseconds from each click until the diagram, and then until everything, is repainted."""
    screen, heard = window.desk_screen, []
    # This hears of an entry straight after the desk, which repaints the diagram at once.
    screen.link.changed.connect(lambda _: heard.append(time.perf_counter()))
    for last_click in _confirmations(screen, _quiet_section(screen.link.desk)):
        began = time.perf_counter()
        whole = _confirm(screen, last_click)
        yield (heard[-1] - began) * 1000, whole


def confirm(large, folder):
    windows = [window_on(_small(folder, "confirm.db")), window_on(_scratch_copy(large, folder))]
    # The two take turns, so that a slow spell of the machine falls on both.
    turns = list(islice(zip(*map(_timed_confirmations, windows), strict=True), 10, 1010))
    found = [zip(*times, strict=True) for times in zip(*turns, strict=True)]
    unchanged = percentile([milliseconds(windows[1].repaint) for _ in range(200)], 99)
    for window in windows:
        window.close()
    for what, small, large_ in zip(
        ("the diagram", "every panel and the next page"), *found, strict=True
    ):
        bundled, big = percentile(small, 99), percentile(large_, 99)
        figure = (
            f"p99 {big:.1f} ms, {big / bundled:.2f} times; median {percentile(large_, 50):.1f} ms"
        )
        report(
            f"confirm, to durable, to {what} repainted, large",
            figure,
            f"bundled p99 {bundled:.1f} ms; an unchanged window p99 {unchanged:.1f} ms",
            "16 ms; 1.5 times",
            big <= min(16, 1.5 * bundled),
        )


def form(_, folder):
    work(desk := _small(folder, "form.db"), ONE_WAY)
    window = window_on(desk)
    pages = islice(
        _confirmations(window.desk_screen, desk.situation.network.sections["ALD-BRK"]), 4 * 31
    )
    screen, times = window.desk_screen, []
    for page, last_click in enumerate(pages):
        _confirm(screen, last_click)
        if page % 4 == 0:
            times.append(_confirm(screen, screen.side.front.giving[None]))
    first, *later = times
    assert desk.situation.state.issued["ticket"] == 31 and window.desk_screen.printing.preview
    window.close()
    report(
        "a notice and ticket, from Print to preview",
        f"worst {max(later):.0f} ms; median {percentile(later, 50):.0f} ms",
        f"the first {first:.0f} ms",
        "100 ms",
        max(later) <= 100,
    )


def behind_a_printout(large, folder):
    window = window_on(desk := _scratch_copy(large, folder))
    screen, section = window.desk_screen, _quiet_section(desk)
    work(desk, ONE_WAY.replace("ALD", section.ends[0]).replace("BRK", section.ends[1]), section.id)
    screen.printing.log(lambda: period_log(desk, Query()))
    waits = []
    for last_click in _confirmations(screen, section, _await_entry):
        if not screen.jobs.isVisible():
            break
        waits.append(milliseconds(lambda c=last_click: (c.click(), _await_entry(screen.link))))
        QApplication.processEvents()
        time.sleep(0.3)
    window.close()
    report(
        "confirm to entry or ticket, during a 20,000-row printout",
        f"worst {max(waits):.0f} ms; median {percentile(waits, 50):.0f} ms",
        "",
        "1 s",
        max(waits) <= 1000,
    )


def _await_entry(link):
    QApplication.processEvents()
    while link.entering:
        QApplication.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)
    QApplication.processEvents()


def frames(large, _):
    window = window_on(Desk(Record(large)))
    view, link = window.desk_screen.diagram, window.desk_screen.link
    furthest, worst = view.scale, {}

    def frame(move, *arguments):
        return milliseconds(lambda: (move(*arguments), view.repaint()))

    for scale in (furthest, 0.2, 0.3, DETAIL_FROM - 0.01, DETAIL_FROM + 0.01, 0.6, 1, 2, 3.5):
        view.fit()
        view.zoom(scale / view.scale)
        times = {
            "pan": [frame(view.pan, QPoint(14, 6) * (1 if n // 25 % 2 else -1)) for n in range(100)]
        }
        times["zoom"] = [
            frame(view.zoom, 1.02 if n // 10 % 2 == 0 else 1 / 1.02) for n in range(100)
        ]
        if view.scale >= DETAIL_FROM:
            QTest.qWait(300)
            area = view.visible_area()
            spot = next(
                s for s in view.scene.spots_in(area) if s.marks and area.contains(*s.rect.centre)
            )
            QTest.mousePress(
                view, Qt.MouseButton.LeftButton, pos=(grip := view.to_view(*spot.rect.centre))
            )
            times["drag"] = [
                frame(QTest.mouseMove, view, grip + QPoint(8 + n, n // 2)) for n in range(100)
            ]
            QTest.mouseRelease(view, Qt.MouseButton.LeftButton, pos=grip)
            QTest.qWait(300)
        worst = {
            kind: max(worst.get(kind, 0), percentile(times.get(kind, [0]), 95))
            for kind in ("pan", "zoom", "drag")
        }
    report(
        "pan, zoom and drag, large, worst of nine zooms",
        "p95 " + ", ".join(f"{ms:.1f}" for ms in worst.values()) + " ms",
        "",
        "16 ms",
        max(worst.values()) <= 16,
    )

    view.fit()
    marks = [
        mark
        for each in figures(link.situation, view.scene.schematic, link.desk.clock())
        for mark in each.marks
    ]

    def every_detail():
        with QPainter(canvas := QPixmap(view.size())) as painter:
            painter.scale(view.scale, view.scale)
            paint(painter, marks, view.colours)
        return canvas

    ours, naive = (
        percentile([milliseconds(each) for _ in range(9)], 50)
        for each in (view.repaint, every_detail)
    )
    report(
        "a frame zoomed out, large",
        f"{ours:.1f} ms, {naive / ours:.0f} times faster",
        f"every detail {naive:.0f} ms",
        "4 times faster",
        naive >= 4 * ours,
    )
    window.close()


def looking_back(large, folder):
    found = {}
    for desk in (_busy_small(folder), Desk(Record(large))):
        window, random = window_on(desk), Random(1)
        screen, situation = window.desk_screen, desk.situation
        desk.clock = lambda situation=situation: situation.entry.entered_at

        def timed(work, *arguments, link=screen.link):
            return milliseconds(lambda: (work(*arguments), drain(link)))

        def search(wanted, screen=screen):
            screen.record.filter.query = lambda: wanted
            screen.record.reload()

        found.setdefault("search the record", []).append(
            max(timed(search, each) for each in _queries(situation))
        )
        screen.strip.replay.click()
        drain(screen.link)  # Or the first jump would be timed with the opening of replay.
        slider = screen.replay.slider
        found.setdefault("jump to an instant in replay", []).append(
            max(timed(slider.setValue, random.randint(0, slider.maximum())) for _ in range(40))
        )
        screen.strip.replay.click()
        screen.strip.views.setCurrentIndex(1)
        drain(screen.link)
        screen.graph.hours.setCurrentIndex(screen.graph.hours.findData(24))
        found.setdefault("a day’s train graph", []).append(
            max(timed(screen.graph.show_line, line.name) for line in situation.network.lines[:10])
        )
        window.close()
    for (what, (small, big)), target in zip(found.items(), (200, 200, 100), strict=True):
        figure, baseline = f"worst {big:.0f} ms", f"bundled {small:.0f} ms"
        report(f"{what}, large", figure, baseline, f"{target} ms", big <= target)


def _busy_small(folder):
    """Its entries are a minute apart, so that replay has somewhere to jump to."""
    clock = SetClock(START)
    desk = Desk.begin(Record(folder / "busy.db", create=True), PRACTICE, clock)
    for order in islice(traffic(desk.situation.network.sections["ALD-BRK"], Random(1)), 400):
        clock.now += timedelta(minutes=1)
        desk.actor.act(order)
    return desk


def _queries(situation):
    section = next(iter(situation.network.sections))
    middle = situation.ledger.opened + timedelta(days=20)
    return [
        *(
            Query(words=each)
            for each in ("arrived", "a", "auth", "signal failed place 3", "0X1T3", "zebra")
        ),
        Query(train="0X1T3"),
        Query(sections=(section,)),
        Query(author="Controller 2"),
        Query(kinds=("introduce",)),
        Query(since=middle, until=middle + timedelta(hours=8)),
        Query(since=middle),
        Query(until=middle),
        Query(words="ticket", sections=(section,)),
        Query(author="Controller 2", kinds=("introduce",)),
        Query(author="Controller 2", sections=(section,), since=middle),
    ]


def memory(_, folder):
    window = window_on(desk := _small(folder, "memory.db"))
    orders = traffic(desk.situation.network.sections["ALD-BRK"], Random(2))
    sizes = []
    for count in (10_000, 100_000):
        for done, order in enumerate(islice(orders, count)):
            desk.actor.act(order)
            if done % 20 == 0:
                drain(window.desk_screen.link)
        gc.collect()
        sizes.append(resident_mb())
    window.close()
    report(
        "memory after 100,000 more actions",
        f"{sizes[1]:.0f} MB",
        f"after the first 10,000, {sizes[0]:.0f} MB",
        "no growth (within 2%)",
        sizes[1] <= 1.02 * sizes[0],
    )
