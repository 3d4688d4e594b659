"""Plans follow the stations that are closed, and those that a timetable has booked to be."""

import json
from datetime import timedelta

import pytest
from msgspec.structs import replace

from desktop.cli.main import main
from desktop.desk.desk import Desk
from desktop.desk.timetable_entries import adopt
from desktop.files.bundled import RESOURCES
from desktop.files.reading import BadInput
from desktop.planning.forecaster import Forecaster
from desktop.railway.timetable.journeys import Routes
from desktop.railway.timetable.timetable import Closure
from desktop.railway.timetable.timetable_file import load_timetable, save_timetable
from desktop.views.plan.due import Due
from tests.support import SALTMARSH, go, work

ROUTES = Routes(SALTMARSH)
GREEN, _ = load_timetable(RESOURCES / "networks" / "saltmarsh-timetable.toml", ROUTES)


def planned(tmp_path, capsys, *closures):
    save_timetable(replace(GREEN, closures=closures), file := tmp_path / "day.toml")
    drill = str(tmp_path / "drill.toml")
    status = main(["plan", str(file), "--network", "saltmarsh", "--json", "--drill", drill])
    plan = json.loads(capsys.readouterr().out)
    assert main(["drill", "run", drill]) == 0
    return status, plan


def test_a_plan_closes_and_opens_as_booked_and_the_rules_accept_it(tmp_path, capsys):
    status, plan = planned(tmp_path, capsys, *GREEN.closures, Closure("WIC"))
    assert (status, plan["cost"]) == (0, 0)
    assert plan["stations"] == [{"at": "DYK", "closes": "00:57"}, {"at": "DYK", "opens": "04:04"}]
    runs = [(each["section"], each["from"], each.get("to")) for each in plan["moves"]]
    assert {("OYS-LIG", "DYK", "LIG"), ("OYS-LIG", "LIG", "DYK"), ("QUA-SAM", "QUA", None)} < {
        *runs
    }


def test_a_staff_is_fetched_by_road_so_that_a_station_can_open(tmp_path, capsys):
    status, plan = planned(tmp_path, capsys, Closure("DYK", 57, 130))
    assert status == 0 and ("OYS-LIG", "DYK") in [(e["section"], e["to"]) for e in plan["road"]]


def test_at_a_desk_the_plan_stops_at_a_booked_closing_and_asks_for_it(record, clock):
    desk = Desk.begin(record, SALTMARSH, clock)
    now = desk.situation.times.local(clock.now)
    shift = 60 * now.hour + now.minute - 47
    closures = (Closure("DYK", 57 + shift),)
    first = tuple(each.moved(shift) for each in GREEN.trains[:1])
    adopt(desk.actor, replace(GREEN, trains=first, closures=closures), now.date(), daily=False)
    work(desk, f"{go('1', 'OYS', 'staff')}; arrive 1", "OYS-DYK")
    clock.now += timedelta(minutes=5)

    def plan():
        return Forecaster(desk.situation, desk.history.timetable, clock.now).plan

    (reminder,) = Due(before := plan()).reminders(desk.situation)
    assert reminder.text.startswith("Close Dyke End.") and not (before.moves or before.stranded)
    work(desk, "close-station at=DYK", "OYS-DYK")
    (move,) = plan().moves
    assert (move.section, move.origin, move.authority) == ("OYS-LIG", "DYK", "staff")


@pytest.mark.parametrize(
    ("closures", "cause"),
    [
        ([Closure("OYS")], "Oyster Lane is not a station that can be closed"),
        ([Closure("DYKE")], 'unknown place "DYKE"'),
        ([Closure("DYK", 600, 500)], "not after it closes"),
        ([Closure("DYK", 0, 500), Closure("DYK", 400)], "closed already"),
    ],
)
def test_a_closure_that_makes_no_sense_is_named(tmp_path, closures, cause):
    save_timetable(replace(GREEN, closures=tuple(closures)), file := tmp_path / "day.toml")
    with pytest.raises(BadInput, match=cause):
        load_timetable(file, ROUTES)
