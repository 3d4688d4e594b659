from itertools import pairwise

import pytest

from desktop.railway.line import Place
from desktop.views.graph.names import names_down


def named(levels, height, halts=()):
    places = [Place(str(n), str(n), level, halt=n in halts) for n, level in enumerate(levels)]
    return names_down(places, levels, 16, 0, height)


def test_close_names_move_apart_and_the_others_stay():
    ys = [each.y for each in named([0, 0.2, 0.5, 120, 120.4, 300], 300)]
    assert ys == pytest.approx([0, 16, 32, 112.2, 128.2, 300])


def test_halts_give_way_when_there_is_no_room_for_all():
    assert [each.place.id for each in named([0, 10, 20, 40], 40, halts=[1])] == ["0", "2", "3"]


def test_a_crowded_line_keeps_its_ends_and_overprints_nothing():
    names = named(list(range(200)), 199)
    assert (names[0].place.id, names[-1].place.id) == ("0", "199")
    assert (
        all(b.y - a.y > 15.99 for a, b in pairwise(names)) and 0 <= names[0].y < names[-1].y <= 199
    )
