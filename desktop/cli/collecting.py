"""Doing without Python's cycle collector for a while."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def uncollected() -> Iterator[None]:
    """Many rows or legs make no cycles, and looking for some is a fifth of the time."""
    gc.disable()
    try:
        yield
    finally:
        gc.enable()
