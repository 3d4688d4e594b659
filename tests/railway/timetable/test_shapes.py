"""More shapes of sheet and feed, each as small as shows it, on the fen line."""

import zipfile
from datetime import date, datetime, time, timedelta

import pytest
from msgspec.structs import replace
from openpyxl import Workbook
from openpyxl.styles import Font
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from desktop.files.reading import BadInput
from desktop.railway.timetable.importing.importer import Answers, import_timetable
from desktop.railway.timetable.importing.sheets.running_days import days_in_a_title
from desktop.railway.timetable.journeys import Routes
from tests.railway.timetable.test_samples import FEN, ends_of

SATURDAY = date(2026, 3, 7)
ONE = {"1": "ASH 09:00, DEN 09:36"}


def read(source, routes=FEN, **answers):
    text = source.replace(" ; ", "\n") if isinstance(source, str) else source
    imported = import_timetable(text, routes, Answers(**answers))
    return {each.id: ends_of(each) for each in imported.timetable.trains}, imported


TYPED = {
    "pm on one cell": ("Station,1 ; Ashby,1:00 pm ; Birch,1:12 ; Denby,1:36", "13:00", "13:36"),
    "across noon": ("Station,1 ; Ashby,11.50am ; Birch,12.02 ; Denby,1.06", "11:50", "13:06"),
    "pm on the last cell": (
        "Station,1 ; Ashby,2.00 ; Birch,2.12 ; Denby,2.36 p.m.",
        "14:00",
        "14:36",
    ),
    "a and p on every cell": (
        "Station,1 ; Ashby,1:00p ; Birch,1:12P ; Denby,1:36 pm",
        "13:00",
        "13:36",
    ),
    "p as a footnote": ("Station,1 ; Ashby,09:00p ; Birch,09:12 ; Denby,09:36", "09:00", "09:36"),
    "depart before arrive": (
        "Train,Station,Depart,Arrive ; 1,Ashby,09:00, ; 1,Birch,09:14,09:12 ; 1,Denby,,09:36",
        "09:00",
        "09:36",
    ),
    "seconds": ("Station,1 ; Ashby,09:00:30 ; Birch,09:12:00 ; Denby,09:36:59", "09:00", "09:36"),
    "half minutes": ("Station,1 ; Ashby,09.00½ ; Birch,09 12½ ; Denby,0936½", "09:00", "09:36"),
    "miles and chains": (
        "M,C,Station,1 ; 0,00,Ashby,09:00 ; 3,58,Birch,09:12 ; 11,15,Denby,09:36",
        "09:00",
        "09:36",
    ),
    "over midnight": ("Station,1 ; Ashby,23:50 ; Birch,00:02 ; Denby,00:26", "23:50", "24:26"),
}


@pytest.mark.parametrize(("text", "leaves", "arrives"), TYPED.values(), ids=TYPED)
def test_one_train_as_it_may_be_typed(text, leaves, arrives):
    assert read(text)[0] == {"1": f"ASH {leaves}, DEN {arrives}"}


@pytest.mark.parametrize(
    "text",
    [
        "Station,1,2 ; Mon-Fri,N,Y ; Sat,Y,N ; Sun,Y, ; Ashby,09:00,10:00 ; Denby,09:36,10:36",
        "Station,1,2 ; Ashby,09:00,10:00 ; Denby,09:36,10:36 ; Friday,0,1 ; Saturday,1,0",
        "Train,From,Dep,To,Arr,Fri,Sat ; 1,Ashby,09:00,Denby,09:36,,✓ ; "
        "2,Ashby,10:00,Denby,10:36,✓,",
        "Train,Station,Time,Fri,Sat ; 1,Ashby,09:00,no,yes ; 1,Denby,09:36 ; "
        "2,Ashby,10:00,yes,no ; 2,Denby,10:36",
    ],
)
def test_the_days_may_each_be_ticked(text):
    assert read(text, day=SATURDAY)[0] == ONE
    assert list(read(text, day=SATURDAY - timedelta(days=1))[0]) == ["2"]


def test_an_x_under_a_day_is_not_guessed_at():
    text = "Station,1,2 ; Fri,x, ; Sat,,x ; Ashby,09:00,10:00 ; Denby,09:36,10:36"
    found, imported = read(text, day=SATURDAY)
    assert len(found) == 2 and "Days that cannot be read" in " ".join(imported.notices)


def test_a_number_that_looks_like_a_time_is_a_number():
    found, _ = read("Station,1001,1003 ; Ashby,09:00,10:00 ; Birch,09:12,10:12 ; Denby,09:36,10:36")
    assert found == {"1001": "ASH 09:00, DEN 09:36", "1003": "ASH 10:00, DEN 10:36"}


def test_a_night_sheet_runs_on_past_midnight():
    found, _ = read("Station,1,3,5 ; Ashby,22:00,23:10,00:20 ; Denby,22:36,23:46,00:56")
    assert found["5"] == "ASH 24:20, DEN 24:56"


ONLY_1_RUNS_ON_SATURDAY = {
    "titles": "Mondays to Fridays ; Train,3 ; Ashby,10:00 ; Denby,10:36 ;  ; "
    "Saturdays ; Train,1 ; Ashby,09:00 ; Denby,09:36",
    "a heading over several": "Train,3,5,1 ; ,Mondays to Fridays,,Saturdays ; "
    "Ashby,07:00,08:00,09:00 ; Denby,07:36,08:36,09:36",
    "dates": "Date,Train,Ashby,Denby ; 07/03/2026,1,09:00,09:36 ; 08/03/2026,3,10:00,10:36",
    "ones and noughts": "Train,1,3 ; Days,0000010,1111100 ; Ashby,09:00,10:00 ; Denby,09:36,10:36",
    "cancelled": "Train,1,3 ; Notes,,CANCELLED ; Ashby,09:00,10:00 ; Denby,09:36,10:36",
    "running times": "Station,Running time,1 ; Ashby,0:00,09:00 ; Denby,0:36,09:36",
    "a train to a row": "Train,From,To,Arr,Dep,Days ; 1,Ashby,Denby,09:36,09:00,SO ; "
    "2,Denby,Ashby,10:36,10:00,SX",
}


@pytest.mark.parametrize("text", ONLY_1_RUNS_ON_SATURDAY.values(), ids=ONLY_1_RUNS_ON_SATURDAY)
def test_what_is_no_train_of_that_day_is_left_out(text):
    assert read(text, day=SATURDAY)[0] == ONE


def test_a_time_that_may_be_in_the_afternoon_is_queried():
    assert "add pm" in read("Train,1 ; Ashby,2.00 ; Denby,2.36")[1].notices[0]


@pytest.mark.parametrize("names", [("Sunday", "Saturday"), ("Up SX", "Down SO")])
def test_the_day_s_sheet_is_taken_without_what_is_struck_through(tmp_path, names):
    book = Workbook()
    other, wanted = (book.create_sheet(each) for each in names)
    for row in [("Train", 2), ("Denby", "10:00"), ("Ashby", "10:36")]:
        other.append(row)
    for row in [("Train", 1, 3), ("Ashby", "09:00", "11:00"), ("Denby", "09:36", "11:36")]:
        wanted.append(row)
    for cell in wanted["C"]:
        cell.font = Font(strike=True)
    book.save(tmp_path / "times.xlsx")
    assert read(tmp_path / "times.xlsx", day=SATURDAY)[0] == ONE


def test_a_run_that_cannot_be_so_quick_is_queried():
    _, imported = read("Station,1 ; Ashby,09:00 ; Birch,09:12 ; Denby,09:13")
    assert any("Birch" in each and "impossibly quick" in each for each in imported.notices)


def workbook(tmp_path, rows, change=lambda sheet: None):
    book = Workbook()
    change(book.active)
    for row in rows:
        book.active.append(row)
    book.save(tmp_path / "times.xlsx")
    return tmp_path / "times.xlsx"


@pytest.mark.parametrize(
    "arrives",
    [
        time(9, 36),
        time(9, 35, 59, 999_000),
        timedelta(hours=9, minutes=36),
        datetime.combine(SATURDAY, time(9, 36)),
        0.39999999999,
        936,
    ],
)
@pytest.mark.parametrize("mac", [False, True])
def test_a_time_as_a_workbook_may_hold_it(tmp_path, arrives, mac):
    def calendar(sheet):
        sheet.parent.epoch = CALENDAR_MAC_1904 if mac else sheet.parent.epoch

    rows = [("Station", 1), ("Ashby", time(9)), ("Denby", arrives)]
    assert read(workbook(tmp_path, rows, calendar))[0] == ONE


def test_what_is_hidden_is_left_out_and_named(tmp_path):
    def hide(sheet):
        sheet.column_dimensions["C"].hidden = sheet.row_dimensions[3].hidden = True

    rows = [("Station", 1, 3), ("Ashby", "09:00", "10:00"), ("Birch", "19:00", "")]
    found, imported = read(workbook(tmp_path, [*rows, ("Denby", "09:36", "10:36")], hide))
    assert found == ONE and "hidden" in " ".join(imported.notices).lower()


def test_a_formula_with_no_stored_value_is_refused(tmp_path):
    rows = [("Station", 1), ("Ashby", time(9)), ("Birch", time(9, 12)), ("Denby", "=B3+24/1440")]
    with pytest.raises(BadInput, match=r"row 4, column 2.*no stored value"):
        read(workbook(tmp_path, rows))


def test_a_number_keeps_the_zeros_that_are_shown(tmp_path):
    def pad(sheet):
        sheet["A1"], sheet["B1"] = "Train", 7
        sheet["B1"].number_format = "000"

    rows = [("Ashby", time(9)), ("Denby", time(9, 36))]
    assert list(read(workbook(tmp_path, rows, pad))[0]) == ["007"]


FEED = {
    "routes": "route_id,route_type\nR,2",
    "calendar_dates": "service_id,date,exception_type\nS,20260307,1\nS,20260329,1",
    "trips": "route_id,service_id,trip_id,block_id\nR,S,1,b\nR,S,2,b",
    "stops": "stop_id,stop_name\nASH,Ashby\nDEN,Denby",
    "stop_times": "trip_id,arrival_time,departure_time,stop_id,stop_sequence\n"
    "1,01:30:00,01:30:00,ASH,1\n1,01:56:00,01:56:00,DEN,2\n"
    "2,10:00:00,10:00:00,DEN,1\n2,10:36:00,10:36:00,ASH,2",
}


def feed(tmp_path, folders=("",), **changed):
    with zipfile.ZipFile(tmp_path / "feed.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        for folder in folders:
            for name, text in (FEED | changed).items():
                archive.writestr(f"{folder}{name}.txt", text)
    return tmp_path / "feed.zip"


def test_a_block_says_what_a_train_forms(tmp_path):
    _, imported = read(feed(tmp_path), day=SATURDAY)
    assert [each.after for each in imported.timetable.trains] == ["", "1"]


def test_a_feed_counts_from_noon_when_the_clocks_change(tmp_path):
    london = Routes(replace(FEN.network, timezone="Europe/London"))
    found, _ = read(feed(tmp_path), london, day=date(2026, 3, 29))
    assert found == {"1": "ASH 00:30, DEN 00:56", "2": "DEN 10:00, ASH 10:36"}


@pytest.mark.parametrize(("exact", "guessed"), [(1, False), (0, True)])
def test_times_by_frequency_are_owned_to_be_a_guess(tmp_path, exact, guessed):
    every = (
        f"trip_id,start_time,end_time,headway_secs,exact_times\n2,10:00:00,12:00:00,3600,{exact}"
    )
    found, imported = read(feed(tmp_path, frequencies=every), day=SATURDAY)
    assert (len(found), "guess" in " ".join(imported.notices)) == (3, guessed)


@pytest.mark.parametrize(
    ("changed", "cause"),
    [
        ({"routes": "route_id,route_type\nR,3"}, "bus"),
        ({"folders": ("winter/", "summer/")}, "summer.*winter|winter.*summer"),
        ({"stops": "stop_id,stop_name\nASH," + "x" * 3_000_000}, "stops.txt.*limit"),
    ],
    ids=["buses", "two feeds", "an endless line"],
)
def test_a_feed_that_cannot_be_used_says_why(tmp_path, changed, cause):
    with pytest.raises(BadInput, match=cause):
        read(feed(tmp_path, **changed), day=SATURDAY)


LEAVING = {
    "an evening train with no pm": (
        "Station,1,3,5 ; Ashby,10.00 am,12.15 pm,7.30 ; Denby,10.36,12.51,8.06",
        "10:00 12:15 19:30",
    ),
    "am and pm over one direction only": (
        "Down,1,3 ; ,am,pm ; Ashby,9.00,5.00 ; Denby,9.36,5.36 ; ,, ; "
        "Up,2,4 ; Denby,10.00,6.00 ; Ashby,10.36,6.36",
        "09:00 10:00 17:00 18:00",
    ),
    "a list with pm on some": (
        "Train,From,Dep,To,Arr ; 3,Ashby,2:00 pm,Denby,2:36 ; 5,Ashby,6:00,Denby,6:36",
        "14:00 18:00",
    ),
    "down trains and then up": (
        "Station,1,3,2 ; Ashby,9.00 am,1.00 pm,10.36 ; Denby,9.36,1.36,10.00",
        "09:00 10:00 13:00",
    ),
    "a morning train that is only out of order": (
        "Station,1,3,5 ; Ashby,9:00,11:45 am,10:15 ; Denby,9:36,12:21,10:51",
        "09:00 10:15 11:45",
    ),
    "a night as a list": (
        "Train,From,Dep,To,Arr ; 2,Denby,23:40,Ashby,00:16 ; 3,Ashby,00:40,Denby,01:16",
        "23:40 24:40",
    ),
    "a night in two tables": (
        "Down,1 ; Ashby,23:30 ; Denby,00:06 ; , ; Up,2 ; Denby,00:20 ; Ashby,00:56",
        "23:30 24:20",
    ),
    "a night that runs on to dawn": (
        "Train,1,3,5 ; Ashby,23:00,03:36,05:20 ; Denby,23:36,04:12,05:56",
        "23:00 27:36 29:20",
    ),
    "an evening and then an early morning": (
        "Down,1 ; Ashby,19:00 ; Denby,19:36 ; , ; Up,2 ; Denby,06:00 ; Ashby,06:36",
        "06:00 19:00",
    ),
    "minutes from the start": (
        "Station,Mins from Ashby,1 ; Ashby,0:00,9:00 ; Denby,0:36,9:36",
        "09:00",
    ),
}


@pytest.mark.parametrize(("text", "times"), LEAVING.values(), ids=LEAVING)
def test_each_train_leaves_in_its_own_part_of_the_day(text, times):
    assert " ".join(each[4:9] for each in read(text)[0].values()) == times


def test_a_list_that_may_run_into_the_afternoon_is_refused():
    with pytest.raises(BadInput, match="morning or the afternoon"):
        read("Train,From,Dep,To,Arr ; 1,Ashby,10:30,Denby,11:06 ; 3,Ashby,5:30,Denby,6:06")


@pytest.mark.parametrize(
    "heads",
    [
        "Station,1,3 ; Runs,Sat & Sun,Mon to Fri",
        "Train,1,3 (Suns only)",
        "Train,1,3SX",
        "Train,1,3 ; Notes,Steam,SX",
        'Train,1,3 ; Days,Daily,"MO, FO"',
        "Train,1,3 ; Days,Daily,Monday to Friday service",
        "Train,1,3 ; Date,7 Mar 2026,2026/03/08",
        "Fen line: Sunday service,, ; Train,3 ; Ashby,11:00 ; Denby,11:36 ; , ; "
        "Fen line: Saturday service,, ; Train,1",
    ],
)
def test_the_days_may_be_said_in_many_ways(heads):
    times = (
        "Ashby,09:00 ; Denby,09:36" if "Fen" in heads else "Ashby,09:00,10:00 ; Denby,09:36,10:36"
    )
    trains, imported = read(f"{heads} ; {times}", day=SATURDAY)
    assert trains == ONE and imported.for_one_day


def sheets_of(tmp_path, sheets):
    book = Workbook()
    book.remove(book.active)
    for name, text in sheets.items():
        sheet = book.create_sheet(name)
        for line in text.split(" ; "):
            sheet.append(line.split(","))
    book.save(path := tmp_path / "sheets.xlsx")
    return path


DOWN, UP = "Train,1 ; Ashby,09:00 ; Denby,09:36", "Train,2 ; Denby,10:00 ; Ashby,10:36"
EARLY = "Train,7 ; Ashby,07:00 ; Denby,07:36"


def test_the_day_picks_its_sheets_by_their_names(tmp_path):
    path = sheets_of(
        tmp_path, {"Weekday timetable": EARLY, "Sat to Denby": DOWN, "Sat to Ashby": UP}
    )
    assert list(read(path, day=SATURDAY)[0]) == ["1", "2"]
    with pytest.raises(BadInput, match="none for 2026-03-08"):
        read(path, day=SATURDAY + timedelta(days=1))


@pytest.mark.parametrize(
    "other", ["Train,2 ; Denby,=Down!B2+1/24 ; Ashby,=Down!B3+1/24", UP.replace("2", "=1+1")]
)
def test_a_sheet_or_a_number_that_is_an_unsaved_formula_is_refused(tmp_path, other):
    with pytest.raises(BadInput, match="no stored value"):
        read(sheets_of(tmp_path, {"Down": DOWN, "Up": other}))


@pytest.mark.parametrize(
    ("title", "days"),
    [
        ("Monday to Friday service", {0, 1, 2, 3, 4}),
        ("Sat, Sun (Apr-Oct)", {5, 6}),
        ("Sat to Denby", {5}),
        ("Monday to Friday, not 25 Dec", None),
        ("Saturdays (not in August)", None),
        ("Sundays and Bank Holidays", None),
        ("Summer timetable from Saturday 7 March", None),
        ("Sun Valley Railway", None),
    ],
)
def test_a_title_s_days_are_read_whole_or_not_at_all(title, days):
    assert days_in_a_title(title) == days
