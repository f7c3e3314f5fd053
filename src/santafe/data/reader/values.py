"""From a column of cells to the values of a series.

A cell may hold more than a number (<1, 20.5C, 1:05:30), and a number may be a code for a missing
value (-999).
"""

import re
from dataclasses import replace

import numpy as np

from santafe.data.reader.cells import most
from santafe.data.reader.dates import DURATION, seconds_of
from santafe.data.reader.numbers import BOUND, UNIT_AFTER, is_missing, is_quantity
from santafe.data.reader.options import ReadOptions, how_to_set
from santafe.data.reader.table import Table
from santafe.data.reader.wording import on_lines
from santafe.errors import InputError
from santafe.series import Array

_NINES = [round(10.0**n - 10.0**-decimals, decimals) for n in range(2, 11) for decimals in range(5)]
_OTHERS = [7777, 8888, 9998, 32767, 32768, 65535, 2**31 - 1, 2**31]
_HUGE = [1e20, 1e30, 1e34, 1e35, 1e36, 9.96921e36, 9.9e37, 9.91e37, 1e38, 3.4028235e38, 1e99]
_CUSTOMARY = np.outer([-1, 1], _NINES + _OTHERS + _HUGE).ravel()
_DOUBTFUL = np.array([-9.999, -9.99, -9.9, -9, -1, -0.99, 0, 9.99])  # Often true values.
_CODES = np.sort(np.append(_CUSTOMARY, _DOUBTFUL))
_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?")
_FLOAT32 = 6e-8  # A code that was stored in single precision is off by less than this share.
_WITHOUT_UNIT = re.compile(r"0|-9{2,}(\.[09]*)?")  # Zero and codes need no unit.


def values_of(table: Table, column: int, options: ReadOptions) -> Array:
    """A column's numbers, with NaN for the user's codes and for customary ones that stand out."""
    given = options.missing_codes
    numbers = [code for code in given if _NUMBER.fullmatch(code)]
    if words := set(given) - {*numbers, "none"}:
        table.columns[column] = ["" if cell in words else cell for cell in table.columns[column]]
    values = _quantities(table, column)
    for code in numbers:
        values[np.isclose(values, float(code), _FLOAT32, 0)] = np.nan
    if "none" not in given and table.may_hold_codes:
        _mask_codes(table, column, values)
    return values


def _quantities(table: Table, column: int) -> Array:
    """A column's numbers, with a notice if they come with units or bounds, or as durations."""
    cells = table.columns[column]
    present = [cell for cell in table.sample(column) if not is_missing(cell)]
    if present and all(map(DURATION.fullmatch, present)):
        table.notices.append(f"The durations in {table.title(column)} are read as seconds.")
        cells = [repr(seconds_of(cell)) if DURATION.fullmatch(cell) else cell for cell in cells]
        return replace(table, decimal=".").parse(cells)
    if most(lambda cell: UNIT_AFTER.search(cell) and is_quantity(cell), present):
        cells = _without_unit(table, column)
    text = "".join(cells)
    if not any(mark in text for mark in "<>≤≥"):
        return table.parse(cells)

    bounded = np.array([bool(BOUND.match(cell)) and is_quantity(cell) for cell in cells])
    bare = [
        BOUND.sub("", cell) if bound else cell for cell, bound in zip(cells, bounded, strict=True)
    ]
    values = table.parse(bare)
    is_below = bounded & np.array([cell.startswith(("<", "≤")) for cell in cells])
    values[is_below & (values > 0)] /= 2  # As is usual below a limit of detection.
    for rows in map(np.flatnonzero, (is_below, bounded & ~is_below)):
        if rows.size:
            example = table.columns[column][rows[0]]
            table.notices.append(
                f"{table.title(column)} gives only a bound on "
                f"{on_lines(np.asarray(table.lines)[rows])}: {example} is read as "
                f"{values[rows[0]]:g}. To make it a gap, say {how_to_set('missing', example)}."
            )
    return values


def _without_unit(table: Table, column: int) -> list[str]:
    """The cells without their unit. Mixed units, such as 900mV and 1V, are refused."""
    cells = table.columns[column]
    units = {
        row: found[0].strip() if (found := UNIT_AFTER.search(cell)) else ""
        for row, cell in enumerate(cells)
        if is_quantity(cell) and not _WITHOUT_UNIT.fullmatch(cell)
    }
    unit = next(filter(None, units.values()))
    if others := [row for row, other in units.items() if other != unit]:
        raise InputError(
            f"{table.place(others[0])}: {cells[others[0]][:40]!r} lacks the unit {unit} that "
            "others in its column have. Write them all in one unit."
        )
    table.notices.append(
        f"The {unit} after each number of {table.title(column)} is taken for a unit."
    )
    return [UNIT_AFTER.sub("", cell) if row in units else cell for row, cell in enumerate(cells)]


def _mask_codes(table: Table, column: int, values: Array) -> None:
    """Set sure codes to NaN in place, and add a notice for each sure or possible one."""
    codes = _nearest_codes(values)
    for outlier in _repeated_extremes(values[np.isnan(codes) & ~np.isnan(values)]):
        codes[values == outlier] = outlier
    others = values[np.isnan(codes) & ~np.isnan(values)]
    found = np.unique(codes[~np.isnan(codes)])
    if not others.size:  # There are no ordinary values to compare them with.
        table.notices += [
            f"Column {table.label(column)} holds {code:.10g}, a customary code, and no ordinary "
            f"value. If it marks a gap, say {how_to_set('missing', f'{code:.10g}')}."
            for code in found[np.isin(found, _CUSTOMARY)]
        ]
        return
    for code in found:
        is_code, name = codes == code, f"{code:.10g}"
        if not _ranges_away(code, others):
            continue
        where = on_lines(np.asarray(table.lines)[is_code])
        about = f"{name} on {where} of column {table.label(column)}"
        if _is_surely_a_code(code, others, is_code.sum()):
            values[is_code] = np.nan
            table.notices.append(
                f"{about} is taken for a code, and marks a missing value. "
                f"If it is a value, say {how_to_set('missing', 'none')}."
            )
        elif _may_be_a_code(code, others):
            table.notices.append(
                f"{about} may be a code: the other values lie between {others.min():g} and "
                f"{others.max():g}. If it marks a missing value, say {how_to_set('missing', name)}."
            )


def _nearest_codes(values: Array) -> Array:
    """For each value the code that it equals, or NaN."""
    codes = _CODES[np.searchsorted((_CODES[1:] + _CODES[:-1]) / 2, values)]
    # Huge ones are printed with any number of digits.
    tolerances = np.where(np.abs(codes) < _HUGE[0], _FLOAT32, 1e-3)
    return np.where(np.abs(values - codes) <= tolerances * np.abs(codes), codes, np.nan)


def _repeated_extremes(values: Array) -> list[float]:
    """Possible codes that are not customary: values that repeat far from all others."""
    found = []
    for extreme in (values.min(), values.max()) if values.size else ():
        others = values[values != extreme]
        is_repeated = 1 < len(values) - len(others) < len(others)
        if is_repeated and _ranges_away(extreme, others) > 2 and len(np.unique(others)) > 10:
            found.append(extreme)
    return found


def _ranges_away(code: float, others: Array) -> float:
    """How far outside the other values it lies, in multiples of their range."""
    low, high = others.min(), others.max()
    distance = max(low - code, code - high, 0)
    if not distance:
        return 0.0
    return float(distance / (high - low)) if high > low else np.inf


def _is_surely_a_code(code: float, others: Array, count: int) -> bool:
    if code not in _CUSTOMARY:
        is_nines = code in _DOUBTFUL and code < -9
        return bool(is_nines and others.min() >= 0 and _ranges_away(code, others) > 3)
    if code < 0:
        is_negative_alone = others.min() >= 0
        return bool(is_negative_alone or (code < others.min() and _ranges_away(code, others) > 0.5))
    # A lone 99 may well be a true peak, and so may anything among values that hardly vary.
    far = 3 if code == 99 and count == 1 else 1
    has_range = len(np.unique(others)) > 2 or code > 999
    return bool(has_range and code > others.max() and _ranges_away(code, others) > far)


def _may_be_a_code(code: float, others: Array) -> bool:
    away = _ranges_away(code, others)
    if code == 0:
        return away > 1 and len(np.unique(others)) > 10
    is_negative_alone = code < 0 <= others.min()
    return (is_negative_alone or away > 0.25) and len(np.unique(others)) > 2
