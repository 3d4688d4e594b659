from datetime import timedelta
from io import BytesIO

import pypdfium2
import pytest
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen
from msgspec.structs import replace
from PIL import Image

from desktop.desk import other_entries
from desktop.desk.desk import Desk
from desktop.forms.authority import form_pdf
from desktop.forms.fonts import spare_fonts
from desktop.forms.handover import handover_pdf
from desktop.forms.reports import log_pdf
from desktop.record.store import Query
from desktop.rules.refusal import Refusal
from desktop.rules.state import FormKind
from desktop.shift.handover import report_now
from desktop.views.filed_forms import as_issued, as_it_stands, register
from desktop.views.reports.logs import period_log
from tests.support import (
    KEY_AT_DAR,
    ONE_WAY,
    PRACTICE,
    TERRITORY,
    TWO_WAY,
    action,
    go,
    pages_of,
    text_of,
    work,
)

WORKSITES = "; ".join(
    f"add-worksite name={n} km={km} speed=20"
    for n, km in (("Middle", 422), ("Far", 431.5), ("Near", 415))
)
ITEMS = {
    "introduction": (
        "ANRF 010; Line and limits; Reason; Assurances; Yes; NA; Authority to enter; "
        "Signaller at Aldgrove; Signaller at Barrack Creek; Authorised by"
    ),
    "notice": (
        "ANRF 008; Line and limits; secured out of use at; Last train; Level crossings; Block"
        " posts; WARNING signs; Worksites; Facing points; Signals to pass at STOP; Special "
        "instructions; End of the section; Issued to; Issued by"
    ),
    "ticket": ("ANRF 007; Issued to; From Aldgrove; To Barrack Creek; Issued by"),
    "worksite-warning": (
        "ANRF 011; Near, between Aldgrove and P420 415 km 20 km/h; Middle; Far; Handsignallers; "
        "Clearance sign; Issued to; Issued by"
    ),
    "apa": (
        "Train B; DAR 1; From Darrin; To Ellery; Reason; Assurances; Worksites; Half Pilot "
        "Key; Issued to; Issued by; Read back at"
    ),
    "caution-authority": (
        "Train C; From Darrin; To Ellery; Pilot Key seen; Last train clear at; Issued to; "
        "Issued by; Read back at; Fulfilled at"
    ),
    "restraint": ("Train C; Place Darrin; Reason; Issued at; Read back at; Lifted at, and by"),
    "conditions-warning": (
        "Train G; NEW: Speed restriction Slip, the yard gate 1 km 20 km/h; is no authority; "
        "You travel on the train staff; Pilotstaff’s own warning; Issued by; Read back at"
    ),
    "special-authority": (
        "Train S; From Carrow; To Barrack Creek; with no token; is lost; approved by Manager; "
        "Issued to; Issued by; Read back at"
    ),
    "special-train-notice": ("Darrin – Ellery; applies from; What crews must do"),
    "assistance": (
        "Train H; FEN 2; Enter at Fenwick Well; Come out at Fenwick Well; "
        "F, which stands between Ellery and I160, at 155 km; near, your path; I160; "
        "Issued to; Issued by; Read back at"
    ),
}


@pytest.fixture
def every_form(desk):
    work(desk, f"{ONE_WAY}; {WORKSITES}; authorise A from=ALD with=ticket")
    script = (
        f"fail-signal at=DAR; authorise B from=DAR with=apa; cancel B; train-gone B; {KEY_AT_DAR}"
    )
    work(desk, f"{script}; authorise C from=DAR with=ticket; restrain C; notify-crews", "DAR-ELL")
    failure = f"{go('F', 'ELL', 'signal')}; fail F km=155"
    work(desk, f"{failure}; authorise H from=FEN with=assist", "ELL-FEN")
    special = "authorise S from=CAR with=special approved_by=Manager"
    work(desk, f"lose item=half:CAR; {special}", "BRK-CAR")
    slip = "add-restriction name=Slip km=1 speed=20 landmark='the yard gate'"
    work(desk, f"{slip}; withdraw item=staff; authorise G from=STL with=staff", "STL-BFD")
    return {f.form.ref.kind: f for entry in desk.record.entries() for f in as_issued(desk, entry)}


@pytest.mark.parametrize("kind", FormKind)
def test_each_form_is_one_a4_page_with_its_items(every_form, kind):
    pdf = form_pdf([every_form[kind]])
    (page,) = pages_of(pdf)
    common = ["No. 1", "TRAINING, NOT AN AUTHORITY", "Signature", "not the official blank"]
    assert [item for item in [*ITEMS[kind].split("; "), *common] if item not in page] == []
    assert [round(side) for side in pypdfium2.PdfDocument(pdf)[0].get_size()] == [595, 842]
    assert not any(mark in page for mark in ("COPY", "FULFILLED", "CANCELLED"))


def test_worksites_are_in_the_order_of_travel_the_other_way_too(desk):
    script = f"{TWO_WAY}; send item=staff to=BRK; receive item=staff; {WORKSITES}"
    outcome = work(desk, f"{script}; authorise A from=BRK with=staff")
    assert [row[1] for row in outcome.forms[1].items[3].rows[1:]] == [
        "431.5 km",
        "422 km",
        "415 km",
    ]


def test_a_follower_s_notice_names_the_train_ahead_its_ticket_and_the_posts(desk):
    script = f"{TWO_WAY}; establish-post at=P420; {go('A', 'ALD', 'ticket')}; pass A at=P420"
    entry = work(desk, f"{script}; authorise B from=ALD with=ticket").entry
    notice, _ = pages_of(form_pdf(as_issued(desk, entry)))
    for words in ("A is STILL IN THE SECTION", "Travel on Ticket 2", "STOP at each block post"):
        assert words in notice


def test_a_caution_authority_names_its_signal(every_form):
    assert "Departure Signal only DAR 1" in text_of(
        form_pdf([every_form[FormKind.CAUTION_AUTHORITY]])
    )


def test_a_special_train_notice_is_cancelled_with_the_working(desk):
    entry = work(desk, f"{KEY_AT_DAR}; notify-crews; separate at=DAR", "DAR-ELL").entry
    assert "Special Train Notice 1 cancelled" in entry.text
    assert [each.fate for each in register(desk, Query(), 9)] == ["CANCELLED"]
    assert "Notice" not in work(desk, "join at=DAR; separate at=DAR", "DAR-ELL").entry.text


def test_a_live_form_has_no_training_mark(live):
    text = text_of(form_pdf(as_issued(live, work(live, ONE_WAY).entry)))
    assert "TRAINING" not in text and "Sam, Train Controller" in text


@pytest.mark.parametrize(
    "name", ["Ōtaki", "A <b> & Co", "&amp; <br/> </para>", "Ζωή Жук", "=1+1 \\n %s {x}"]
)
def test_any_name_prints_as_typed(desk, name):
    work(desk, ONE_WAY)
    entry = desk.actor.act(action("authorise A from=ALD with=ticket", driver=name)).entry
    other_entries.add_note(desk.actor, name)
    assert name in text_of(form_pdf(as_issued(desk, entry)))
    assert name in text_of(handover_pdf(report_now(desk)))
    assert name in text_of(log_pdf(desk.situation, period_log(desk, Query()), desk.clock()))


def install_font(path, letters):
    pen = TTGlyphPen(None)
    pen.moveTo((0, 0))
    pen.lineTo((400, 700))
    pen.lineTo((800, 0))
    pen.closePath()
    glyphs = dict.fromkeys([".notdef", *(f"u{ord(each):X}" for each in letters)], pen.glyph())
    font = FontBuilder(1000)
    font.setupGlyphOrder(list(glyphs))
    font.setupCharacterMap({ord(each): f"u{ord(each):X}" for each in letters})
    font.setupGlyf(glyphs)
    font.setupHorizontalMetrics(dict.fromkeys(glyphs, (900, 0)))
    font.setupHorizontalHeader()
    font.setupNameTable({"familyName": "Spare", "styleName": "Regular", "psName": "Spare"})
    font.setupPost()
    font.save(path)


def test_a_letter_that_our_font_lacks_is_borrowed_or_spelt_out_and_never_dropped(
    desk, tmp_path, monkeypatch
):
    (tmp_path / "DejaVuSans.ttf").write_bytes(b"Not a font at all")
    install_font(tmp_path / "msyh.ttc", "東")
    monkeypatch.setattr(spare_fonts, "FOLDERS", (tmp_path, tmp_path / "absent"))
    entry = work(desk, ONE_WAY.replace("Failure", "x東京y")).entry
    pdf = form_pdf(as_issued(desk, entry))
    assert "x東[U+4EAC]y" in text_of(pdf).replace(" ", "")
    assert pdf.count(b"/FontFile2") == pdf.count(b"/BaseFont") == 2
    assert "“京”" in spare_fonts.unprintable("x東京y") and not spare_fonts.unprintable("Zoë 東")


def test_long_text_wraps_inside_the_page_and_runs_on(desk):
    sites = "; ".join(
        f"add-worksite name=Site{n}{'w' * 150} km={413 + n / 3} speed=20" for n in range(45)
    )
    work(desk, f"{ONE_WAY}; {sites}")
    order = action(
        "authorise A from=ALD with=ticket", driver="W" * 1999, instructions="Mind. " * 333
    )
    pdf = form_pdf(as_issued(desk, desk.actor.act(order).entry))
    assert "Site44" in text_of(pdf) and text_of(pdf).count("Mind.") == 333
    for page in pypdfium2.PdfDocument(pdf):
        text = page.get_textpage()
        assert max(text.get_rect(index)[2] for index in range(text.count_rects())) < 560


@pytest.mark.parametrize(
    ("then", "mark"),
    [("", "COPY"), ("cancel A", "CANCELLED"), ("read-back A; depart A; arrive A", "FULFILLED")],
)
def test_a_reprint_is_marked(desk, then, mark):
    work(desk, f"{ONE_WAY}; authorise A from=ALD with=ticket; {then}")
    text = text_of(form_pdf([as_it_stands(desk, register(desk, Query(), 9)[0])], reprint=True))
    assert {each for each in ("COPY", "CANCELLED", "FULFILLED") if each in text} == {"COPY", mark}
    assert ("Read back at 23:46" in text) == (mark == "FULFILLED")


def test_a_corrected_item_stays_readable_with_who_corrected_it(desk):
    issue = work(desk, ONE_WAY)
    item = "Issued to the Signaller at Aldgrove"
    other_entries.correct(desk.actor, issue.entry.number, "The relief", issue.forms[0].ref, item)
    assert "Signaller on duty The relief (corrected by Practice controller" in text_of(
        form_pdf(as_issued(desk, issue.entry))
    )


def test_only_names_are_ever_corrected_on_any_form(desk, every_form):
    corrected = set()
    for filed in every_form.values():
        for item in filed.form.items:
            try:
                other_entries.correct(
                    desk.actor, filed.entry.number, "New", filed.form.ref, item.label
                )
                corrected.add(item.label.partition(" the Signaller")[0])
            except Refusal as refusal:
                assert refusal.rule == "G6"
    assert corrected == {"Issued to", "Issued by", "Authorised by", "Handsignallers"}


def test_a_notice_and_ticket_name_the_signaller_and_the_controller(every_form):
    for kind in ("notice", "ticket"):
        both = "Signaller at Aldgrove, on the authority of Practice controller, Train Controller"
        assert both in text_of(form_pdf([every_form[kind]]))


def test_a_form_says_when_it_was_really_made_out(desk, clock):
    work(desk, ONE_WAY)
    clock.now += timedelta(minutes=30)
    given = clock.now - timedelta(minutes=10)
    entry = desk.actor.act(action("authorise A from=ALD with=ticket"), happened=given).entry
    assert "00:14 AEDT, Tue 3 Mar 2026 (given by voice at 00:04)" in text_of(
        form_pdf(as_issued(desk, entry))
    )


def test_special_arrangements_under_pilot_staff_working_get_the_usual_papers(desk):
    script = f"{TWO_WAY}; {WORKSITES}; lose item=staff"
    outcome = work(desk, f"{script}; authorise A from=ALD with=special approved_by=Chief")
    notice, warning = pages_of(form_pdf(as_issued(desk, outcome.entry)))
    assert "special arrangements, approved by Chief" in notice and "Worksite Near" in warning


@pytest.mark.parametrize("whole", [True, False])
def test_the_logo_is_printed_unless_it_is_broken(record, clock, whole):
    Image.effect_noise((60, 40), 50).save(logo := BytesIO(), "PNG")
    network = replace(TERRITORY, operator="R & <R>", logo=logo.getvalue()[: None if whole else 200])
    desk = Desk.begin(record, network, clock)
    pdf = form_pdf(as_issued(desk, work(desk, ONE_WAY).entry))
    assert "R & <R>" in text_of(pdf)
    assert (b"/Subtype /Image" in pdf) == whole


@pytest.mark.parametrize("network", [TERRITORY, PRACTICE], ids=["drill", "practice"])
def test_a_quiet_shift_fits_one_page(record, clock, network):
    desk = Desk.begin(record, network, clock)
    for section, first, second in (("ALD-BRK", "ALD", "BRK"), ("DAR-ELL", "DAR", "ELL")):
        for train in (f"{first}{number}" for number in range(6)):
            there, back = (go(train, end, "signal") for end in (first, second))
            work(desk, f"{there}; arrive {train}; {back}; arrive {train}", section)
    work(desk, f"withdraw item=staff; {go('G', 'STL', 'staff')}; arrive G", "STL-BFD")
    work(desk, f"{go('G', 'BFD', 'staff')}; arrive G; replace item=staff", "STL-BFD")
    (page,) = pages_of(handover_pdf(report_now(desk)))
    assert "Nothing abnormal" in page and "ALD5, Aldgrove to Barrack Creek" in page
    assert f"Newest entry {desk.record.newest()}, hash {desk.situation.entry.hash}" in page


def test_a_busy_handover_puts_what_is_abnormal_first(desk):
    work(desk, f"{TWO_WAY}; establish-post at=P420 by=Handsignaller phone=555; {WORKSITES}")
    work(
        desk,
        f"{go('A', 'ALD', 'ticket')}; pass A at=P420; authorise B from=ALD with=staff; restrain B",
    )
    work(desk, "lose item=half:DAR; fail-signal at=ELL", "DAR-ELL")
    work(desk, "take-possession holder=Engineer", "STL-BFD")
    text = text_of(handover_pdf(report_now(desk)))
    in_order = [
        "The Darrin Half Pilot Key is lost",
        "A, Aldgrove to Barrack Creek on Ticket 1: beyond P420",
        "NOT YET READ BACK",
        "Two-way pilot staff working",
        "(Handsignaller, 555)",
        "The pilot staff is with B",
        "Middle, at 422 km",
        "Signal ELL 2 failed",
        "held by Engineer",
        "Restraint Authority 1",
        "What is standing where",
        "The territory",
        "The shift’s movements",
        "Train graph",
    ]
    places = [text.index(each) for each in in_order]
    assert places == sorted(places)


def test_a_vast_logo_is_printed_small(record, clock):
    Image.new("1", (13_000, 1300)).save(logo := BytesIO(), "PNG")
    desk = Desk.begin(record, replace(TERRITORY, logo=logo.getvalue()), clock)
    pdf = form_pdf(as_issued(desk, work(desk, ONE_WAY).entry))
    assert b"/Width 600" in pdf and b"/Height 60 " in pdf
