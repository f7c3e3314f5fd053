"""Lists and line numbers, as the reader's messages give them."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

_MOST = 12


def some(items: Sequence[str], count: int | None = None) -> str:
    """The first few of the items, or of `count` that begin with these."""
    text = ", ".join(items[:_MOST])
    more = (count or len(items)) - _MOST
    return f"{text} and {more:,} more" if more > 0 else text


def on_lines(lines: ArrayLike) -> str:
    """Such as "line 8, 33-34"."""
    numbers = np.unique(lines)
    ends = np.flatnonzero(np.diff(numbers) > 1)
    firsts, lasts = numbers[np.append(0, ends + 1)], numbers[np.append(ends, -1)]
    spans = [f"{a}" if a == b else f"{a}-{b}" for a, b in zip(firsts[:_MOST], lasts, strict=False)]
    return f"line {some(spans, len(firsts))}"


def counted(count: int, noun: str) -> str:
    return f"1 {noun}" if count == 1 else f"{count:,} {noun}s"
