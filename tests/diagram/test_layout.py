"""The schematic stays readable, measured with the real font."""

from itertools import accumulate, combinations
from random import Random

import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QFontMetricsF, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from desktop.desk.situation import at_rest
from desktop.diagram.palette import font
from desktop.diagram.schematic_view import DETAIL_FROM, SchematicView, as_tooltip, selection_around
from desktop.railway.geometry.layout import lay_out
from desktop.railway.geometry.schematic import STATION
from desktop.railway.network import Line, Network, Place
from desktop.views.picture.marks import Label, Rect
from desktop.views.picture.tips import describe
from desktop.views.picture.whole import figures
from tests.support import ONE_WAY, PRACTICE, START, TERRITORY, TWO_WAY, work
from tests.wandering import wanderings

LONG = [
    "Fontpédrouse-St-Thomas-les-Bains",
    "Err",
    "WOOLLOOMOOLOO WEST WHARF",
    "Llanfairpwllgwyngyllgogerychwyrndrobwllllantysiliogogogoch",
]


def line(name, names, lengths, first=None, book="pilot-key"):
    kms = accumulate((lengths[n % len(lengths)] for n in range(len(names) - 1)), initial=1234.567)
    places = [
        Place(f"{name}{n}", each, km) for n, (each, km) in enumerate(zip(names, kms, strict=True))
    ]
    return Line(
        name, book, tuple([Place(first.id, first.name, 0), *places[1:]] if first else places)
    )


MAIN = line("M", LONG, [10])
NETWORKS = {
    "practice": PRACTICE,
    "22 long names": Network("N", "UTC", (line("J", (LONG * 6)[:22], [2.5]),)),
    "1 km beside 60": Network("N", "UTC", (line("K", ["A", "B", "C", "D"], [1, 60]),)),
    "three lines at a junction": Network(
        "N", "UTC", (MAIN, *(line(n, LONG[:3], [7], MAIN.places[1]) for n in "XY"))
    ),
    "60 short branches": Network(
        "N", "UTC", (MAIN, *(line(f"B{n}x", "AB", [7], MAIN.places[n % 4]) for n in range(60)))
    ),
    "100 places": Network("N", "UTC", (line("H", [f"Place number {n}" for n in range(100)], [5]),)),
}


def inked(label):
    width = QFontMetricsF(font(48, bold=label.bold)).horizontalAdvance(label.text) * label.size / 48
    return Rect.around(label.x + width * (0.5 - label.anchor), label.y, width, label.size)


def clashes(situation, schematic):
    labels = [
        (m.text, inked(m))
        for f in figures(situation, schematic, START)
        for m in f.marks
        if isinstance(m, Label)
    ]
    outside = [
        text
        for text, r in labels
        if min(r) < 0 or r.right > schematic.width or r.bottom > schematic.height
    ]
    return outside + [
        (a, b) for (a, one), (b, other) in combinations(labels, 2) if one.overlaps(other)
    ]


@pytest.mark.parametrize("aspect", [1.2, 1.9, 3.0])
@pytest.mark.parametrize("name", NETWORKS)
def test_no_labels_overlap(qapp, name, aspect):
    schematic = lay_out(NETWORKS[name], aspect)
    assert schematic.spans.keys() == NETWORKS[name].sections.keys()
    assert clashes(at_rest(NETWORKS[name]), schematic) == []


@pytest.mark.parametrize("order", [1, -1], ids=["trunk first", "trunk last"])
def test_three_lines_meet_at_one_station(order):
    lines = NETWORKS["three lines at a junction"].lines[::order]
    schematic = lay_out(Network("N", "UTC", lines))
    one, other = schematic.forks
    assert one.junction == other.junction and one.junction in schematic.stations
    assert (one.junction.place.id, one.junction.line) == ("M1", "M")


@pytest.mark.parametrize("seed", range(25))
def test_the_track_to_a_branch_crosses_nothing(qapp, seed):
    random, lines = Random(seed), [line("A", LONG * 2, [3])]
    for name in "BCDEFG":
        names = random.choices(["Err", "Hay", LONG[0]], k=random.randint(2, 6))
        lines.append(line(name, names, [4], random.choice(random.choice(lines).places)))
    random.shuffle(lines)
    situation = at_rest(network := Network("N", "UTC", tuple(lines)))
    schematic = lay_out(network, random.uniform(1, 3))
    assert schematic.spans.keys() == network.sections.keys() and schematic.forks
    assert clashes(situation, schematic) == []
    marks = [mark for each in figures(situation, schematic, START) for mark in each.marks]
    obstacles = [inked(mark) for mark in marks if isinstance(mark, Label)]
    obstacles += [Rect(s.left, s.y - 1, s.right, s.y + 1) for s in schematic.spans.values()]
    obstacles += [Rect.around(each.x, each.y, STATION, 2) for each in schematic.stations]
    for junction, y in schematic.forks:
        down = Rect(junction.x - 20, junction.y + 21, junction.x + 14, y + 1)
        assert not any(map(down.overlaps, obstacles))


@pytest.mark.parametrize("section", ["ALD-BRK", "DAR-ELL", "ELL-FEN", "STL-BFD"])
def test_no_labels_overlap_however_the_section_is_worked(qapp, desk, section):
    work(desk, TWO_WAY)
    schematic = lay_out(TERRITORY, 1.0, [TERRITORY.sections[section].line])
    for situation in wanderings(desk.situation, section, walks=5):
        assert clashes(situation, schematic) == [], situation.state.section(section)
        spots = [spot for figure in figures(situation, schematic, START) for spot in figure.spots]
        assert all(describe(situation, spot.element, START) for spot in spots)


@pytest.mark.parametrize("name", ["practice", "22 long names", "60 short branches", "100 places"])
def test_the_layout_fills_the_window(name):
    schematic = lay_out(NETWORKS[name], 1.9)
    assert 1.5 < schematic.width / schematic.height < 2.4


@pytest.mark.parametrize("km", [419.9, 420, 429.5])
def test_a_worksite_does_not_cover_a_site_s_name(qapp, desk, km):
    work(desk, f"add-worksite name=W km={km} speed=20")
    drawn = list(figures(desk.situation, lay_out(TERRITORY), START))
    (sign,) = [s.rect for each in drawn for s in each.spots if s.element.kind == "worksite"]
    labels = [m for each in drawn for m in each.marks if isinstance(m, Label)]
    names = [inked(each) for each in labels if each.text in ("P420", "P429")]
    assert len(names) == 2 and not any(map(sign.overlaps, names))


def test_zoom_pan_fit_and_reveal(qtbot):
    qtbot.addWidget(view := SchematicView())
    view.resize(900, 480)
    view.show()
    view.display(at_rest(NETWORKS["100 places"]), START)
    fitted, pointer = (view.scale, view.origin), QPointF(300, 200)
    assert view.scale < DETAIL_FROM

    under = view.to_scene(pointer)
    wheel = QWheelEvent(
        pointer,
        pointer,
        QPoint(),
        QPoint(0, 600),
        Qt.MouseButton.NoButton,
        Qt.KeyboardModifier.NoModifier,
        Qt.ScrollPhase.NoScrollPhase,
        False,
    )
    QApplication.sendEvent(view, wheel)
    assert view.scale > 2 * fitted[0]
    assert view.to_scene(pointer) == pytest.approx(under, abs=2)

    before = view.origin
    QTest.mousePress(view, Qt.MouseButton.LeftButton, pos=QPoint(300, 200))
    QTest.mouseMove(view, QPoint(250, 180))
    QTest.mouseRelease(view, Qt.MouseButton.LeftButton, pos=QPoint(250, 180))
    assert view.origin == before - QPoint(50, 20)

    view.fit()
    assert (view.scale, view.origin) == fitted
    view.reveal("H97-H98")
    assert view.spot_at(view.rect().center()).element.section == "H97-H98"


def test_a_tooltip_is_never_markup():
    assert "&lt;img src=x&gt;" in as_tooltip("<img src=x>")


def test_the_selection_box_cuts_through_no_label(qapp, desk):
    work(desk, ONE_WAY)
    schematic = lay_out(TERRITORY)
    drawn = figures(desk.situation, schematic, desk.clock())
    labels = [mark for each in drawn for mark in each.marks if isinstance(mark, Label)]
    for box in map(selection_around, schematic.spans.values()):
        touching = (each for each in labels if each.rect.overlaps(box))
        assert [
            each.text
            for each in touching
            if not (box.contains(*each.rect[:2]) and box.contains(*each.rect[2:]))
        ] == []
