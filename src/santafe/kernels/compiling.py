"""How kernels are compiled and cached."""

import hashlib
import os
import tempfile
from collections.abc import Callable
from contextlib import suppress
from functools import wraps
from pathlib import Path
from typing import Any

import numba
from filelock import FileLock
from llvmlite import binding

from santafe.garbage import collection_paused

_HERE = Path(__file__).parent
# numba notices edits to a kernel's own file only, so the cache is keyed by all of them.
_SOURCE = b"".join(path.read_bytes() for path in sorted(_HERE.glob("*.py")))
_VERSION = hashlib.sha256(_SOURCE).hexdigest()[:12]

# Without numba's runtime a kernel cannot allocate, and slicing costs no reference counting.
_OPTIONS: dict[str, Any] = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
_INLINE: dict[str, Any] = _OPTIONS | {"forceinline": True, "no_cpython_wrapper": True}


def inline(function: Callable[..., Any]) -> Callable[..., Any]:
    """Compile a helper that only kernels call."""
    return numba.njit(**_INLINE)(function)


def fused(function: Callable[..., Any]) -> Callable[..., Any]:
    """Compile a helper on plain floats, whose multiplies and adds may become one instruction."""
    return numba.njit(fastmath={"contract"}, **_INLINE)(function)


def view(function: Callable[..., Any]) -> Callable[..., Any]:
    """Compile a helper that returns part of an array: without the runtime it must be pasted in."""
    return numba.njit(inline="always", **_OPTIONS)(function)


def kernel(function: Callable[..., Any]) -> Callable[..., Any]:
    """Compile a function when it is first called with arguments of some types."""
    versions: dict[tuple[object, ...], Callable[..., Any]] = {}

    @wraps(function)
    def call(*arguments: Any) -> Any:
        kinds = tuple(map(_kind, arguments))
        if kinds not in versions:
            versions[kinds] = _compiled(function, tuple(map(numba.typeof, arguments)))
        return versions[kinds](*arguments)

    return call


def _kind(argument: object) -> object:
    """What sets a kernel's versions apart. `numba.typeof` would take longer than a short epoch."""
    return len(argument) if isinstance(argument, tuple) else getattr(argument, "dtype", None)


def _compiled(function: Callable[..., Any], types: tuple[Any, ...]) -> Callable[..., Any]:
    """The function for these types. Of the processes that need it at once, one compiles it.

    Each set of types has a cache folder of its own, so that others can be compiled meanwhile.
    """
    # The loops of unknown length are short. Unrolled, they compile and run more slowly.
    binding.set_option("santafe", "--unroll-runtime=false")
    folder = _writable_cache(hashlib.sha256(str(types).encode()).hexdigest()[:12])
    if folder is None:  # Then each process compiles for itself.
        return numba.njit(**_OPTIONS)(function)
    users_cache = numba.config.CACHE_DIR  # type: ignore[attr-defined]
    numba.config.CACHE_DIR = str(folder)  # type: ignore[attr-defined]
    try:
        compiled = numba.njit(cache=True, **_OPTIONS)(function)
    finally:
        numba.config.CACHE_DIR = users_cache  # type: ignore[attr-defined]
    lock = FileLock(Path(compiled.stats.cache_path) / f"{function.__name__}.lock")
    with lock, collection_paused():
        compiled.compile(types)
    return compiled


def _writable_cache(name: str) -> Path | None:
    """A folder for this version of the kernels.

    Given one that cannot be written, numba would fall back on a cache that all versions share.
    """
    users = os.environ.get("XDG_CACHE_HOME") or "~/.cache"
    first = numba.config.CACHE_DIR or _HERE / "__pycache__"  # type: ignore[attr-defined]
    for base in (Path(first), Path(users, "santafe")):
        with suppress(OSError, RuntimeError):  # The second is for a user without a home.
            folder = base.expanduser() / _VERSION / name
            folder.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=folder).close()
            return folder
    return None
