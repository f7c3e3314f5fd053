import pytest

from santafe.config.settings import Settings
from santafe.evaluation.claims import Claim, judge
from santafe.exhibits import Measured

ABOUT = {"source": "A 1990", "claim": "c", "measured": "s/k", "reported": "mean", "why": "w"}


@pytest.mark.parametrize(
    ("test", "value", "verdict"),
    [
        ({"published": 2, "relative": 0.1}, 2.2, "reproduced"),
        ({"published": 2, "relative": 0.1}, 1.7, "not reproduced"),
        ({"published": 2, "relative": 0.1, "better": "lower"}, 1.7, "better"),
        ({"published": 2, "relative": 0.1, "better": "lower"}, 2.3, "not reproduced"),
        ({"published": -2, "factor": 2}, -3.9, "reproduced"),
        ({"published": 3, "absolute": 0}, 3, "reproduced"),
        ({"below": 1}, 1, "not reproduced"),
        ({"above": 0, "below": 1}, 0.5, "reproduced"),
        ({"below": 1, "better": "lower"}, float("nan"), "not reproduced"),
        ({"below": 1, "not_comparable": "Other data."}, 0.5, "not comparable"),
    ],
)
def test_verdicts_and_their_reasons(test, value, verdict):
    row = judge("id", Claim(**ABOUT, **test), Measured(value))
    assert row["verdict"] == verdict
    assert bool(row["reason"]) == verdict.startswith("not")


def test_a_failed_run_refutes_and_a_skipped_one_does_not():
    claim = Claim(**ABOUT, below=1)
    verdicts = [judge("id", claim, None, status)["verdict"] for status in ("failed", "skipped")]
    assert verdicts == ["not reproduced", "not comparable"]


def test_every_claim_in_the_ledger_can_fail():
    claims = Settings().claims()
    assert len(claims) >= 75
    for name, claim in claims.items():
        size = abs(claim.published or 0) or 1
        assert "not reproduced" in {claim.verdict(v * size) for v in (-1, 0, 0.3, 3)}, name
