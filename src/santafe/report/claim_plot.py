"""Published against measured values. Each claim has an axis of its own, scaled by its tolerance."""

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from santafe.evaluation.claims import is_counted, paper_of
from santafe.specs import Row

_EDGE = 12  # Percent of the axis, from its middle to an end of the tolerance.
_FURTHEST = 48


class Mark(NamedTuple):
    """All places are in percent of the axis."""

    claim: Row
    band: tuple[float, float]
    published: float | None
    ours: float
    spread: tuple[float, float]


def claim_plots(ledger: Sequence[Row]) -> dict[str, list[Mark]]:
    """For each paper, its results and conclusions that were measured and can be compared."""
    plots = defaultdict(list)
    for claim in filter(is_counted, ledger):
        if claim["ours"] is not None and claim["verdict"] != "not comparable":
            plots[paper_of(claim)].append(_mark(claim))
    return plots


def _mark(claim: Row) -> Mark:
    low, high = claim["bounds"]
    published, ours = claim["published"], claim["ours"]
    ends = [ours if claim[end] is None else claim[end] for end in ("low", "high")]
    # With one bound only, the axis has no unit of its own, and takes the values' distance from it.
    bound = high if low is None else low
    unit = max(abs(value - bound) for value in (ours, *ends))
    first = bound - 2 * unit if low is None else low
    last = bound + 2 * unit if high is None else high
    middle = published if published is not None and first < published < last else (first + last) / 2

    def place(value: float) -> float:
        reach = last - middle if value > middle else middle - first
        if value == middle or not reach:
            return 50 + _FURTHEST * ((value > middle) - (value < middle))
        size = abs(value - middle) / reach
        distance = _EDGE * (size if size <= 1 else 1 + math.log(size))
        return round(50 + math.copysign(min(distance, _FURTHEST), value - middle), 1)

    return Mark(
        claim=claim,
        band=(0 if low is None else place(low), 100 if high is None else place(high)),
        published=None if published is None else place(published),
        ours=place(ours),
        spread=(place(ends[0]), place(ends[1])),
    )
