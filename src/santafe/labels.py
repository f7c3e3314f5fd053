"""What numpy's masks and pandas' labels say about the values that a user passes in.

pandas is never imported here: it is slow to load, and a user who has its objects has loaded it.
"""

import inspect
import re
import warnings
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from santafe.errors import InputError
from santafe.paths import PACKAGE

_BY_POSITION = "To pair them as they stand, give .to_numpy()."


def as_floats(values: Any) -> NDArray[np.float64]:
    """A float array in which masked values are NaN."""
    is_list = isinstance(values, list | tuple)
    if np.ma.isMaskedArray(values) or (is_list and any(map(np.ma.isMaskedArray, values))):
        return np.ma.filled(np.ma.array(values, dtype=float), np.nan)
    return np.asarray(values, dtype=float)


def warn_unless_dates_rise(series: Any) -> None:
    if not _is_pandas(series):
        return
    index = series.index
    if _holds_dates(index) and not (index.is_monotonic_increasing and index.is_unique):
        warn(
            "The dates of this series do not rise, and its rows are taken as they stand, the first "
            "as the oldest. santafe.load(series) puts them in order."
        )


def in_rows_of(reference: Any, values: Any, what: str) -> Any:
    """The values with the reference's rows, if both have a pandas index that says which those are.

    An index that only counts the rows says nothing, and pairs them by position.
    """
    wanted, index = _index_of(reference), _index_of(values)
    if wanted is None or index is None or index.equals(wanted):
        return values
    holds_all = (
        index.nlevels == wanted.nlevels and index.is_unique and bool(wanted.isin(index).all())
    )
    # `load` may have sorted its rows or added some, so no position pairs with them.
    counts = _is_pandas(reference) and _one_counts_rows(wanted, index)
    if holds_all and not (counts and len(index) == len(wanted)):
        return np.take(values, index.get_indexer(wanted), axis=0)
    if counts and not holds_all:
        return values
    raise InputError(
        f"The index of {what} is not that of the series: it runs {_span(index)}, and the series' "
        f"{_span(wanted)}. Give both the same index. {_BY_POSITION}"
    )


def labelled_like(reference: Any, values: Any, what: str) -> Any:
    """The same for a table, whose columns are put in order too, or for lists of series."""
    are_lists = isinstance(reference, list | tuple) and isinstance(values, list | tuple)
    if are_lists and len(reference) == len(values):
        return [in_rows_of(*pair, what) for pair in zip(reference, values, strict=True)]
    names = column_names(reference)
    if names and set(names) == set(column_names(values) or ()):
        values = in_columns(names, values)
    return in_rows_of(reference, values, what)


def column_names(values: Any) -> list[Any] | None:
    """Those of a DataFrame, or a Series' one name. None if the columns have no names."""
    if not _is_pandas(values):
        return None
    if values.ndim == 1:
        return None if values.name is None else [values.name]
    return None if _counts_rows(values.columns) else list(values.columns)


def in_columns(names: Sequence[Any] | None, values: Any) -> Any:
    """Inputs with their columns in the order of these names, if both sides have names."""
    given = column_names(values)
    if names is None or given is None or given == list(names):
        return values
    if len(given) == len(names) == len(set(names)) and set(given) == set(names):
        return values[list(names)]
    raise InputError(f"The inputs are {given}, but fit was given {list(names)}. {_BY_POSITION}")


def warn(message: str, category: type[Warning] = UserWarning) -> None:
    """Warn at the user's line, however deep the call."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_code.co_filename.startswith(str(PACKAGE)):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)


def _is_pandas(values: Any) -> bool:
    return hasattr(values, "iloc")


def _index_of(values: Any) -> Any:
    index: Any = getattr(values, "index", None)
    if hasattr(index, "to_timestamp"):  # Our own times are the starts of periods.
        return index.to_timestamp()
    return index if hasattr(index, "is_unique") else None


def _holds_dates(index: Any) -> bool:
    """As times, periods, Python's dates or text such as 2021-03."""
    is_parsed = index.dtype.kind == "M" or hasattr(index, "to_timestamp")
    return is_parsed or any(re.match(r"\d{4}-\d\d", str(first)) for first in index[:1])


def _one_counts_rows(wanted: Any, index: Any) -> bool:
    if wanted.dtype.kind == index.dtype.kind == "i":
        # Rows 1 to 100 of a table, beside its rows 0 to 99, are labelled and have slipped.
        return _counts_rows(index) or (_counts_rows(wanted) and _same_or_apart(wanted, index))
    return any(_counts_rows(rows, first) for rows in (wanted, index) for first in (0, 1))


def _same_or_apart(wanted: Any, index: Any) -> bool:
    shared = wanted.isin(index)
    return bool(shared.all() or not shared.any())


def _counts_rows(index: Any, first: int = 0) -> bool:
    return index.dtype.kind == "i" and np.array_equal(index, first + np.arange(len(index)))


def _span(index: Any) -> str:
    return f"from {index[0]} to {index[-1]}" if len(index) else "over no rows"
