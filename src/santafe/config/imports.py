"""What a config names by its import path: a method, a metric or a study."""

import sys
from collections.abc import Iterator
from contextlib import chdir, contextmanager, redirect_stdout
from pathlib import Path
from pkgutil import resolve_name
from typing import Any

import santafe.methods
from santafe.errors import InputError, nearest, require
from santafe.methods.core.recipe import make_importable

PLANNING_SECONDS = 600  # For another interpreter to import a class.


def imported(path: str, folder: Path | str, kind: str = "class") -> Any:
    """A class or a function, from an installed module or from a file in the folder."""
    make_importable(str(folder))
    module, _, name = path.rpartition(".")
    example = "santafe.methods" if name in santafe.methods.__all__ else "my_file"
    require(module, f"give the whole import path, such as {example}.{name}.")
    with users_code(
        f"cannot import {module}", "Install it, mend it, or put its file beside the config."
    ):
        holder = resolve_name(module)
    public = santafe.methods.__all__ if holder is santafe.methods else dir(holder)
    known = [each for each in public if each[0].isupper() == (kind == "class") and each[0] != "_"]
    require(hasattr(holder, name), f"{module} has no {kind} {name!r}. {nearest(name, known)}")
    return getattr(holder, name)


@contextmanager
def users_code(failure: str, fix: str) -> Iterator[None]:
    """Turn whatever the block raises into a message. It may print, or change the folder."""
    try:
        with chdir(Path.cwd()), redirect_stdout(sys.stderr):
            yield
    except (Exception, SystemExit) as error:
        raise InputError(f"{failure} ({type(error).__name__}: {error}). {fix}") from None
