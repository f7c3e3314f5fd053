"""What several studies do with the rows of their tables."""

import numpy as np

from santafe.specs import Measured, Row


def medians(rows: list[Row]) -> dict[str, Measured]:
    """The median and the range of each column, from a row for each seed."""
    return {column: Measured.median([row[column] for row in rows]) for column in rows[0]}


def values_of(measured: dict[str, Measured]) -> Row:
    return {name: each.value for name, each in measured.items()}


def choose(candidates: list[Row], column: str, highest: bool = False) -> Row:
    """The row that is lowest (or highest) in a column, NaN apart. Each gets a cell "chosen"."""
    scores = np.array([row[column] for row in candidates])
    best = candidates[np.nanargmin(-scores if highest else scores)]
    for row in candidates:
        row["chosen"] = row is best
    return best
