"""`forms blank` and `report fallback`."""

import pytest

from desktop.cli.main import main
from tests.support import ONE_WAY, go, pages_of, text_of, work


def run(*words):
    assert main([str(each) for each in words]) == 0


def test_a_pad_of_one_kind_has_its_serial_numbers(tmp_path):
    pad = tmp_path / "pad.pdf"
    run(
        "forms",
        "blank",
        "--network",
        "valley",
        "-o",
        pad,
        "--kind",
        "ticket",
        "--copies",
        "2",
        "--serial",
        "ASH-09",
    )
    first, second = pages_of(pad)
    assert "Train Staff Ticket" in first and "ASH-09" in first and "ASH-10" in second


@pytest.mark.parametrize("flags", [("--kind", "apa"), ("--copies", "0"), ("--serial", "first")])
def test_a_bad_flag_is_named(tmp_path, capsys, flags):
    assert (
        main(["forms", "blank", "--network", "valley", "-o", str(tmp_path / "a.pdf"), *flags]) == 2
    )
    assert flags[0] in capsys.readouterr().err


def test_the_fallback_sheet_has_all_that_is_open(desk, tmp_path):
    work(desk, f"{ONE_WAY}; establish-post at=P420 by=Pat phone=555; {go('A', 'ALD', 'ticket')}")
    work(desk, "train-at R at=DAR phone=777; restrain R; report-unauthorised X", "DAR-ELL")
    run("report", "fallback", "--record", desk.record.address, "-o", tmp_path / "sheet.pdf")
    said = text_of(tmp_path / "sheet.pdf")
    for words in (
        *(each.title for each in desk.situation.network.sections.values()),
        "Introduction 1",
        "Notice 1 and Ticket 1",
        "Restraint Authority 1 Darrin R must not move",
        "X is, or may be, in the section without authority",
        "Block post P420 Pat 555",
        "Ticket 2",
        "Register, page 2",
    ):
        assert words in said
