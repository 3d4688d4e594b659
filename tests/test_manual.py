"""The manual names things that exist."""

import re
from pathlib import Path

from desktop.rules.actions import ACTIONS
from desktop.rules.catalogue import RULES
from desktop.window.opening import bundled_practice_desk
from docs.keys import keys_page
from tests.first_job import walk

ROOT = Path(__file__).parents[1]


def page(name):
    return (ROOT / "docs" / name).read_text("utf-8")


def test_the_rules_table_has_every_rule_and_only_real_tests():
    tests = "".join(
        path.read_text("utf-8") for path in (ROOT / "tests" / "workflows").rglob("*.py")
    )
    assert set(RULES) <= set(re.findall(r"\b[A-Z]\d+\b", page("rules.md")))
    assert [
        name
        for name in re.findall(r"`(test_\w+)`", page("rules.md"))
        if f"def {name}(" not in tests
    ] == []


def test_each_hazard_names_rules_and_tests_that_exist():
    tests = "".join(path.read_text("utf-8") for path in (ROOT / "tests").rglob("test_*.py"))
    log = page("safety.md").partition("## Hazard log")[2].partition("## The first month")[0]
    rows = [line.split(" | ") for line in log.splitlines() if line.startswith("| ")]
    hazards = [row for row in rows if row[2] != "rule"]
    assert len(hazards) >= 20
    for _, _, rules, named, _ in hazards:
        assert set(rules.split(", ")) <= {*RULES, "none", "all"}
        assert all(f"def {name.strip('`')}(" in tests for name in named.split(", ")), named


def test_the_reference_has_every_action_field_and_confirmation():
    names = {
        n
        for do, kind in ACTIONS.items()
        for n in (do, *kind.confirmations, *kind.__struct_encode_fields__)
    }
    assert names - set(re.findall(r"`([\w-]+)`", page("reference.md"))) == set()


def test_the_page_of_keys_is_the_one_that_the_commands_give():
    assert page("keys.md") == keys_page()


def test_the_first_job_can_be_done_as_it_is_written(seat):
    pictures = list(walk(seat(bundled_practice_desk())))
    assert pictures == re.findall(r"images/([\w-]+)\.png", page("first-job.md"))


def test_where_a_change_goes_names_only_files_that_exist():
    table = page("contributing.md").partition("## Where a change goes")[2]
    paths = re.findall(r"`(\w+/[\w/.]+)`", table)
    assert len(paths) > 80
    assert [e for e in paths if not ((ROOT / e).exists() or (ROOT / "desktop" / e).exists())] == []
