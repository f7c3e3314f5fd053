"""Exports that are imported on first use, so that a job pays only for the modules it runs."""

from collections.abc import Callable
from importlib import import_module


def lazy_exports(
    **homes: str,
) -> tuple[list[str], Callable[[str], object], Callable[[], list[str]]]:
    """Return a package's `__all__`, `__getattr__` and `__dir__`, given the module of each name."""

    def look_up(name: str) -> object:
        if name not in homes:
            raise AttributeError(name)
        return getattr(import_module(homes[name]), name)

    return list(homes), look_up, lambda: list(homes)
