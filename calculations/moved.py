"""Keeps a released name importable from its old place after it has moved."""

import sys
from functools import partial
from importlib import import_module

_NEW_PLACES: dict[tuple[str, str], str] = {}


def moved(module: str, to: str, *names: str) -> None:
    """Each name is imported only when it is asked for, so its new module may depend on the old one."""
    _NEW_PLACES.update({(module, name): to for name in names})
    vars(sys.modules[module])["__getattr__"] = partial(_find, module)


def _find(module: str, name: str) -> object:
    if (module, name) not in _NEW_PLACES:
        raise AttributeError(f"module {module!r} has no attribute {name!r}")
    return getattr(import_module(_NEW_PLACES[module, name]), name)
