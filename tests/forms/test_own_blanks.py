"""The railway's own blanks, and pads of empty forms."""

import re
from io import BytesIO

import pypdfium2
import pytest
from msgspec.structs import replace
from PIL import ExifTags, Image
from reportlab.pdfgen.canvas import Canvas

from desktop.desk import other_entries
from desktop.desk.desk import Desk
from desktop.desk.own_blank import Area, OwnBlank, Slot
from desktop.desk.papers.items import GAP
from desktop.desk.papers.specimens import specimens
from desktop.desk.papers.writing import pad_wording
from desktop.desk.stationery import adopt_blank
from desktop.files.reading import BadInput
from desktop.forms.authority import form_pdf
from desktop.forms.own_blanks import loading
from desktop.forms.own_blanks.filling import alignment_pdf, on_own_blank
from desktop.forms.own_blanks.loading import load_blank
from desktop.forms.pads import pads_pdf
from desktop.forms.page import pdf as bound
from desktop.rules.refusal import Refusal
from desktop.views.filed_forms import FiledForm, as_issued, as_it_stands
from desktop.workflows.dictation import dictation
from tests.forms.official import BOXES, HEIGHT, WIDTH, area_of, official_ticket
from tests.support import ONE_WAY, PRACTICE, TERRITORY, VALLEY, action, pages_of, text_of, work

TICKET = next(each for each in specimens(TERRITORY) if each.key == "half-staff/ticket")


@pytest.fixture(scope="module")
def loaded(tmp_path_factory):
    file = tmp_path_factory.mktemp("blank") / "ticket.pdf"
    file.write_bytes(official_ticket(fillable=True, script="app.alert('RUNS')"))
    assert b"RUNS" in file.read_bytes()
    return load_blank(file)


@pytest.fixture
def blank(loaded):
    return OwnBlank("Form T.7", loaded.pages, tuple(Slot(item, area_of(item)) for item in BOXES))


def ticket(desk, blank, **more):
    adopt_blank(desk.actor, TICKET, blank)
    work(desk, ONE_WAY)
    return as_issued(
        desk, desk.actor.act(action("authorise 4SA8 from=ALD with=ticket", **more)).entry
    )[1]


def words_in(pdf, area):
    text = pypdfium2.PdfDocument(pdf)[0].get_textpage()
    foot = HEIGHT - area.top - area.height
    return " ".join(
        text.get_text_bounded(area.left, foot, area.left + area.width, foot + area.height).split()
    )


def test_a_fillable_pdf_offers_its_fields_and_keeps_nothing_but_a_picture(loaded):
    assert [each.name for each in loaded.fields][:3] == ["FORM_NUMBER", "TRAIN", "ISSUED_TO"]
    found, drawn = loaded.fields[1].area, area_of("Train")
    assert (found.left, found.top, found.width) == pytest.approx(
        (drawn.left, drawn.top, drawn.width), abs=0.3
    )
    assert Image.open(BytesIO(loaded.pages[0].jpeg)).format == "JPEG"


def test_each_item_is_printed_in_its_box_and_nothing_runs(desk, blank):
    pdf = form_pdf([ticket(desk, blank)])
    said = {item: words_in(pdf, area_of(item)) for item in BOXES}
    assert [said[each] for each in ("Form number", "Train", "From", "To")] == [
        "1",
        "4SA8",
        "Aldgrove",
        "Barrack Creek",
    ]
    assert "TRAINING, NOT AN AUTHORITY" in text_of(pdf)
    assert blank.pages[0].jpeg in pdf and b"JavaScript" not in pdf
    assert pypdfium2.PdfDocument(pdf)[0].get_size() == pytest.approx((WIDTH, HEIGHT))


def test_on_stock_only_the_words_are_printed_and_they_can_be_moved(desk, blank):
    filed = ticket(desk, replace(blank, preprinted=True))
    pdf = form_pdf([filed], on_stock=(0, 25.4))
    assert blank.pages[0].jpeg not in pdf and blank.pages[0].jpeg in form_pdf([filed], reprint=True)
    assert words_in(pdf, replace(area_of("Train"), top=140 + 72)) == "4SA8"
    assert "ALIGNMENT PAGE" in text_of(alignment_pdf(blank, (0, 0)))


def test_what_does_not_fit_goes_whole_to_a_continuation_sheet(desk, blank):
    name = " ".join(f"Name{each}" for each in range(150))
    pdf = form_pdf([ticket(desk, blank, driver=name)])
    assert words_in(pdf, area_of("Issued to")) == "See continuation sheet"
    assert name in pages_of(pdf)[1] and "HAS A CONTINUATION SHEET" in pages_of(pdf)[0]


def test_an_item_that_is_newer_than_the_blank_goes_to_a_continuation_sheet(desk, blank):
    filed = ticket(desk, blank)
    older = replace(blank, slots=tuple(each for each in blank.slots if each.item != "To"))
    front, continuation = pages_of(bound("Ticket", on_own_blank(filed, older, copy=False)))
    assert "HAS A CONTINUATION SHEET" in front and "To Barrack Creek" in continuation


def test_a_reprint_keeps_the_blank_that_it_was_issued_on(desk, blank):
    filed = ticket(desk, blank)
    adopt_blank(desk.actor, TICKET, None)
    later = work(desk, "cancel 4SA8; authorise 4SA8 from=ALD with=ticket").entry
    again = Desk(desk.record)
    reprint = form_pdf([as_it_stands(again, filed)], reprint=True)
    assert blank.pages[0].jpeg in reprint and "CANCELLED" in text_of(reprint)
    assert (filed.form.title, as_issued(again, later)[1].blank) == ("Form T.7", None)


def test_a_blank_with_no_place_for_what_a_driver_needs_is_refused(desk, blank):
    with pytest.raises(Refusal, match="no place for “To”"):
        adopt_blank(
            desk.actor,
            TICKET,
            replace(blank, slots=tuple(s for s in blank.slots if s.item != "To")),
        )
    assert desk.situation.ledger.blanks == {}


def test_only_a_supervisor_changes_a_blank(live, blank):
    live.user = "Cory"
    with pytest.raises(Refusal, match="not a supervisor"):
        adopt_blank(live.actor, TICKET, blank)


def test_a_name_is_corrected_on_the_whole_set(desk, blank):
    filed = ticket(desk, blank, driver="Smyth")
    other_entries.correct(desk.actor, filed.entry.number, "Smith", filed.form.ref, "Issued to")
    pages = pages_of(form_pdf([as_it_stands(desk, each) for each in as_issued(desk, filed.entry)]))
    assert "Smith (corrected by" in pages[0] and "Smith (corrected by" in " ".join(pages[1:])


def scan(kind, size=(1165, 1654), mode="RGB", **options):
    Image.new(mode, size).save(made := BytesIO(), kind, **options)
    return made.getvalue()


@pytest.mark.parametrize(
    ("data", "size"),
    [
        (scan("TIFF", mode="1", dpi=(200, 200)), (419.4, 595.4)),
        (scan("PNG", (700, 990), "RGBA"), (595.3, 841.9)),
    ],
    ids=["scanner", "camera"],
)
def test_a_scan_is_given_its_true_size(tmp_path, data, size):
    (file := tmp_path / "scan").write_bytes(data)
    (page,) = load_blank(file).pages
    assert (page.width, page.height) == pytest.approx(size, abs=0.5)


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"Dear Sir", "is not a whole PDF"),
        (official_ticket()[:600], "is damaged"),
        (scan("PNG", (10_000, 9000), "1"), "80 million pixels"),
        (scan("JPEG", (100, 100), dpi=(300, 300)), "50 mm across"),
    ],
    ids=["text", "cut short", "vast", "tiny"],
)
def test_a_bad_file_is_refused_with_its_cause(tmp_path, data, cause):
    (file := tmp_path / "blank").write_bytes(data)
    with pytest.raises(BadInput, match=cause):
        load_blank(file)


def test_a_file_that_takes_too_long_is_given_up(tmp_path, monkeypatch):
    monkeypatch.setattr(loading, "SECONDS", 0.01)
    (file := tmp_path / "slow.pdf").write_bytes(official_ticket())
    with pytest.raises(BadInput, match="seconds to draw"):
        load_blank(file)


@pytest.mark.parametrize("network", [PRACTICE, VALLEY], ids=lambda each: each.name)
def test_a_pad_is_numbered_as_the_form_is_dictated(desk, network):
    forms = [each.form for each in specimens(network)]
    pages = pages_of(pads_pdf(network, [(each, None) for each in forms], ["ALD-07"]))
    assert len(pages) == len(forms) == (11 if network is PRACTICE else 4)
    for form, page in zip(forms, pages, strict=True):
        assert "ALD-07" in page and not {"Eastfield", "1A23", "Culvert"} & set(page.split())
        script = {
            each.heading: each.say for each in dictation(FiledForm(form, desk.situation.entry))
        }
        for heading in list(script)[2:]:
            assert heading.removeprefix("Item ").replace(", ", ". ", 1) in page
        # The wording that a pad already has is the wording that is issued.
        for name, wording in pad_wording(form).items():
            (say,) = (say for heading, say in script.items() if heading.endswith(f", {name}"))
            if name == "Assurances":
                pattern = re.escape(wording).replace(GAP, ".+").replace("\\\n", ", (Yes|NA)\n")
                assert re.match(pattern, say)
            else:
                assert say.startswith(("In the gaps", "That is printed"))


def test_a_stamp_on_a_blank_is_kept(tmp_path):
    page = Canvas(str(file := tmp_path / "stamped.pdf"))
    page.highlightAnnotation("", (100, 100, 500, 700), Color=[0, 0, 0])
    page.showPage()
    page.save()
    picture = Image.open(BytesIO(load_blank(file).pages[0].jpeg)).convert("L")
    assert picture.getpixel((picture.width // 2, picture.height // 2)) < 128


def test_a_camera_s_dpi_is_not_the_size_of_the_paper(tmp_path):
    exif = Image.Exif()
    exif[ExifTags.IFD.Exif] = {ExifTags.Base.FocalLength: 4.2}
    Image.new("L", (1400, 1980), "white").save(
        file := tmp_path / "a.jpg", dpi=(300, 300), exif=exif
    )
    [page] = load_blank(file).pages
    assert (page.width, page.height) == pytest.approx((595, 842), abs=1)


def test_a_long_word_with_accents_is_made_smaller_and_not_broken(desk, blank):
    word, narrow = "MÜLLERLÜDENSCHEID", replace(area_of("Train"), width=105, height=60)
    slots = tuple(replace(s, area=narrow) if s.area == area_of("Train") else s for s in blank.slots)
    adopt_blank(desk.actor, TICKET, replace(blank, slots=slots))
    issued = as_issued(desk, work(desk, f"{ONE_WAY}; authorise {word} from=ALD with=ticket").entry)
    assert word in words_in(form_pdf(issued[1:]), narrow)


def test_the_date_and_the_time_can_have_boxes_of_their_own(desk, blank):
    date, time = (Area(0, left, 490, 150, 30) for left in (30, 200))
    slots = (*blank.slots, Slot("Date of issue", date), Slot("Time of issue", time))
    pdf = form_pdf([ticket(desk, replace(blank, slots=slots))])
    assert (words_in(pdf, date), words_in(pdf, time)) == ("Mon 2 Mar 2026", "23:44")
