"""The screen can be read from a chair, and keeps still."""

from itertools import combinations
from math import dist

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QFontMetricsF
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QComboBox, QLineEdit, QMenu

from desktop.desk.desk import Desk
from desktop.diagram.palette import PALETTES, font
from desktop.railway.network import Network
from desktop.railway.numbers import abbreviated
from desktop.rules.signals import Aspect
from desktop.rules.wrong.annulment import NEVER_ANNULLED
from desktop.toolkit.prose import Option, Paragraph
from desktop.views.picture import symbols
from desktop.views.picture.marks import Ink, Label, Rect, as_text, on_fill
from desktop.views.picture.whole import trains_by_place
from desktop.workflows.common.questions import which_train
from desktop.workflows.consequence import is_plain_report
from desktop.workflows.offers import job_for, offers_in
from tests.diagram.test_layout import LONG, NETWORKS, line
from tests.support import ONE_WAY, PRACTICE, SALTMARSH, VALLEY, go, work

RAILWAYS = {"practice": PRACTICE, "valley": VALLEY, "saltmarsh": SALTMARSH}
FRENCH = [*LONG[:2], *(f"Village-de-Montagne-{n}" for n in range(20))]
LARGE = {
    "like an imported French line": Network("N", "UTC", (line("F", FRENCH, [2.5]),)),
    "100 places": NETWORKS["100 places"],
}


def sitting(seat, record, clock, network):
    section = next(iter(network.sections.values()))
    desk = Desk.begin(record, network, clock)
    work(desk, f"train-at 4SA8 at={section.ends[0]}", section.id)
    return seat(desk, section.id)


@pytest.mark.parametrize("name", [*RAILWAYS, *LARGE])
def test_places_trains_and_tokens_have_capitals_of_11_pixels(seat, record, clock, name):
    network = (RAILWAYS | LARGE)[name]
    screen = sitting(seat, record, clock, network).screen
    diagram = screen.diagram
    figures = [diagram.scene.figure(each) for each in diagram.scene.cells_in(Rect(0, 0, 1e6, 1e6))]
    names = {each.place.name for each in diagram.scene.schematic.stations}
    names |= {halt.name for section in network.sections.values() for halt in section.halts}
    names |= {site.label for each in network.sections.values() for site in each.detail.sidings}
    names |= {site.label for each in network.sections.values() for site in each.detail.block_posts}
    labels = [m for f in figures for m in f.marks if isinstance(m, Label) and m.text in names]
    labels += (m for f in figures for s in f.spots for m in s.marks if isinstance(m, Label))
    capital = QFontMetricsF(font(1000, bold=True)).capHeight() / 1000
    assert len(labels) > len(names)
    assert [each.text for each in labels if each.size * capital * diagram.scale < 11] == []
    assert diagram.shows_it_all == screen.overview.isHidden() == (name in RAILWAYS)


def test_a_large_railway_is_steered_by_its_overview_and_its_text_made_larger(seat, record, clock):
    controller = sitting(seat, record, clock, NETWORKS["100 places"])
    diagram, overview = controller.screen.diagram, controller.screen.overview
    corner = overview.rect().bottomRight() - QPoint(6, 6)
    (toast := controller.screen.toast).say("A long refusal. " * 9)
    assert not toast.geometry().intersects(overview.geometry())
    toast.hide()
    QTest.mouseClick(overview, Qt.MouseButton.LeftButton, pos=corner)
    schematic, usual = diagram.scene.schematic, diagram.scale
    assert diagram.visible_area().contains(schematic.width - 9, schematic.height - 9)
    controller.menu("View", "Larger text")
    assert diagram.scale == pytest.approx(usual * 1.25)
    controller.menu("View", "Fit")
    assert diagram.shows_it_all and overview.isHidden()


def test_alerts_do_not_move_the_diagram_and_none_is_lost(controller):
    diagram = controller.screen.diagram
    work(controller.desk, "train-at A at=ALD")
    controller.settle()
    before = diagram.mapToGlobal(diagram.to_view(0, 0)), diagram.scale
    for number, section in enumerate(controller.desk.situation.network.sections):
        work(controller.desk, f"report-unauthorised X{number}", section)
    controller.settle()
    assert (diagram.mapToGlobal(diagram.to_view(0, 0)), diagram.scale) == before
    assert [n for n in range(5) if f"X{n}" not in controller.banner] == []


@pytest.mark.parametrize("width", [960, 1150, 1366])
def test_the_top_strip_s_words_are_never_cut_through(controller, width):
    controller.window.resize(width, 600)
    controller.settle()
    duty = controller.screen.strip.duty
    assert duty.fontMetrics().horizontalAdvance(duty.text()) <= duty.width()
    assert duty.text().endswith("nothing here is an authority") == (width > 1000)


def test_the_clock_is_whole_when_its_font_arrives_after_its_words(controller):
    strip = controller.screen.strip
    strip.clock.setStyleSheet("font-size: 22px")
    strip.layout().activate()
    assert strip.clock.fontMetrics().horizontalAdvance(strip.clock.text()) < strip.clock.width()


def test_a_standing_train_keeps_its_road(controller):
    work(controller.desk, "train-at A at=BRK; train-at B at=BRK")
    controller.settle()
    road = controller.point("train", "B").y()
    for script in ("authorise B from=BRK with=signal", "train-gone A"):
        work(controller.desk, script)
        controller.settle()
        assert controller.point("train", "B").y() == road


def test_a_train_has_the_same_road_under_a_new_number_and_at_another_desk(desk):
    work(desk, "train-at A at=BRK; train-at B at=BRK; train-gone A; rename B to=C")
    for each in (desk, Desk(desk.record)):
        main, loop = trains_by_place(each.situation)["BRK"]
        assert (main, loop.id) == (None, "C")


def test_a_refusal_hides_no_running_train(seat, record, clock):
    controller = sitting(seat, record, clock, PRACTICE)
    work(controller.desk, go("A", "NOR", "signal"), "NOR-OYS")
    controller.settle()
    (toast := controller.screen.toast).offer("A long refusal. " * 12, "Done anyway", print)
    assert not toast.geometry().contains(controller.point("train", "A"))


def test_an_authorised_train_is_drawn_however_many_stand_there(controller):
    work(controller.desk, "; ".join(f"train-at A{n} at=ALD" for n in range(5)))
    controller.settle()
    work(controller.desk, "authorise A4 from=ALD with=signal")
    controller.settle()
    assert controller.screen.diagram.spot_at(controller.point("train", "A4")).element.id == "A4"


def test_the_first_condition_brings_its_tab(controller):
    work(controller.desk, "add-worksite name=W km=425 speed=20")
    controller.settle()
    controller.screen.refresh()
    controller.settle()
    tabs = controller.screen.record.tabs
    last = tabs.tabRect(tabs.count() - 1)
    assert last.width() > 40 and last.right() <= tabs.width()


def test_a_button_that_slides_under_the_pointer_is_not_pressed_by_a_second_click(controller):
    work(controller.desk, "train-at A at=ALD")
    controller.settle()
    controller.screen.open_train("A")
    controller.answer()
    button, entry = controller.wizard.confirm, controller.desk.situation.entry
    other = Option(button.parentWidget(), "An answer that was where the button is now")
    other.setGeometry(button.geometry())
    QApplication.setDoubleClickInterval(60_000)
    try:
        for each in (other, button):
            QTest.mouseClick(each, Qt.MouseButton.LeftButton, pos=QPoint(20, 10))
        controller.settle()
        assert controller.desk.situation.entry == entry
        QTest.mouseClick(button, Qt.MouseButton.LeftButton, pos=QPoint(40, 10))
    finally:
        QApplication.setDoubleClickInterval(0)
    controller.settle()
    assert [each.train for each in controller.current.movements] == ["A"]


def test_a_right_answer_that_a_catch_scrolls_under_the_pointer_is_not_pressed(seat, desk):
    work(desk, f"{ONE_WAY}; train-at A at=ALD; authorise A from=ALD with=ticket")
    controller = seat(desk, size=(1366, 500))
    controller.screen.open_train("A")
    controller.settle()
    options = {each.words: each for each in controller.wizard.form.in_hand.options.values()}
    wrong, right = options["A, Aldgrove to Carrow"], options["A, Aldgrove to Barrack Creek"]
    pointer = wrong.mapToGlobal(wrong.rect().center())
    QApplication.setDoubleClickInterval(60_000)
    try:
        for each in (wrong, right):
            each.move(each.pos() + pointer - each.mapToGlobal(each.rect().center()))
            QTest.mouseClick(each, Qt.MouseButton.LeftButton)
            controller.settle()
    finally:
        QApplication.setDoubleClickInterval(0)
    assert controller.wizard.call.in_hand.caught


def test_a_narrow_list_keeps_room_for_the_next_step(seat, desk):
    work(desk, "train-at A at=ALD")
    trains = seat(desk, size=(960, 520)).screen.trains
    assert trains.columnWidth(trains.rows.columnCount() - 1) >= 250


def test_long_advice_moves_no_answer(controller):
    work(controller.desk, f"{ONE_WAY}; train-at A at=ALD")
    controller.settle()
    controller.screen.open_train("A")
    advice, heights = controller.wizard.form.advice, set()
    for more in ("", "With the half-staff, a train waits for it to come back by road. " * 3):
        advice.say(Paragraph("Ticket: another follows.", bold=True), Paragraph(more, 13))
        heights.add(advice.heightForWidth(advice.width()))
        assert more.strip() in advice.text()
    assert len(heights) == 1


def test_the_phone_number_comes_back_when_there_is_room_again(controller):
    trains = controller.screen.trains
    trains.setColumnWidth(2, 330)
    controller.window.resize(1366, 760)
    controller.settle()
    assert trains.isColumnHidden(4)
    work(controller.desk, "train-at A at=ALD")
    controller.settle()
    assert not trains.isColumnHidden(4)


def test_a_train_that_has_been_let_past_a_post_is_next_to_pass_it(controller):
    opening = f"{ONE_WAY}; establish-post at=P420; {go('A', 'ALD', 'ticket')}"
    work(controller.desk, f"{opening}; proceed A at=P420")
    controller.settle()
    assert controller.screen.trains.step_for("A").label == "Record when A has passed P420"


def test_a_long_menu_is_grouped_and_has_no_bad_news_at_its_top(controller):
    work(controller.desk, f"{ONE_WAY}; {go('A', 'ALD', 'ticket')}")
    controller.settle()
    controller.screen.fill_with_offers(menu := QMenu())
    items = [each.text() for each in menu.actions() if each.text()]
    assert {"Train A", "A token", "The line"} <= {*items} and len(items) <= 15
    assert not any("lost" in each or "failed" in each for each in items)


def test_two_calls_about_one_train_have_different_names(controller):
    work(controller.desk, go("A", "ALD", "signal"))
    for item in ("A has arrived", "Restrain A"):
        controller.screen.fill_with_offers(menu := QMenu())
        controller.trigger(menu, item)
    side = controller.screen.side
    assert [side.tabText(n) for n in range(side.count())] == [
        "Section",
        "A",
        "A: Restraint Authority",
    ]


def test_a_train_dropped_on_a_siding_starts_from_where_it_stands(seat, desk):
    work(desk, "train-at A at=ELL", "DAR-ELL")
    (siding,) = desk.situation.network.sections["DAR-ELL"].sidings
    order = seat(desk, "DAR-ELL").drag(("train", "A"), ("place", siding)).wizard.page.action
    assert (order.origin, order.to) == ("ELL", siding)


def test_the_diagram_can_be_had_in_words_and_every_control_has_a_name(controller):
    work(controller.desk, f"{ONE_WAY}; {go('A', 'ALD', 'ticket')}; train-at B at=ALD")
    controller.settle()
    controller.screen.open_train("A")
    controller.menu("View", "in words")
    words = controller.dialog.words.toPlainText()
    assert words.startswith("Aldgrove – Barrack Creek") and "secured out of use" in words
    kinds = (QAbstractButton, QLineEdit, QComboBox)
    controls = [c for kind in kinds for c in controller.window.findChildren(kind) if c.isVisible()]
    nameless = (c for c in controls if not c.accessibleName())
    assert [c for c in nameless if not (isinstance(c, QAbstractButton) and c.text())] == []


def contrast(one, other):
    """As WCAG has it."""

    def luminance(colour):
        parts = (colour.redF(), colour.greenF(), colour.blueF())
        linear = (p / 12.92 if p <= 0.04045 else ((p + 0.055) / 1.055) ** 2.4 for p in parts)
        return sum(map(float.__mul__, linear, (0.2126, 0.7152, 0.0722)))

    dark, light = sorted(map(luminance, (one, other)))
    return (light + 0.05) / (dark + 0.05)


@pytest.mark.parametrize("theme", PALETTES)
def test_words_stand_out_from_whatever_they_are_on(theme):
    colours = PALETTES[theme]
    meaning = (Ink.OCCUPIED, Ink.AUTHORISED, Ink.SPECIAL, Ink.POSSESSION, Ink.PROCEED, Ink.METAL)
    pairs = [(as_text(ink), Ink.GROUND) for ink in (*meaning, Ink.TEXT, Ink.DIM)]
    pairs += [(on_fill(ink), ink) for ink in meaning]
    assert [each for each in pairs if contrast(*map(colours.get, each)) < 4.5] == []
    assert contrast(colours[Ink.TRACK], colours[Ink.GROUND]) >= 3


def test_a_signal_s_aspect_is_in_its_shape_and_not_only_in_red_or_green():
    def shape(aspect):
        marks = symbols.signal(0, 0, 1, aspect)
        return [[part for part in mark if not isinstance(part, Ink)] for mark in marks]

    for one, other in combinations(Aspect, 2):
        assert shape(one) != shape(other), (one, other)


@pytest.mark.parametrize("theme", PALETTES)
def test_occupied_and_authorised_track_differ_to_an_eye_that_lacks_red_or_green(theme):
    """Machado, Oliveira and Fernandes's matrices (2009), for protanopia and deuteranopia."""
    for matrix in (
        ((0.152, 1.053, -0.205), (0.115, 0.786, 0.099), (-0.004, -0.048, 1.052)),
        ((0.367, 0.861, -0.228), (0.280, 0.673, 0.047), (-0.012, 0.043, 0.969)),
    ):
        inks = (Ink.OCCUPIED, Ink.AUTHORISED, Ink.SPECIAL, Ink.TRACK)
        linear = [[part**2.2 for part in PALETTES[theme][ink].getRgbF()[:3]] for ink in inks]
        seen = [
            [max(sum(map(float.__mul__, row, colour)), 0) ** (1 / 2.2) for row in matrix]
            for colour in linear
        ]
        assert min(dist(*pair) for pair in combinations(seen, 2)) > 0.2


def test_whatever_has_the_keyboard_shows_it(controller):
    work(controller.desk, f"{ONE_WAY}; train-at A at=ALD")
    controller.settle()
    controller.screen.open_train("A")
    (window := controller.window).setUpdatesEnabled(True)
    window.activateWindow()
    controller.settle()
    seen, unmarked = [], []
    while window.focusNextChild() and (holder := QApplication.focusWidget()) not in seen:
        seen.append(holder)
        marked = holder.grab().toImage()
        holder.clearFocus()
        unmarked += [holder] if holder.grab().toImage() == marked else []
        holder.setFocus(Qt.FocusReason.TabFocusReason)
    assert len(seen) > 8 and unmarked == []


def test_a_wrong_answer_never_names_a_train_that_does_not_exist(desk):
    def answers():
        question = which_train(desk.situation.view("ALD-BRK"), "4SA8", "has gone")
        return [each.words for each in question.replies]

    work(desk, "train-at 4SA8 at=ALD")
    assert answers() == ["4SA8", "Some other train", "None yet"]
    work(desk, "train-at 4SA6 at=ELL", "DAR-ELL")
    assert answers() == ["4SA8", "4SA6", "None yet"]


def test_what_cannot_be_taken_back_is_never_recorded_by_one_click(desk):
    work(desk, f"{ONE_WAY}; {go('A', 'ALD', 'ticket')}; train-at B at=ALD")
    at_once = []
    for offer in offers_in(desk.situation, "ALD-BRK"):
        pages = offer.procedure.remaining(job_for(desk.situation, offer))
        at_once += pages[:1] if offer.bad_news else filter(is_plain_report, pages)
    assert at_once and not {page.action.do for page in at_once} & NEVER_ANNULLED.keys()


def test_the_last_answer_leaves_the_button_where_it_was(controller):
    work(controller.desk, f"{ONE_WAY}; train-at A at=ALD")
    controller.settle()
    controller.screen.open_train("A")
    controller.settle()
    button = controller.wizard.confirm
    before = button.mapTo(controller.window, QPoint())
    controller.answer()
    assert button.mapTo(controller.window, QPoint()) == before


def test_a_silence_takes_no_alert_s_place(controller):
    work(controller.desk, f"{go('A', 'ALD', 'signal')}; add-worksite name=W km=425 speed=20")
    controller.screen.bell.silence(15)
    controller.settle()
    assert "silenced" in controller.screen.banner.alerts[-1].text


@pytest.mark.parametrize(
    ("numbers", "short"),
    [
        ("4SA8,DINER1015", "4SA8,DIN…15"),
        ("SANTA SPECIAL 1,SANTA SPECIAL 2", "SS 1,SS 2"),
        ("STEAM 1,SANTA 1", "STE… 1,SAN… 1"),
        ("T1-0900,T1-1000", "…-0900,…-1000"),
        ("GALA1UP,GALA2UP", "…LA1UP,…LA2UP"),
    ],
)
def test_long_numbers_are_shortened_and_still_told_apart(numbers, short):
    numbers = numbers.split(",")
    assert [abbreviated(each, 6, numbers) for each in numbers] == short.split(",")


def test_the_editor_fits_a_small_screen(controller):
    controller.menu("File", "Edit the railway")
    assert controller.window.editor.minimumSizeHint().height() < 640


def test_no_answer_moves_while_an_arrival_is_answered(controller):
    work(controller.desk, f"{ONE_WAY}; {go('A', 'ALD', 'ticket')}")
    controller.settle()
    controller.screen.open_train("A")
    controller.settle()

    def places():
        shown = (each for each in controller.wizard.form.findChildren(Option) if each.isVisible())
        return {each.words: each.mapTo(controller.window, QPoint()) for each in shown}

    before = places()
    for words in ("A, with its tail marker", "Only its ticket"):
        controller.hear(words)
        assert places() == before
