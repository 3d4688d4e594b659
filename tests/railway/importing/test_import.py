import math
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st
from openpyxl import Workbook

from desktop.files.reading import BadInput
from desktop.railway.checks import problems
from desktop.railway.distance import Convention, UnclearDistance, kilometres
from desktop.railway.importing.columns import Choices
from desktop.railway.importing.importer import import_network
from desktop.railway.importing.table import parse_table, read_table

CLEAN = "Code,Station,km\nAAA,Thuès,0\nBBB,Béna-Fanès,4.627\nCCC,Err,12.5\n"
PLACES = [("AAA", "Thuès", 0), ("BBB", "Béna-Fanès", 4.627), ("CCC", "Err", 12.5)]


def imported(table, **choices):
    return import_network(table, Choices(**choices), "half-staff", "UTC")


@pytest.fixture
def places(tmp_path):
    def read(data, **choices):
        (path := tmp_path / "places.csv").write_bytes(
            data.encode() if isinstance(data, str) else data
        )
        lines = imported(read_table(path), **choices).network.lines
        return [(place.id, place.name, place.km) for line in lines for place in line.places]

    return read


@pytest.mark.parametrize(
    "saved",
    [
        *(CLEAN.encode(each) for each in ("utf-8-sig", "utf-16", "utf-16-le", "cp1252")),
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace(",", "\t"),
        CLEAN.replace(",", ";").replace(".", ","),
        CLEAN.replace("km", "Distance\n,,(km)").replace("12.5", "1.25E+01"),
        "sep=;\n" + CLEAN.replace(",", ";"),
        CLEAN.replace("4.627", '"4,627"').replace("12.5", '"12,5"'),
        CLEAN.replace("Code,Station,km", "CODE,STATION NAME,DISTANCE (KM)").replace("BBB", "bbb"),
        CLEAN.replace(",", " , ").replace("\n", " ,,\n\n,,\n"),
        "Stations of the line, by km\nPrinted 2 March 2026\n\n" + CLEAN,
        CLEAN.replace("km", "Distance (m)").replace("4.627", '"4,627"').replace("12.5", "12 500"),
        CLEAN.replace("km", "Distance")
        .replace(",0", ",0 km")
        .replace("4.627", "2m 70ch")
        .replace("12.5", "12+500"),
    ],
)
def test_a_file_as_people_save_it_gives_the_same_places(places, saved):
    assert places(saved) == PLACES


@pytest.mark.parametrize(
    ("names", "page"),
    [
        ("Łódź Kraków", "cp1250"),
        ("Přerov Děčín", "cp1250"),
        ("Бологое Окуловка", "cp1251"),
        ("Göteborg Åre", "cp1252"),
        ("Αθήνα Λάρισα", "cp1253"),
    ],
)
def test_other_code_pages(places, names, page):
    first, second = names.split()
    assert [name for _, name, _ in places(f"Name;km\n{first};0\n{second};9\n".encode(page))] == [
        first,
        second,
    ]


def test_a_workbook_with_a_cover_sheet(tmp_path):
    book = Workbook()
    book.active.append(["Read me first"])
    sheet = book.create_sheet("Places")
    for row in [
        ["Our line"],
        [],
        ["Line", "Code", "Station", "km"],
        *([669000, *each] for each in PLACES),
    ]:
        sheet.append(row)
    book.save(tmp_path / "places.xlsx")
    (line,) = imported(read_table(tmp_path / "places.xlsx"), line="669000").network.lines
    assert [(place.id, place.name, place.km) for place in line.places] == PLACES


def test_distances_may_fall_and_ids_are_made_up(places):
    assert places("Place,km\nSouthall,9\nSouth Ruislip,5\nÉcluse,1") == [
        ("SOU", "Southall", 9),
        ("SOU2", "South Ruislip", 5),
        ("ECL", "Écluse", 1),
    ]


def test_one_name_on_two_lines_is_a_junction():
    network = imported(
        parse_table("Line,Name,km\nMain,A,0\nMain,Jct,5\nBranch,Jct,0\nbranch,B,3", "")
    ).network
    assert [section.line for section in network.sections_at["JCT"]] == ["Main", "Branch"]


@pytest.mark.parametrize(
    ("text", "message", "choice", "last"),
    [
        ("Name,Distance\nA,0\nB,4.6", 'row 2: "0" has no unit', {"unit": "km"}, 4.6),
        (
            "Name,Mileage\nA,0\nB,2.70",
            'row 3: "2.70" could be decimal miles, or miles and chains',
            {"unit": "miles-chains"},
            4.627,
        ),
        (
            "Name,Distance\nA,1m\nB,3m",
            'row 2: "1m" could be metres or miles',
            {"unit": "miles"},
            4.828,
        ),
        (
            'Name,km\nA,980\nB,"1,020"',
            'row 3: "1,020" could be a decimal or a number in thousands',
            {"decimal": "point"},
            1020,
        ),
        (
            "Name,km\nA,0\nB,NULL\nC,7",
            "row 3: the distance of B is missing",
            {"skip_incomplete": True},
            7,
        ),
        (
            "Name,km\nA,1\nB,9\nC,7\nD,12",
            "row 4, distance: 7 km is out of order after B",
            {"sort": True},
            12,
        ),
        (
            "Id,Name,km\nX,A,0\nY,B,3\nx,C,7",
            'row 4, id: the id "X" is repeated',
            {"code_column": "none"},
            7,
        ),
        (
            "Name,km,Miles\nA,0,0\nB,8,5",
            'row 1: the distance could be "km" or "Miles"',
            {"distance_column": "KM"},
            8,
        ),
        (
            "A,0\nB,8",
            "no heading says which column has the name",
            {"name_column": "1", "distance_column": "2", "unit": "m"},
            0.008,
        ),
        ("Name,km\nÉé,0\nÈè,4\n".encode() + b"\xe9,9", "line 4: is not Unicode", None, None),
        (
            "Name,km\nA,0\nB,9\nC,7\nD,12",
            "look like distances between",
            {"distances": "from-previous"},
            28,
        ),
        (
            "Name,km\nA,0\nB,9\nC,7\nD,12",
            "or out of order",
            {"distances": "from-start", "sort": True},
            12,
        ),
        (
            "Station,Distance (km)\nA,6.6\nB,6.9\nC,5.9\nD,",
            "look like distances between",
            {"distances": "to-next"},
            19.4,
        ),
        ("Name,km\nA,0\nB,4,6", "row 3: has more cells than there are headings", None, None),
        ("Name,Distance\nA,0m 0ch\nB,1m 85ch", "only 80 in a mile", None, None),
    ],
)
def test_what_is_unclear_is_asked_about_and_can_be_settled(places, text, message, choice, last):
    with pytest.raises(BadInput, match=re.escape(message)):
        places(text)
    if choice:
        assert places(text, **choice)[-1][2] == last


def test_miles_and_chains_in_two_columns(places):
    assert places("Location,Miles,Chains\nSouthall,0,0\nBrentford,2,70")[-1][2] == 4.627


@given(
    st.integers(0, 999),
    st.integers(0, 79),
    st.sampled_from(["{}m {}ch", "{} miles {} chains", "{}M{}C", "{}.{:02}", "{} {}"]),
)
def test_miles_and_chains_however_written(miles, chains, shape):
    found = kilometres(shape.format(miles, chains), Convention("miles-chains"))
    assert found == pytest.approx((miles + chains / 80) * 1.609344, abs=0.00051)


UNITS = st.sampled_from(["", "km", "m", "miles", "miles-chains"])


@given(
    st.text() | st.text("0123456789.,+- mkch'", max_size=12),
    UNITS,
    st.sampled_from(["", "point", "comma"]),
)
def test_any_text_is_a_distance_or_a_message(text, unit, decimal):
    try:
        assert math.isfinite(kilometres(text, Convention(unit, decimal)))
    except UnclearDistance as error:
        assert str(error)


CELLS = st.sampled_from(
    ["Name", "km", "Code", "Line", "Miles", "Chains", "A", "B", "1", "2,5", "3m", "", '"']
) | st.text(max_size=4)
TABLES = st.lists(st.lists(CELLS, max_size=4).map(",".join), max_size=6).map("\n".join)


@given(
    st.binary(max_size=60)
    | st.binary(max_size=30).map(b"PK\x03\x04".__add__)
    | TABLES.map(str.encode)
    | TABLES.map(lambda rows: f"Name,km\nZ,0\n{rows}".encode())
)
def test_any_file_gives_a_sound_network_or_a_message(tmp_path_factory, data):
    (path := tmp_path_factory.getbasetemp() / "any.csv").write_bytes(data)
    try:
        assert list(problems(imported(read_table(path)).network)) == []
    except BadInput as error:
        assert str(error).startswith(str(path))


@pytest.mark.parametrize(
    ("text", "last"),
    [
        ("Location,M,C\nAsh,0,02\nBirch,31,37\nCedar,147,20", 236.976),
        ("Location,Miles,Yards\nAsh,0,0\nBirch,3,1500", 6.2),
        ("Location,Miles,Yards\nAsh,0.0,0.0\nBirch,3.0,1.5E+03", 6.2),
        ("Station,Metreage\nAsh,0\nBirch,3090", 3.09),
        ('Station,km\nAsh,"0,0 + 0"\nBirch,"11,3 + 30"', 11.33),
        ("Location,Mileage\nAsh,0\nBirch,3¼", 5.23),
        ("Location,Mileage\nAsh,0\nBirch,7 1/2", 12.07),
        ("Station,km from previous\nAsh,0\nBirch,4\nCedar,5\nDamson,6", 15),
        ("Station,km to next\nAsh,4\nBirch,5\nCedar,", 9),
    ],
)
def test_every_part_of_a_distance_is_read(places, text, last):
    assert places(text)[-1][2] == last


def test_distances_between_stations_are_never_scrambled_by_sorting(places):
    text = "Station,Distance (km)\nAsh,6.6\nBirch,6.9\nCedar,5.9\nDamson,4.6\nElm,"
    with pytest.raises(BadInput, match="between stations"):
        places(text, sort=True, skip_incomplete=True)


def lines_in(text, **choices):
    lines = imported(parse_table(text, "t"), **choices).network.lines
    return {line.name: [place.name for place in line.places] for line in lines}


def test_a_total_is_left_out_and_said_to_be():
    network, notices, left_out = imported(parse_table("Station,km\nAsh,0\nBirch,8\nTotal,8", "t"))
    assert len(network.lines[0].places) == 2 and list(left_out) == [4] and "Total" in notices[0]


def test_a_line_named_once_carries_down():
    text = "Line,Station,km\nCoast,Ash,0\n,Birch,8\nHill,Birch,0\n,Damson,6"
    assert lines_in(text) == {"Coast": ["Ash", "Birch"], "Hill": ["Birch", "Damson"]}


def test_a_row_that_was_not_asked_for_blocks_nothing():
    text = "Station,Line,km\nAsh,Coast,0\nBirch,Coast,8\nSignal,,9\nCedar,Hill,0\nElm,Hill,5"
    assert lines_in(text, line="Hill") == {"Hill": ["Cedar", "Elm"]}


def test_a_line_that_shares_track_branches_at_the_last_shared_place():
    text = "Station,Line,km\nAsh,A,0\nBirch,A,2\nCedar,A,9\nAsh,B,0\nBirch,B,2\nElm,B,12"
    assert lines_in(text) == {"A": ["Ash", "Birch", "Cedar"], "B": ["Birch", "Elm"]}


def test_halves_can_be_told_apart_however_long_the_codes():
    text = "Station,Code,km\nAsh,87784686,0\nBirch,87784702,5"
    (section,) = imported(parse_table(text, "t")).network.sections.values()
    assert [section.tag(end) for end in section.ends] == ["ASH", "BIR"]


def test_halts_are_named_or_marked_and_end_no_section():
    text = "Station,Miles,Chains,Halt\nAsh,0,0,\nBirch,1,20,yes\nCedar,2,0,\nElm,3,0,"
    network = imported(parse_table(text, "t"), halts=["cedar"]).network
    assert list(network.sections) == ["ASH-ELM"] and network.lines[0].miles
