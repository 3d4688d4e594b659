"""Timetables as people type them."""

import re
from datetime import time, timedelta

import pytest
from openpyxl import Workbook

from desktop.files.reading import BadInput
from desktop.railway.timetable.importing.importer import Answers, import_timetable
from desktop.railway.timetable.journeys import Routes
from desktop.railway.timetable.timetable_file import as_written
from tests.support import VALLEY

ROUTES = Routes(VALLEY)
DOWN = "ASH 10:00, CHM 10:12 10:14, DEN 10:30"
UP = "DEN 11:00, CHM 11:10 11:15, ASH 11:27"


def read(source, **answers):
    text = source.replace(" ; ", "\n") if isinstance(source, str) else source
    return import_timetable(text, ROUTES, Answers(**answers))


def trains_in(source, **answers):
    return {
        train.id: ", ".join(" ".join(as_written(call).values()) for call in train.calls)
        for train in read(source, **answers).timetable.trains
    }


LAYOUTS = {
    "arr and dep rows, one direction under the other": """\
Gala day ;  ; Down,,1D01 ; Ashcombe,dep,10.00
Chalk Mill,arr,10.12 ; ,dep,10.14 ; Dene,arr,10.30 ;  ; Up,,2U02 ; Dene,dep,11.00
Chalk Mill,arr,11.10 ; ,dep,11.15 ; Ashcombe,arr,11.27""",
    "no gap between the directions": """\
Train,1D01 ; Ashcombe,1000 ; Chalk Mill a,1012 ; Chalk Mill d,1014
Dene,1030 ; Train,2U02 ; Dene,1100 ; Chalk Mill (arr),1110 ; dep,1115 ; Ashcombe,1127""",
    "up trains read upwards": """,1D01,2U02 ; ASH,10:00,11:27 ; CHM,10:12/10:14,11:10/11:15
DEN,10:30,11:00""",
    "stations in the middle": """1D01,,,2U02 ; 10:00,dep,Ashcombe,11:27 ; 10:12,arr,Chalk Mill,11:15
10:14,dep,,11:10 ; 10:30,arr,Dene,11:00""",
    "directions side by side": """Down,1D01,,Up,2U02 ; Ashcombe,10:00,,Dene,11:00
Chalk Mill,10:12-10:14,,Chalk Mill,11:10 - 11:15 ; Dene,10:30,,Ashcombe,11:27""",
    "arr and dep columns": """,1D01,,2U02, ; ,arr,dep,arr,dep ; Ashcombe,,10:00,11:27,
Chalk Mill,10:12,10:14,11:10,11:15 ; Dene,10:30,,,11:00""",
    "stations across": """\
Train,Ashcombe,Chalk Mill arr,Chalk Mill dep,Dene ; 1D01,10:00,10:12,10:14,10:30
2U02,11:27,11:10,11:15,11:00""",
    "across, with a second heading row": """No.,From,Ashcombe,Chalk Mill,,Dene ; ,,dep,arr,dep,arr
1D01,Ashcombe,1000,1012,1014,1030 ;  ; No.,From,Dene,Chalk Mill,,Ashcombe ; ,,dep,arr,dep,arr
2U02,Dene,1100,1110,1115,1127""",
    "a call to a row": """Train,Station,Arr,Dep ; 1D01,Ashcombe,,10:00 ; 1D01,Chalk Mill,10:12,10:14
1D01,Dene,10:30, ; 2U02,Dene,,11:00 ; ,Chalk Mill,11:10,11:15 ; ,Ashcombe,11:27,""",
    "footnotes, marks, platforms and miles": """\
Miles,,1D01,2U02 ; ,Notes,SO,SO ; 0.00,Ashcombe,10.00a,11.27
,Platform,1,2 ; 1.42,Beacon Halt,|,.. ; 3.15,Chalk Mill,10b12,11.10 ; ,,10.14½,x11.15
5.60,DENE STATION,10.30,11.00 ; ,a Runs on Saturdays only""",
    "stops on other lines": """,1D01,2U02 ; Far Town,9:30,11:50
Ashcombe,10:00,11:27 ; Chalk Mill,10:12 10:14,11:10 11:15 ; Dene,10:30,11:00""",
    "noughts that a spreadsheet has dropped": """\
;1D01;2U02\nAshcombe;10;11,27\nChalk Mill;10,12;11,1
;10,14;11,15\nDene;10,3;11""",
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_gives_the_same_trains(layout):
    assert trains_in(LAYOUTS[layout]) == {"1D01": DOWN, "2U02": UP}


def test_numbers_that_look_like_times_and_trains_after_midnight():
    text = ",1005,1007,2203 ; ,A1,A1,A12 ; Ashcombe,23:02,23:55,0:20 ; Chalk Mill,23:14,0:07,0:32"
    assert trains_in(text) == {
        "1005": "ASH 23:02, CHM 23:14",
        "1007": "ASH 23:55, CHM 24:07",
        "2203": "ASH 24:20, CHM 24:32",
    }


def test_a_workbook_s_own_times(tmp_path):
    book = Workbook()
    book.active.append(["Fares", 4.5])
    sheet = book.create_sheet("Times")
    for row in (
        ["", "A"],
        ["Ashcombe", time(23, 50)],
        ["Chalk Mill", timedelta(hours=24, minutes=2)],
    ):
        sheet.append(row)
    book.save(tmp_path / "t.xlsx")
    assert trains_in(tmp_path / "t.xlsx") == {"A": "ASH 23:50, CHM 24:02"}


def test_no_train_is_lost_from_a_very_wide_sheet():
    rows = [
        ["", *(f"T{n}" for n in range(2000))],
        ["Ashcombe", *["9:00"] * 2000],
        ["Dene", *["9:30"] * 2000],
    ]
    assert len(trains_in("\n".join(map(",".join, rows)))) == 2000


def test_what_is_left_out_is_said_and_can_be_put_back():
    text = ",A,B ; Ashcombe,10.00r, ; Chalk Mil,10.12,11.00 ; Dene,10.30,11.20"
    notices = " ".join(read(text).notices)
    assert 'Chalk Mil (did you mean "Chalk Mill"?)' in notices and "railway: B." in notices
    assert "Footnotes were passed over, so every train is taken to run: r." in notices
    assert trains_in(text, stops={"chalk mil": "CHM"})["B"] == "CHM 11:00, DEN 11:20"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            ",A ; Ashcombe,10.00 ; Chalk Mill,soon ; Dene,10.30",
            'row 3, column 2: "soon" is not a time',
        ),
        (",A ; Ashcombe,10.00 ; Chalk Mill,10.75", '"10.75" is not a time'),
        (",A ; Ashcombe,10.00 ; Chalk Mill,9.12 ; Dene,10.30", "cannot follow"),
        (",A ; Ashcombe,12.50 ; Chalk Mill,1.02", "24-hour clock"),
        (",A,B ; Ashcombe,11.00,1.30 ; Chalk Mill,11.12,1.42", "morning or the afternoon"),
        (",A ; Here,10.00 ; There,10.12", "has no row or column of this railway’s places"),
    ],
)
def test_what_is_unclear_is_refused(text, message):
    with pytest.raises(BadInput, match=re.escape(message)):
        read(text)
