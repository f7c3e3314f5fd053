import pytest
from scipy.stats import binom

from santafe.config.settings import Settings
from santafe.evaluation.claims import Claim, judge
from santafe.paths import REFERENCE
from santafe.report import headlines
from santafe.specs import Measured
from santafe.tables import read_csv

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
    assert bool(row["reason"]) == (verdict != "reproduced")


@pytest.mark.parametrize("share", [0, 0.14, 0.19, 0.2, 0.5, 0.99, 0.995, 1])
def test_three_of_four_trials_reject_a_share_only_from_a_binomial_tail(share):
    tail = min(binom.sf(2, 4, share), binom.cdf(3, 4, share))
    verdict = Claim(**ABOUT, published=0.75, trials=4).verdict(share)
    assert (verdict == "reproduced") == (tail > 0.025)


@pytest.mark.parametrize("test", [{"published": 3}, {"published": 0.5, "factor": 2}, {}])
def test_trials_need_a_share_and_no_other_tolerance(test):
    with pytest.raises(ValueError, match="give published"):
        Claim(**ABOUT, trials=4, **test)


def test_a_figure_is_marked_unless_it_is_from_one_of_the_five_papers():
    five = "Wan 1994,", "Wan 1993,", "Wakuya and Zurada 2001,", "Drossu and", "Weigend 1994,"
    for name, claim in Settings().claims().items():
        assert claim.second_hand != claim.source.startswith(five), name


def test_no_claim_gets_a_verdict_on_the_stand_in():
    on_video = [c for c in Settings().claims().values() if c.measured.startswith("drossu-video/")]
    assert on_video and all(claim.not_comparable for claim in on_video)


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


@pytest.mark.parametrize(
    ("stated", "kind"),
    [({}, "result"), ({"reported": "in words"}, "conclusion"), ({"kind": "check"}, "check")],
)
def test_a_claims_kind_follows_from_how_it_was_reported_unless_it_is_stated(stated, kind):
    claim = Claim(**ABOUT | stated, below=1, post_hoc="Changed.")
    for ours in (Measured(0.5), None):
        row = judge("id", claim, ours, "skipped")
        assert (row["kind"], row["post_hoc"]) == (kind, "Changed.")


@pytest.mark.parametrize(
    ("null", "passes", "kind"),
    [
        ([3.0], 0, "result"),
        ([2.1], 1, "check"),
        ([1.0], 0, "result"),  # To be "better" is not to pass.
        ([2.0] + [3.0] * 99, 0.01, "result"),
        ([2.0] * 47 + [3.0] * 53, 0.47, "check"),
    ],
)
def test_a_claim_that_its_null_passes_is_a_check(null, passes, kind):
    claim = Claim(**ABOUT, published=2, relative=0.1, better="lower")
    row = judge("id", claim, Measured(2).with_null(null))
    assert (row["verdict"], row["null_passes"], row["kind"]) == ("reproduced", passes, kind)


def test_a_null_goes_through_the_same_arithmetic_as_its_value():
    changed = Measured(4, 2, 6).with_null([8, 10], "luck").over(2).minus(1)
    assert changed == Measured(1, 0, 2, "luck", [3, 4])


def test_headlines_count_no_checks_and_do_not_let_better_hold():
    def row(value, **stated):
        claim = Claim(**ABOUT | stated, published=2, relative=0.1, better="lower")
        return judge("id", claim, Measured(value))

    ledger = [row(2), row(1), row(3), row(2, not_comparable="Other data."), row(2, kind="check")]
    ledger += [row(2, source="B and C 1991, Fig. 1"), row(3, source="D 1992", kind="check")]
    assert headlines.on_claims(ledger) == (
        "Of 5 published results and conclusions: 2 reproduced, 1 better, 1 not reproduced, "
        "1 not comparable. That leaves out 2 checks."
    )
    assert headlines.on_papers(ledger).endswith(
        ": A, 1 of 3 (1 more without a verdict); B and C, 1 of 1."
    )
    ledger += [row(2, post_hoc="Changed."), row(3, post_hoc="Changed.")]
    assert "For 1 of the passes, the protocol changed" in headlines.on_papers(ledger)


def test_the_reference_runs_claims_and_columns_are_all_kept():
    reference = read_csv(REFERENCE / "tables" / "claims.csv")
    assert {row["id"] for row in reference} <= set(Settings().claims())
    columns = list(judge("id", Claim(**ABOUT, below=1), Measured(0)))
    assert columns[: len(reference[0])] == list(reference[0])


def test_the_published_ledger_is_what_the_claims_file_says_and_explains_each_mismatch():
    claims, ledger = Settings().claims(), read_csv(REFERENCE / "tables" / "claims.csv")
    assert [row["id"] for row in ledger] == list(claims)
    for row in ledger:
        claim = claims[row["id"]]
        again = judge(row["id"], claim, Measured(float(row["ours"])))
        # The kind too: a claim that its null passes must be declared a check.
        for column in ("verdict", "kind", "post_hoc", "test", "why"):
            assert row[column].lstrip("'") == again[column].lstrip("'"), row["id"]
        if row["verdict"] in ("better", "not reproduced"):
            assert claim.note and row["reason"].endswith(claim.note), row["id"]
