"""Published figures, and the verdicts that our measurements give them.

The ledger is the table of all claims with their verdicts. A null is a forecast without skill, such
as a constant: a test that it passes too says nothing about the paper's method.
"""

import math
import re
import statistics
from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import Literal, Self

from pydantic import BaseModel, ConfigDict, model_validator

from santafe.model.parameters import Count, NonNegative
from santafe.specs import Measured, Row
from santafe.tables import readable

VERDICTS = ("reproduced", "better", "not reproduced", "not comparable")
COLUMNS = (
    *("id", "source", "published", "ours", "low", "high", "verdict"),
    *("claim", "reported", "test", "why", "reason", "measured"),
    *("kind", "post_hoc", "null", "null_value", "null_passes", "second_hand"),
)
_LUCK = 0.05  # A test that a random null passes more often than this shows nothing.

Kind = Literal["result", "conclusion", "check"]


class Claim(BaseModel):
    """A number has `published` and one tolerance. A conclusion in words has `above` or `below`."""

    model_config = ConfigDict(extra="forbid", use_attribute_docstrings=True)

    source: str
    claim: str
    measured: str
    """A study's value as study/name, or a score as task/method/metric/horizon."""
    reported: Literal["one run", "mean", "best", "exact", "in words"]
    why: str
    """The reason for the tolerance."""
    kind: Kind | None = None
    """A measured number, a finding in words, or a check: arithmetic, a fact of the data, or what
    follows from another claim. By default a result, or a conclusion if reported in words."""
    published: float | None = None
    absolute: NonNegative | None = None
    relative: NonNegative | None = None
    factor: NonNegative | None = None
    trials: Count | None = None
    """If `published` is a share of so many trials: ours passes unless an exact two-sided binomial
    test rejects it at 5%."""
    above: float | None = None
    below: float | None = None
    better: Literal["lower", "higher"] | None = None
    """The side of the tolerance on which a result beats the paper. That is a mismatch too."""
    not_comparable: str = ""
    """Why no verdict is possible, if none is."""
    note: str = ""
    """What explains a mismatch. Shown only beside one."""
    post_hoc: str = ""
    """What was changed after the outcome had been seen."""
    second_hand: bool = False
    """Whether the figure is quoted from a paper that the benchmark does not rerun."""

    @model_validator(mode="after")
    def _has_one_test(self) -> Self:
        given = self.absolute, self.relative, self.factor, self.trials
        tolerances = sum(tolerance is not None for tolerance in given)
        bounded = self.above is not None or self.below is not None
        if tolerances + bounded != 1 or (tolerances and self.published is None):
            raise ValueError(
                "give published with one of absolute, relative, factor or trials; "
                "or give above or below"
            )
        if self.trials and not 0 <= (self.published or 0) <= 1:
            raise ValueError("with trials, give published as a share from 0 to 1")
        return self

    @property
    def limits(self) -> tuple[float, float]:
        if self.above is not None or self.below is not None or self.published is None:
            low = -float("inf") if self.above is None else self.above
            return low, float("inf") if self.below is None else self.below
        if self.trials:
            return _binomial_interval(round(self.published * self.trials), self.trials)
        if self.factor:
            ends = self.published / self.factor, self.published * self.factor
            return min(ends), max(ends)
        margin = self.absolute or abs(self.published) * (self.relative or 0)
        return self.published - margin, self.published + margin

    @property
    def test(self) -> str:
        low, high = self.limits
        if low == high:
            return f"exactly {readable(low)}"
        if high == float("inf"):
            return f"above {readable(low)}"
        return f"below {readable(high)}" if low == -float("inf") else f"{low:.4g} to {high:.4g}"

    def verdict(self, value: float) -> str:
        low, high = self.limits
        in_words = self.above is not None or self.below is not None
        if low < value < high if in_words else low <= value <= high:
            return "reproduced"
        beats = value < low if self.better == "lower" else self.better == "higher" and value > high
        return "better" if beats else "not reproduced"


def _binomial_interval(successes: int, trials: int) -> tuple[float, float]:
    """The Clopper-Pearson interval: the rates that the binomial test does not reject."""
    from scipy.stats import binomtest  # Not earlier: it is slow to import.

    interval = binomtest(successes, trials).proportion_ci(1 - _LUCK)
    return float(interval.low), float(interval.high)


def paper_of(row: Row) -> str:
    """The authors in a ledger row's source."""
    return re.split(r" \d{4}|,", row["source"])[0]


def is_counted(row: Row) -> bool:
    """Whether a ledger row counts in headlines. Checks test too little for that."""
    return row["kind"] != "check"


def judge(name: str, claim: Claim, ours: Measured | None, status: str = "ok", why: str = "") -> Row:
    """A row of the ledger. `status` and `why` describe the run that should have measured it."""
    verdict, reason = _verdict(claim, ours) if ours else _verdict_unmeasured(claim, status, why)
    row: Row = {column: getattr(claim, column, None) for column in COLUMNS} | {
        "id": name,
        "verdict": verdict,
        "reason": reason.strip(),
        "kind": claim.kind or ("conclusion" if claim.reported == "in words" else "result"),
        "bounds": [end if math.isfinite(end) else None for end in claim.limits],  # For the plot.
    }
    if ours:
        row |= {"ours": ours.value, "low": ours.low, "high": ours.high}
    if ours and ours.null:
        passes = statistics.fmean(claim.verdict(v) == "reproduced" for v in ours.null_values)
        typical = statistics.median(ours.null_values)
        row |= {"null": ours.null, "null_value": typical, "null_passes": passes}
        if passes > _LUCK:
            row["kind"] = "check"
    return row


def _verdict(claim: Claim, ours: Measured) -> tuple[str, str]:
    if claim.not_comparable:
        return "not comparable", claim.not_comparable
    verdict = claim.verdict(ours.value)
    if verdict == "reproduced":
        return verdict, ""
    mismatch = f"We measure {readable(ours.value)}; the test asks for {claim.test}."
    return verdict, f"{mismatch} {claim.note}"


def _verdict_unmeasured(claim: Claim, status: str, why: str) -> tuple[str, str]:
    if status == "failed":
        return "not reproduced", f"The run failed. {why}"
    if status == "skipped":
        return "not comparable", f"The run was skipped. {why}"
    return "not comparable", f"This run measures no {claim.measured}. {why}"


def tally(ledger: Sequence[Row]) -> dict[str, int]:
    """The number of results and conclusions with each verdict, and then that of the checks."""
    counts = Counter(row["verdict"] if is_counted(row) else "checks" for row in ledger)
    return {column: counts[column] for column in (*VERDICTS, "checks")}


def tallies(ledger: Sequence[Row]) -> list[Row]:
    """The tally of each paper."""
    papers: dict[str, list[Row]] = defaultdict(list)
    for row in ledger:
        papers[paper_of(row)].append(row)
    return [{"paper": paper, **tally(rows)} for paper, rows in papers.items()]
