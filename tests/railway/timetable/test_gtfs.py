import zipfile
from datetime import date

import pytest

from desktop.files.reading import BadInput
from tests.railway.timetable.test_spreadsheets import read, trains_in

SATURDAY, SUNDAY = date(2026, 5, 2), date(2026, 5, 3)
FEED = {
    "routes": "route_id,route_type\nR,2\nBUS,714",
    "calendar": "service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,"
    "end_date\nSAT,0,0,0,0,0,1,0,20260101,20261231",
    "calendar_dates": "service_id,date,exception_type\nSAT,20260509,2\nGALA,20260503,1",
    "trips": "route_id,service_id,trip_id,trip_short_name\nR,SAT,t1,1D01\nBUS,SAT,b1,\nR,GALA,t2,",
    "stops": "\ufeffstop_id,stop_name,parent_station\ns1,Ashcombe,\ns1a,Platform 1,s1\n"
    "BEA,Beacon Halt,\ns3,Chalk Mill,\nfar,Far Town,",
    "stop_times": """trip_id,arrival_time,departure_time,stop_id,stop_sequence
t1,24:12:00,24:12:00,s3,30\nt1,23:00:00,23:00:00,far,5\nt1,23:58:00,24:00:30,s1a,10\nt1,,,BEA,20
b1,9:00:00,9:00:00,s1,1\nb1,9:20:00,9:20:00,s3,2\nt2,0:00:00,0:00:00,s3,1\nt2,0:12:00,0:12:00,s1,2""",
    "frequencies": "trip_id,start_time,end_time,headway_secs\nt2,10:00:00,11:00:00,1800",
}


@pytest.fixture(params=["zip", "folder"])
def feed(request, tmp_path):
    if request.param == "folder":
        for name, text in FEED.items():
            (tmp_path / f"{name}.txt").write_text(text, "utf-8")
        return tmp_path
    with zipfile.ZipFile(tmp_path / "feed.zip", "w") as archive:
        for name, text in FEED.items():
            archive.writestr(f"gtfs/{name}.txt", text.replace("\n", "\r\n"))
    return tmp_path / "feed.zip"


def test_a_train_keeps_its_number_and_its_part_of_the_run(feed):
    assert trains_in(feed, day=SATURDAY) == {"1D01": "ASH 24:00, BEA 24:06 24:06, CHM 24:12"}
    notices = " ".join(read(feed, day=SATURDAY).notices)
    assert "not by rail: b1." in notices and "Far Town" in notices


def test_exceptions_and_frequencies(feed):
    assert trains_in(feed, day=SUNDAY) == {
        "1D01": "ASH 00:00, BEA 00:06 00:06, CHM 00:12",
        "t2-1000": "CHM 10:00, ASH 10:12",
        "t2-1030": "CHM 10:30, ASH 10:42",
    }
    with pytest.raises(BadInput, match="no train on 2026-05-09; its calendar runs from 2026-01-01"):
        read(feed, day=date(2026, 5, 9))


def test_a_feed_needs_a_day(feed):
    with pytest.raises(BadInput, match="--date"):
        read(feed)


@pytest.mark.parametrize("row", ["10:00:00,11:00:00,0", "ten,11:00:00,1800"])
def test_a_bad_frequency_costs_only_its_own_trip(tmp_path, row):
    files = FEED | {"frequencies": f"trip_id,start_time,end_time,headway_secs\nt2,{row}"}
    for name, text in files.items():
        (tmp_path / f"{name}.txt").write_text(text, "utf-8")
    assert list(trains_in(tmp_path, day=SUNDAY)) == ["1D01"]
    assert "as faulty: t2" in " ".join(read(tmp_path, day=SUNDAY).notices)
