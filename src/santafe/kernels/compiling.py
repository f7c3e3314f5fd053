"""How kernels are compiled and cached."""

import hashlib
from collections.abc import Callable
from functools import wraps
from pathlib import Path
from typing import Any

import numba
from filelock import FileLock

_HERE = Path(__file__).parent
# numba notices edits to a kernel's own file only, so the cache is keyed by all of them.
_SOURCE = b"".join(path.read_bytes() for path in sorted(_HERE.glob("*.py")))
_CACHE = Path(numba.config.CACHE_DIR or _HERE / "__pycache__")  # type: ignore[attr-defined]
_CACHE /= hashlib.sha256(_SOURCE).hexdigest()[:12]

# Without numba's runtime a kernel cannot allocate, and slicing costs no reference counting.
_OPTIONS: dict[str, Any] = {"_nrt": False, "error_model": "numpy"}
_INLINE: dict[str, Any] = _OPTIONS | {"forceinline": True, "no_cpython_wrapper": True}


def inline(function: Callable[..., Any]) -> Callable[..., Any]:
    """Compile a helper that only kernels call."""
    return numba.njit(**_INLINE)(function)


def view(function: Callable[..., Any]) -> Callable[..., Any]:
    """Compile a helper that returns part of an array: without the runtime it must be pasted in."""
    return numba.njit(inline="always", **_OPTIONS)(function)


def kernel(function: Callable[..., Any]) -> Callable[..., Any]:
    """Compile a function on first call. Processes that start together compile it only once.

    Where no folder for the cache can be written, each process compiles it for itself.
    """
    users_cache = numba.config.CACHE_DIR  # type: ignore[attr-defined]
    numba.config.CACHE_DIR = str(_CACHE)  # type: ignore[attr-defined]
    try:
        compiled = numba.njit(cache=True, **_OPTIONS)(function)
    except RuntimeError:  # numba has tried all its folders.
        return numba.njit(**_OPTIONS)(function)
    finally:
        numba.config.CACHE_DIR = users_cache  # type: ignore[attr-defined]

    @wraps(function)
    def call(*arguments: Any) -> Any:
        if not compiled.signatures:
            with FileLock(Path(compiled.stats.cache_path) / f"{function.__name__}.lock"):
                compiled.compile(tuple(map(numba.typeof, arguments)))
        return compiled(*arguments)

    return call
