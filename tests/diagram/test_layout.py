"""The schematic stays readable, measured with the real font."""

from itertools import accumulate, combinations, pairwise
from math import dist
from random import Random

import pytest
from msgspec.structs import replace
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QFontMetricsF, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from desktop.desk.situation import at_rest
from desktop.diagram.palette import font
from desktop.diagram.schematic_view import DETAIL_FROM, SchematicView, as_tooltip, selection_around
from desktop.railway.geometry.layout import lay_out
from desktop.railway.geometry.sizes import STATION
from desktop.railway.line import Line, Place
from desktop.railway.network import Network
from desktop.views.picture.marks import Label, Rect
from desktop.views.picture.tips import describe
from desktop.views.picture.whole import figures
from tests.support import ONE_WAY, PRACTICE, SALTMARSH, START, TERRITORY, TWO_WAY, VALLEY, go, work
from tests.wandering import wanderings

LONG = [
    "Fontpédrouse-St-Thomas-les-Bains",
    "Err",
    "WOOLLOOMOOLOO WEST WHARF",
    "Llanfairpwllgwyngyllgogerychwyrndrobwllllantysiliogogogoch",
]


def line(name, names, lengths, first=None, last=None):
    kms = accumulate((lengths[n % len(lengths)] for n in range(len(names) - 1)), initial=1234.567)
    places = [
        Place(f"{name}{n}", each, km) for n, (each, km) in enumerate(zip(names, kms, strict=True))
    ]
    for end, junction in ((0, first), (-1, last)):
        if junction:
            places[end] = Place(junction.id, junction.name, places[end].km)
    return Line(name, "pilot-key", tuple(places))


MAIN = line("M", LONG, [10])
TRUNK = line("T", [f"Town {n}" for n in range(30)], [9])
NETWORKS = {
    "practice": PRACTICE,
    "valley": VALLEY,
    "a second route": Network("N", "UTC", (MAIN, line("R", LONG, [7], *MAIN.places[1:3]))),
    "a ring": Network("N", "UTC", (MAIN, line("R", "ABC", [7], *MAIN.places[::-3]))),
    "22 long names": Network("N", "UTC", (line("J", (LONG * 6)[:22], [2.5]),)),
    "1 km beside 60": Network("N", "UTC", (line("K", ["A", "B", "C", "D"], [1, 60]),)),
    "three lines at a junction": Network(
        "N", "UTC", (MAIN, *(line(n, LONG[:3], [7], MAIN.places[1]) for n in "XY"))
    ),
    "60 short branches": Network(
        "N", "UTC", (TRUNK, *(line(f"B{n}x", "AB", [7], TRUNK.places[n % 30]) for n in range(60)))
    ),
    "15 branches at each station": Network(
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


def crossed_by_links(situation, schematic):
    marks = [mark for each in figures(situation, schematic, START) for mark in each.marks]
    obstacles = [(mark.text, inked(mark)) for mark in marks if isinstance(mark, Label)]
    obstacles += [
        (name, Rect(s.left + 1, s.y - 1, s.right - 1, s.y + 1))
        for name, s in schematic.spans.items()
    ]
    stations = [(s.place.id, Rect.around(s.x, s.y, STATION, 2)) for s in schematic.stations]
    return [
        (link.place, name)
        for link in schematic.links
        for name, area in near(link, obstacles + [s for s in stations if s[0] != link.place])
        if any(passes_through(area, *leg) for leg in pairwise(link.points))
    ]


def near(link, obstacles):
    xs, ys = zip(*link.points, strict=True)
    box = Rect(min(xs) - 1, min(ys) - 1, max(xs) + 1, max(ys) + 1)
    return [(name, area) for name, area in obstacles if box.overlaps(area)]


def passes_through(area, start, finish):
    enters, leaves = 0.0, 1.0
    for a, b, low, high in zip(start, finish, area[:2], area[2:], strict=True):
        if a != b:
            first, last = sorted(((low - a) / (b - a), (high - a) / (b - a)))
            enters, leaves = max(enters, first), min(leaves, last)
        elif not low < a < high:
            return False
    return enters < leaves


def unconnected(schematic):
    """Each end of a section that neither touches its station nor has a link from it."""
    stations = {each.place.id: each for each in schematic.stations}
    loose = []
    for span in schematic.spans.values():
        for end, x in zip(span.section.ends[:: span.way], (span.left, span.right), strict=True):
            own = stations[end]
            reached = [(own.left, own.y), (own.right, own.y)] + [
                link.points[-1]
                for link in schematic.links
                if link.place == end and dist(link.points[0], (own.x, own.y)) < 1
            ]
            if min(dist((x, span.y), each) for each in reached) > 1:
                loose.append((span.section.id, end))
    return loose


def assert_well_drawn(network):
    schematic, situation = lay_out(network), at_rest(network)
    assert schematic.spans.keys() == network.sections.keys()
    ends = {end for section in network.sections.values() for end in section.ends}
    assert sorted(each.place.id for each in schematic.stations) == sorted(ends)
    assert clashes(situation, schematic) == []
    marks = (mark for each in figures(situation, schematic, START) for mark in each.marks)
    assert set(map(network.name_of, ends)) <= {m.text for m in marks if isinstance(m, Label)}
    assert unconnected(schematic) == []
    assert crossed_by_links(situation, schematic) == []


def positions(*lines):
    return {s.place.id: (s.x, s.y) for s in lay_out(Network("N", "UTC", lines)).stations}


@pytest.mark.parametrize("name", NETWORKS)
def test_a_railway_is_one_clear_drawing_with_each_station_once(qapp, name):
    assert_well_drawn(NETWORKS[name])


@pytest.mark.parametrize("seed", range(20))
def test_so_is_any_tangle_of_branches_rings_and_second_routes(qapp, seed):
    random, lines = Random(seed), [line("A", LONG * 2, [3])]
    for name in "BCDEFG":
        names = random.choices(["Err", "Hay", LONG[0]], k=random.randint(3, 7))
        first, last = random.sample(sorted({p.id: p for e in lines for p in e.places}.items()), 2)
        new = line(name, names, [4], first[1], last[1] if random.random() < 0.3 else None)
        places = new.places[:: random.choice([1, -1])]
        side, flipped = random.choice(["", "", "above", "below"]), random.random() < 0.2
        lines.append(replace(new, places=places, side=side, flipped=flipped))
    random.shuffle(lines)
    assert_well_drawn(Network("N", "UTC", tuple(lines)))


@pytest.mark.parametrize("order", [1, -1], ids=["trunk first", "trunk last"])
def test_branches_leave_the_trunk_whichever_is_listed_first(order):
    at = positions(*NETWORKS["three lines at a junction"].lines[::order])
    assert at["M0"][1] == at["M1"][1] == at["M3"][1]
    assert len({at[each][1] for each in ("M1", "X1", "Y1")}) == 3


def test_a_small_railway_is_on_one_row():
    assert len({y for _, y in positions(MAIN).values()}) == 1


def test_a_line_can_be_flipped():
    at = positions(replace(MAIN, flipped=True))
    assert sorted(at, key=at.get) == ["M3", "M2", "M1", "M0"]


@pytest.mark.parametrize(("side", "way"), [("above", -1), ("below", 1)])
def test_a_branch_goes_on_the_side_chosen_for_it(side, way):
    at = positions(MAIN, replace(line("X", "AB", [7], MAIN.places[1]), side=side))
    assert (at["X1"][1] - at["M1"][1]) * way > 0


def test_a_line_breaks_where_it_is_told_to_and_each_row_is_named():
    broken = replace(MAIN, breaks=("M1",))
    at = positions(broken)
    assert at["M0"][1] == at["M1"][1] < at["M2"][1] == at["M3"][1]
    headings = lay_out(Network("N", "UTC", (broken,))).headings
    assert [(each.line.name, each.note) for each in headings] == [
        ("M", ""),
        ("M", "continued from Err"),
    ]


def test_the_shape_is_the_same_in_any_window(qtbot):
    shapes = []
    for size in ((700, 900), (1900, 400)):
        qtbot.addWidget(view := SchematicView())
        view.resize(*size)
        view.display(at_rest(NETWORKS["22 long names"]), START)
        shapes.append(view.scene.schematic)
    assert shapes[0] == shapes[1]


@pytest.mark.parametrize("section", ["ALD-BRK", "DAR-ELL", "ELL-FEN", "STL-BFD"])
def test_no_labels_overlap_however_the_section_is_worked(qapp, desk, section):
    work(desk, TWO_WAY)
    schematic = lay_out(TERRITORY, [TERRITORY.sections[section].line])
    for situation in wanderings(desk.situation, section, walks=2):
        assert clashes(situation, schematic) == [], situation.state.section(section)
        spots = [spot for figure in figures(situation, schematic, START) for spot in figure.spots]
        assert all(describe(situation, spot.element, START) for spot in spots)


@pytest.mark.parametrize("name", ["practice", "22 long names", "60 short branches", "100 places"])
def test_the_layout_fills_the_window(name):
    schematic = lay_out(NETWORKS[name])
    assert 1.5 < schematic.width / schematic.height < 2.4


@pytest.mark.parametrize("network", [VALLEY, SALTMARSH], ids=lambda each: each.name)
def test_a_long_low_railway_spreads_its_rows_on_a_screen_but_not_on_paper(network):
    screen, paper = lay_out(network), lay_out(network, widest=1380)
    assert (
        screen.width == paper.width
        and screen.width / screen.height < 3 < paper.width / paper.height
    )


@pytest.mark.parametrize("km", [419.9, 420, 429.5])
def test_a_worksite_does_not_cover_a_site_s_name(qapp, desk, km):
    work(desk, f"add-worksite name=W km={km} speed=20")
    drawn = list(figures(desk.situation, lay_out(TERRITORY), START))
    (sign,) = [s.rect for each in drawn for s in each.spots if s.element.kind == "condition"]
    labels = [m for each in drawn for m in each.marks if isinstance(m, Label)]
    names = [inked(each) for each in labels if each.text in ("P420", "P429")]
    assert len(names) == 2 and not any(map(sign.overlaps, names))


def test_a_failed_train_is_not_pushed_past_its_post_by_the_train_that_assists_it(qapp, desk):
    failed = f"{ONE_WAY}; establish-post at=P420; {go('WT28', 'ALD', 'ticket')}; fail WT28 km=418"
    work(desk, f"{failed}; {go('7AS2', 'ALD', 'assist')}")
    schematic = lay_out(TERRITORY)
    spots = (spot for each in figures(desk.situation, schematic, START) for spot in each.spots)
    at = {spot.element.id: spot.rect.centre[0] for spot in spots if spot.element.kind == "train"}
    assert at["7AS2"] < at["WT28"] < schematic.spans["ALD-BRK"].x_of("P420") - 15
    assert clashes(desk.situation, schematic) == []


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
    span = view.scene.schematic.spans["H97-H98"]
    assert all(view.visible_area().contains(x, span.y) for x in (span.left, span.right))


def test_a_tooltip_is_never_markup():
    assert "&lt;img src=x&gt;" in as_tooltip("<img src=x>")


@pytest.mark.parametrize("network", [TERRITORY, VALLEY, SALTMARSH], ids=lambda each: each.name)
def test_the_selection_box_cuts_through_no_label(qapp, desk, network):
    work(desk, ONE_WAY)
    schematic = lay_out(network)
    drawn = figures(desk.situation if network is TERRITORY else at_rest(network), schematic, START)
    labels = [mark for each in drawn for mark in each.marks if isinstance(mark, Label)]
    for box in map(selection_around, schematic.spans.values()):
        touching = (each for each in labels if each.rect.overlaps(box))
        assert [
            each.text
            for each in touching
            if not (box.contains(*each.rect[:2]) and box.contains(*each.rect[2:]))
        ] == []
