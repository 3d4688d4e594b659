"""Starting another process of this very program."""

import sys
from collections.abc import Callable
from pathlib import Path


def command_for(function: Callable[[], None]) -> list[str]:
    """It must find this copy of the program, whatever the working folder holds."""
    home = str(Path(__file__).resolve().parents[2])
    module, name = function.__module__, function.__name__
    start = f"import sys; sys.path.insert(0, {home!r}); from {module} import {name}; {name}()"
    return [sys.executable, "-P", "-c", start]
