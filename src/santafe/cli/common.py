"""What several commands do alike."""

import atexit
import os
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, redirect_stdout
from pathlib import Path
from typing import TYPE_CHECKING, TextIO

from santafe.errors import require
from santafe.paths import DEFAULT_CONFIG

if TYPE_CHECKING:
    from santafe.data.dataset import Dataset


def config_path(given: Path | None) -> Path | None:
    if given and str(given) in ("quick", "chaos", "large-budget", "rivals") and not given.is_file():
        return DEFAULT_CONFIG.with_name(f"{given}.yaml")
    return given and given.absolute()


def require_new(*paths: Path | None) -> None:
    for path in filter(None, paths):
        require(
            not (path.exists() or path.is_symlink()),
            f"{path} exists, and santafe overwrites no file of yours. Choose another name.",
        )


@contextmanager
def reserved_stdout() -> Iterator[TextIO]:
    """Standard output for the command's result alone. What a user's class prints goes to stderr."""
    with ExitStack() as stack:
        result, encoding = sys.stdout, sys.stdout.encoding
        if result is sys.__stdout__:  # Compiled code and children write to the descriptor.
            result = stack.enter_context(os.fdopen(os.dup(1), "w", encoding=encoding))
            _divert_stdout()
            stack.callback(os.dup2, result.fileno(), 1)
            # The class may also print at exit. Registered last, this handler runs before that.
            stack.callback(atexit.register, _divert_stdout)
        stack.enter_context(redirect_stdout(sys.stderr))
        yield result


def _divert_stdout() -> None:
    sys.stdout.flush()
    os.dup2(2, 1)


def notify_of_reading(dataset: "Dataset") -> None:
    """Say what was read, if the data set is a user's file."""
    if dataset.summary:
        notify(f"{dataset.name}: read {dataset.summary}.", *dataset.notices)


def notify(*notices: str) -> None:
    for notice in notices:
        print(f"santafe: {notice}", file=sys.stderr, flush=True)
