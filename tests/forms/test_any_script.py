"""Scripts that need shaping, with the PC's real fonts. Qt is the independent witness."""

from io import BytesIO

import pypdfium2
import pytest
from fontTools.ttLib import TTFont
from PIL import ImageChops, ImageFilter, ImageOps, ImageQt, ImageStat
from PySide6.QtGui import QFont, QImage, QPainter

from desktop.forms.authority import form_pdf
from desktop.forms.fonts import spare_fonts
from desktop.forms.fonts.shaping import as_seen, words_of
from desktop.forms.fonts.spare_fonts import font_for
from desktop.forms.fonts.typeface import paragraph
from desktop.forms.page import Sheet, pdf
from desktop.views.filed_forms import as_issued
from tests.support import ONE_WAY, action, pages_of, text_of, work

NAMES = {"Arabic": "عبدالله", "Hebrew": "שלומית", "Devanagari": "क्षितिज", "Thai": "สมศักดิ์"}


def font_or_skip(text):
    return font_for(text) or pytest.skip(f"This PC has no font for {text}")


def ink(picture):
    dark = ImageOps.invert(picture.convert("L"))
    return dark.crop(dark.getbbox()).resize((240, 80)).filter(ImageFilter.GaussianBlur(2))


def printed(text):
    page = pypdfium2.PdfDocument(pdf("", [Sheet([paragraph(text, 60)], "", False)]))[0]
    return ink(page.render(scale=2).to_pil().crop((0, 0, 1190, 500)))


def on_screen(text, family):
    image, font = QImage(1200, 400, QImage.Format.Format_RGB32), QFont(family)
    image.fill("white")
    font.setPixelSize(120)
    with QPainter(image) as painter:
        painter.setFont(font)
        painter.drawText(100, 240, text)
    return ink(ImageQt.fromqimage(image))


@pytest.mark.parametrize("script", NAMES)
def test_a_name_prints_as_it_is_drawn_on_screen(qapp, script):
    name = NAMES[script]
    right = on_screen(name, font_or_skip(name).font.face.get_name(1))

    def unlikeness(text):
        return ImageStat.Stat(ImageChops.difference(printed(text), right)).mean[0]

    assert unlikeness(name) < 6 < unlikeness(name[::-1])


@pytest.mark.parametrize(
    ("typed", "left_to_right"),
    [
        ("To אב גד now", "To|גד|אב|now"),
        ("אב 0491 570 110", "אב|0491|570|110"),
        ("אב, 4SA8", "אב|,|4|SA|8"),
        ("אב 12 גד", "גד|12|אב"),
        ("אב, גד", "אב|,|גד"),
    ],
)
def test_a_name_never_reorders_the_numbers_beside_it(typed, left_to_right):
    font_or_skip("אבגד")
    pieces = as_seen([piece for word in words_of(typed) for piece in word])
    assert "|".join(each.text for each in pieces if each.text != " ") == left_to_right


def test_a_long_instruction_runs_on_and_loses_nothing(desk):
    font_or_skip("ก")
    work(desk, ONE_WAY)
    told = "ก" * 900 + "\u0020word" * 200
    order = action("authorise A from=ALD with=ticket", instructions=told, caution=told)
    made = form_pdf(as_issued(desk, desk.actor.act(order).entry)[:1])
    assert (text_of(made).count("ก"), text_of(made).count("word")) == (1800, 400)
    assert len(pages_of(made)) > 1


def test_a_font_that_has_the_letters_but_cannot_join_them_is_warned_of(tmp_path, monkeypatch):
    name = NAMES["Devanagari"]
    font = TTFont(BytesIO(font_or_skip(name).font.face.blob.data))
    del font["GSUB"]
    font.save(tmp_path / "unjoined.ttf")
    monkeypatch.setattr(spare_fonts, "FOLDERS", (tmp_path,))
    assert "No font on this PC can print" in spare_fonts.unprintable(name)
    assert words_of(name)[0][0].text == "[U+0915]"


def test_a_word_too_long_for_its_box_is_made_smaller():
    assert paragraph("Llanfairpwllgwyngyll", 14).wrap(90, 100)[1] < 20


def test_a_long_word_is_made_smaller_whatever_else_is_beside_it():
    word = "Venkatanarasimharajuvaripeta"
    beside, narrow = (paragraph(f"{word} 李", 14).wrap(width, 1e6)[1] for width in (1e6, 130))
    assert (
        narrow < 2 * beside
    )  # Two lines of smaller type. Broken, it would need them at full size.
