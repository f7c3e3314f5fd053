"""Which published results hold up: a plot of each paper's claims, and each study's findings."""

import math
from collections import defaultdict
from typing import NamedTuple

from santafe.evaluation.claims import VERDICTS, is_counted, paper_of, tallies, tally
from santafe.report.content import Results, Section, ShownStudy
from santafe.specs import Row

_EDGE = 12  # Percent of the axis, from its middle to an end of the tolerance.
_FURTHEST = 48


class Mark(NamedTuple):
    """A claim on an axis of its own, scaled by its tolerance. Places are in percent of it."""

    claim: Row
    band: tuple[float, float]
    published: float | None
    ours: float
    spread: tuple[float, float]


def section(results: Results) -> Section | None:
    claims = results.summary["claims"]
    groups: dict[str, dict[str, ShownStudy]] = defaultdict(dict)
    for name, study in results.studies.items():
        groups[study.heading.section][name] = study
    groups.pop("Data", None)  # The portraits stand in that section.
    claims_of, claims_by_paper, plots = defaultdict(list), defaultdict(list), defaultdict(list)
    for claim in claims:
        claims_of[claim["measured"].partition("/")[0]].append(claim)  # By study or task.
        claims_by_paper[paper_of(claim)].append(claim)
        if is_counted(claim) and claim["ours"] is not None and claim["verdict"] != "not comparable":
            plots[paper_of(claim)].append(_mark(claim))
    task_claims = [row for row in claims if row["measured"].partition("/")[0] in results.tasks]
    if not groups and not task_claims:
        return None
    values = {
        "groups": groups,
        "claims_of": claims_of,
        "claims_by_paper": claims_by_paper,
        "claim_plots": plots,
        "task_claims": task_claims,
        "tallies": [{"paper": "all", **tally(claims)}, *tallies(claims)] if claims else [],
        "in_short": _in_short,
    }
    return Section("Which published results hold up", "Published results", values)


def _in_short(claims: list[Row]) -> str:
    counts = tally(claims)
    parts = [f"{counts[verdict]} {verdict}" for verdict in VERDICTS if counts[verdict]]
    return ", ".join(parts) or ("checks only" if claims else "")


def _mark(claim: Row) -> Mark:
    low, high = claim["bounds"]
    published, ours = claim["published"], claim["ours"]
    ends = [ours if claim[end] is None else claim[end] for end in ("low", "high")]
    # With only one bound there is no tolerance, so the values' distance from it sets the scale.
    bound = high if low is None else low
    unit = max(abs(value - bound) for value in (ours, *ends))
    first = bound - 2 * unit if low is None else low
    last = bound + 2 * unit if high is None else high
    middle = published if published is not None and first < published < last else (first + last) / 2

    def place(value: float) -> float:
        half_band = last - middle if value > middle else middle - first
        if value == middle or not half_band:
            return 50 + _FURTHEST * ((value > middle) - (value < middle))
        size = abs(value - middle) / half_band
        distance = _EDGE * (size if size <= 1 else 1 + math.log(size))
        return round(50 + math.copysign(min(distance, _FURTHEST), value - middle), 1)

    return Mark(
        claim=claim,
        band=(0 if low is None else place(low), 100 if high is None else place(high)),
        published=None if published is None else place(published),
        ours=place(ours),
        spread=(place(ends[0]), place(ends[1])),
    )
