"""Finding the guards, and switching one off."""

import pkgutil
from contextlib import contextmanager
from importlib import import_module

import desktop.rules

GUARDS = {
    name: function
    for module in pkgutil.walk_packages(desktop.rules.__path__, "desktop.rules.")
    for name, function in vars(import_module(module.name)).items()
    if name.startswith("require_")
}


@contextmanager
def disabled(name):
    """Its code is swapped, so that it is off wherever it has been imported."""
    guard, code = GUARDS[name], GUARDS[name].__code__
    guard.__code__ = (lambda *_, **__: None).__code__
    try:
        yield
    finally:
        guard.__code__ = code
