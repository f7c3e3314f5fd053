import numpy as np
import pytest
from arch.bootstrap import MCS

from santafe.evaluation.ties import FIRST_LEVEL, LATER_LEVEL, among_the_best
from santafe.studies.calibration import Case, simulate_case, simulate_losses, simulate_power


def arch_p_values(losses):
    """The level at which each method leaves arch's model confidence set."""
    mcs = MCS(losses.T, FIRST_LEVEL, 500, block_size=8, method="max", bootstrap="circular", seed=0)
    mcs.compute()
    return mcs.pvalues["Pvalue"].sort_index().to_numpy()


@pytest.mark.slow
def test_two_methods_are_told_apart_where_arch_tells_them_apart():
    boards = simulate_losses(Case(1500, horizon=3, carry=1), 60, methods=2, seed=1)
    boards[:, 1] *= 1.13
    theirs = np.array([arch_p_values(board).min() for board in boards])
    tied = np.array([among_the_best(board, 3).all() for board in boards])
    # Between these, two bootstraps may fall on either side of 0.05.
    apart, together = theirs < 0.02, theirs > 0.1
    assert apart.sum() >= 10 and together.sum() >= 10
    assert not tied[apart].any() and tied[together].all()


@pytest.mark.slow
def test_a_board_agrees_with_the_model_confidence_set_of_arch():
    boards = simulate_losses(Case(1000, shared=0.5), 40, methods=8, seed=2)
    boards *= np.array([1, 1, 1, 1.05, 1.1, 1.15, 1.2, 1.4])[:, None]
    theirs = np.array([arch_p_values(board) >= LATER_LEVEL for board in boards])
    ours = np.array([among_the_best(board, 1) for board in boards])
    # Its statistic is one-sided and takes no logs, so close calls differ.
    assert 0.3 < theirs.mean() < 0.7 and np.mean(ours == theirs) >= 0.9


@pytest.mark.slow
@pytest.mark.parametrize(("best", "runs"), [(1, 400), (2, 100), (12, 150), (23, 100)])
def test_most_methods_with_a_third_more_error_are_told_apart(best, runs):
    shares = simulate_power(Case(400), best, runs, seed=3)
    assert shares["power"] >= 0.6 and shares["a given best method"] < 0.1


@pytest.mark.slow
@pytest.mark.parametrize(("methods", "runs"), [(2, 600), (12, 300)])
@pytest.mark.parametrize(
    "case",
    [
        Case(12),
        Case(20, tail=0.75),
        Case(200, memory=0.8),
        Case(133, horizon=12, carry=1),
        Case(185, horizon=50, stride=3, carry=0.8, shared=0.8),
    ],
)
def test_equally_good_methods_are_seldom_marked(case, methods, runs):
    assert simulate_case(case, runs, methods, seed=4)["size of a board"] < 0.1


@pytest.mark.slow
def test_a_noisy_best_method_does_not_pay_for_clear_gaps_among_others():
    family = simulate_losses(Case(100, shared=0.99), 400, methods=10, seed=5)
    family[:, 1:] *= 1.2
    boards = np.concatenate([simulate_losses(Case(100), 400, methods=1, seed=6), family], axis=1)
    tied = np.array([among_the_best(board, 1) for board in boards])
    assert tied[:, 0].mean() > 0.9 and tied[:, 2:].mean() < 0.1


@pytest.mark.parametrize(("loss", "tied"), [(500, True), (1e6, False), (1e200, False)])
def test_one_runaway_forecast_hides_no_other_gap(rng, loss, tied):
    losses = rng.normal(size=(4, 200)) ** 2
    losses[1] = losses[0]
    losses[1, 50] = loss
    losses[2:] *= 2.2
    assert among_the_best(losses, 1).tolist() == [True, tied, False, False]


@pytest.mark.filterwarnings("error")
def test_losses_without_variance(rng):
    noisy = rng.normal(size=50) ** 2
    zero = np.zeros(50)
    for losses, expected in [
        ([noisy], [True]),
        ([noisy, noisy, noisy * (1 + 1e-13)], [True, True, True]),
        ([noisy, 1.01 * noisy], [True, False]),
        ([zero, noisy, zero], [True, False, True]),
        ([zero + 1.1, zero + 1], [False, True]),
        ([np.eye(50)[3], np.eye(50)[30]], [True, True]),
    ]:
        assert among_the_best(np.array(losses), 1).tolist() == expected


@pytest.mark.parametrize("seed", range(20))
def test_the_leader_stays_and_order_units_and_copies_change_nothing(seed):
    rng = np.random.default_rng(seed)
    losses = (
        rng.lognormal(size=(8, 1), sigma=0.4) * rng.normal(size=(8, rng.integers(12, 300))) ** 2
    )
    tied = among_the_best(losses, 1)
    assert tied[losses.mean(axis=1).argmin()]
    order = rng.permutation([*range(8), *rng.integers(8, size=4)])
    unit = 10.0 ** rng.integers(-30, 30)
    assert among_the_best(unit * losses[order], 1).tolist() == tied[order].tolist()


@pytest.mark.parametrize("best", [3, 1000])
def test_a_sweep_of_thousands_keeps_its_best_and_drops_the_poor(best):
    (losses,) = simulate_losses(Case(1000), 1, methods=3000, seed=7)
    losses[best:] *= 2
    tied = among_the_best(losses, 1)
    assert tied[:best].all() and not tied[best:].any()
