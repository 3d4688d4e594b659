import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from desktop.files.bundled import bundled_networks
from desktop.files.reading import BadInput, convert
from desktop.railway.draft import NetworkDraft
from desktop.railway.network import Network
from desktop.railway.network_file import load_network, save_network
from tests.support import PRACTICE, TERRITORY

TEXT = bundled_networks()["territory"].read_text("utf-8")


@pytest.fixture
def load(tmp_path):
    def written(data):
        (path := tmp_path / "network.toml").write_bytes(
            data.encode() if isinstance(data, str) else data
        )
        return load_network(path)

    return written


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
def test_it_reads_the_same_however_it_was_saved(load, encoding):
    assert load(TEXT.replace("\n", "\r\n").encode(encoding)) == TERRITORY


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (
            'signals = ["AG',
            'signls = ["AG',
            'line 1, section 1: unknown key "signls"; did you mean "signals"?',
        ),
        ('["ALD", "BRK"]', '["ALD", "BKR"]', 'unknown id "BKR"; did you mean "BRK"?'),
        ('["ALD", "BRK"]', '["ALD", "CAR"]', "ALD and CAR are not neighbours"),
        (
            '"pilot-key"',
            '"pilot-keys"',
            'line 2, rulebook: unknown value "pilot-keys"; did you mean "pilot-key"?',
        ),
        ("Australia/Sydney", "Australia/Sidney", 'did you mean "Australia/Sydney"?'),
        ("km = 451.0", "km = 430.0", "line 1, places 3, km: 430 km is out of order"),
        ("km = 451.0", "km = 436.8", "same distance as Barrack Creek"),
        ("km = 451.0", "km = nan", "is not a distance"),
        ("km = 451.0", 'km = "far"', "line 1, places 3, km: expected a number, got text in quotes"),
        (", km = 451.0", "", 'line 1, places 3: needs "km"'),
        ('id = "CAR"', 'id = "ALD"', 'the id "ALD" is repeated'),
        ('id = "FEN"', 'id = "CAR"', 'also on another line, as "Carrow"'),
        ("km = 429.0", "km = 440.0", "440 km is not between the ends"),
        ('id = "QRY"', 'id = "P420"', "already in use"),
        ('cabinet = "STL"', 'cabinet = "ALD"', "not an end of this section"),
        ("format = 1", "format = 2", "reads up to format 1"),
        ("format = 1", "format = ", "not valid TOML: Invalid value (at line 3"),
    ],
)
def test_a_mistake_is_named_with_its_place(load, old, new, message):
    assert old in TEXT
    with pytest.raises(BadInput, match=rf"network\.toml: .*{re.escape(message)}"):
        load(TEXT.replace(old, new, 1))


def test_default_signals_and_markings_differ_at_a_junction(load):
    branch = '{ id = "BRK", name = "Barrack Creek", km = 0 }, { id = "X", name = "X", km = 5 }'
    network = load(
        f'{TEXT}\n[[line]]\nname = "Branch"\nrulebook = "half-staff"\nplaces = [{branch}]'
    )
    assert [each.end("BRK").signal for each in network.sections_at["BRK"]] == [
        "BC 7",
        "BRK 1",
        "BRK 3",
    ]


def test_ends_can_be_given_in_either_order(load):
    swapped = TEXT.replace('["ALD", "BRK"]', '["BRK", "ALD"]').replace(
        '["AG 12", "BC 7"]', '["BC 7", "AG 12"]'
    )
    assert load(swapped).sections == TERRITORY.sections


@pytest.mark.parametrize(
    ("places", "message"),
    [(5002, "5,001 sections; the limit is 5,000"), (50_000, "limit of 5,000 sections")],
)
def test_too_many_sections_are_refused(load, places, message):
    rows = ",".join(f'{{id="P{n}",name="P",km={n}}}' for n in range(places))
    with pytest.raises(BadInput, match=message):
        load(
            f'name="N"\ntimezone="UTC"\n[[line]]\nname="L"\nrulebook="half-staff"\nplaces=[{rows}]'
        )


def test_too_large_a_file_is_refused(load):
    with pytest.raises(BadInput, match="20 MB"):
        load(b"#" * 20_000_001)


def test_what_is_saved_reads_back(tmp_path):
    draft = NetworkDraft(PRACTICE)
    draft.put(("logo",), b"\x89PNG\x00\xff")
    draft.put(("line", 0, "places", 0, "name"), 'Ōtaki "A" \\ <b>')
    save_network(draft.network, tmp_path / "saved.toml")
    assert load_network(tmp_path / "saved.toml") == draft.network
    assert [path.name for path in tmp_path.iterdir()] == ["saved.toml"]


KEYS = st.sampled_from(
    ["name", "timezone", "line", "places", "id", "km", "section", "ends", "rulebook", "logo"]
)
JUNK = st.recursive(
    st.text(max_size=3) | st.floats() | st.integers() | st.booleans(),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(KEYS, inner, max_size=4),
)


@given(JUNK)
def test_any_table_gives_a_network_or_a_message(junk):
    try:
        assert isinstance(convert(junk, Network, "file"), Network)
    except BadInput as error:
        assert error.cause
