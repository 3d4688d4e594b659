"""How far the proof goes: in the tests, and in the longer command."""

from tests.proof.explorer import Bounds

IN_THE_TESTS = [
    Bounds("ALD-BRK", 2, posts=2, trouble="awaited"),
    Bounds("ALD-BRK", 2, trouble="signal possession"),
    Bounds("ALD-BRK", 2, trouble="lost"),
    Bounds("ALD-BRK", 2, trouble="failure"),
    Bounds("DAR-ELL", 2),
    Bounds("ELL-FEN", 2, trouble="signal"),
    Bounds("ELL-FEN", 2, trouble="lost"),
    Bounds("ELL-FEN", 2, trouble="restraint"),
    Bounds("STL-BFD", 2, trouble="lost possession worksite"),
    Bounds("STL-BFD", 2, trouble="failure"),
]

AT_LENGTH = [
    Bounds("ALD-BRK", 3, posts=2, trouble="failure lost", settled=True),
    Bounds("ALD-BRK", 3, posts=2, trouble="signal"),
    Bounds("ALD-BRK", 3, posts=2, trouble="lost"),
    Bounds("ALD-BRK", 2, trouble="error"),
    Bounds("DAR-ELL", 3, trouble="signal lost"),
    Bounds("ELL-FEN", 3, trouble="failure"),
    Bounds("STL-BFD", 3, trouble="lost failure possession"),
    Bounds("STL-BFD", 2, trouble="error"),
]
