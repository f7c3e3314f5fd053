"""Published figures, and the verdicts that our measurements give them."""

import re
from typing import Literal, Self

from pydantic import BaseModel, ConfigDict, model_validator

from santafe.exhibits import Measured, Row
from santafe.methods.parameters import NonNegative
from santafe.tables import readable

VERDICTS = ("reproduced", "better", "not reproduced", "not comparable")
COLUMNS = (
    *("id", "source", "published", "ours", "low", "high", "verdict"),
    *("claim", "reported", "test", "why", "reason", "measured"),
)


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
    published: float | None = None
    absolute: NonNegative | None = None
    relative: NonNegative | None = None
    factor: NonNegative | None = None
    above: float | None = None
    below: float | None = None
    better: Literal["lower", "higher"] | None = None
    """The side of the tolerance on which a result beats the paper and does not contradict it."""
    not_comparable: str = ""
    """Why no verdict is possible, if none is."""
    note: str = ""
    """What explains a miss. Shown only beside one."""

    @model_validator(mode="after")
    def _has_one_test(self) -> Self:
        tolerances = sum(t is not None for t in (self.absolute, self.relative, self.factor))
        bounded = self.above is not None or self.below is not None
        if tolerances + bounded != 1 or (tolerances and self.published is None):
            raise ValueError(
                "give published with one of absolute, relative or factor; or give above or below"
            )
        return self

    @property
    def limits(self) -> tuple[float, float]:
        if self.above is not None or self.below is not None or self.published is None:
            low = -float("inf") if self.above is None else self.above
            return low, float("inf") if self.below is None else self.below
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


def paper_of(row: Row) -> str:
    """The authors in a ledger row's source."""
    return re.split(r" \d{4}|,", row["source"])[0]


def judge(name: str, claim: Claim, ours: Measured | None, status: str = "ok", why: str = "") -> Row:
    """A row of the ledger. `status` and `why` tell of the run that should have measured it."""
    if ours is None:
        verdict = "not reproduced" if status == "failed" else "not comparable"
        reasons = {"failed": "The run failed.", "skipped": "The run was skipped."}
        reason = f"{reasons.get(status, f'This run measures no {claim.measured}.')} {why}"
    elif claim.not_comparable:
        verdict, reason = "not comparable", claim.not_comparable
    else:
        verdict, reason = claim.verdict(ours.value), ""
        if verdict == "not reproduced":
            reason = (
                f"We measure {readable(ours.value)}; the test asks for {claim.test}. {claim.note}"
            )
    value, low, high = (ours.value, ours.low, ours.high) if ours else (None, None, None)
    cells = (
        *(name, claim.source, claim.published, value, low, high, verdict),
        *(claim.claim, claim.reported, claim.test, claim.why, reason.strip(), claim.measured),
    )
    return dict(zip(COLUMNS, cells, strict=True))
