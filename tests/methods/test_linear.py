import numpy as np
import pytest
from statsmodels.regression.linear_model import burg, yule_walker
from statsmodels.tsa.ar_model import AutoReg, ar_select_order
from statsmodels.tsa.arima_process import arma_generate_sample

from santafe.methods import AR, TAR, Persistence
from santafe.methods.linear.ar import least_squares
from santafe.series import join


@pytest.fixture
def ar3(rng):
    return 10 + arma_generate_sample([1, -0.9, 0.5, -0.3], [1], 2000, distrvs=rng.standard_normal)


def test_least_squares_forecasts_agree_with_statsmodels(ar3):
    expected = AutoReg(ar3, 5).fit().forecast(20)
    np.testing.assert_allclose(AR(order=5).fit(ar3).forecast(20).mean, expected, rtol=1e-9)


@pytest.mark.filterwarnings("ignore::FutureWarning")  # On the type that yule_walker returns.
def test_yule_walker_and_burg_agree_with_statsmodels(ar3):
    references = {
        "yule-walker": yule_walker(ar3, 4, "mle")[0],
        "burg": burg(ar3, 4)[0],
    }
    for estimator, expected in references.items():
        ours = AR(order=4, estimator=estimator).fit(ar3).coefficients_[::-1, 0]
        np.testing.assert_allclose(ours, expected, atol=1e-8)


def test_aic_picks_the_order_that_statsmodels_picks(ar3):
    assert AR(max_order=12).fit(ar3).lags_ == len(ar_select_order(ar3, 12, ic="aic").ar_lags)


@pytest.mark.parametrize("criterion", ["aic", "fpe", "holdout"])
def test_no_criterion_picks_too_few_lags_or_all_of_them(ar3, criterion):
    assert 3 <= AR(order=criterion, max_order=30).fit(ar3).lags_ < 30


@pytest.mark.parametrize("estimator", ["least-squares", "yule-walker", "burg"])
def test_the_order_of_segments_does_not_matter(ar3, estimator):
    a, b = ar3[:900], ar3[900:] + 5
    fits = [
        AR(order=3, estimator=estimator).fit(join(parts)).coefficients_
        for parts in ([a, b], [b, a])
    ]
    np.testing.assert_allclose(*fits, atol=1e-10)


@pytest.mark.parametrize("strategy", ["iterated", "direct"])
@pytest.mark.parametrize("rate", [1, 3])
def test_logs_differences_and_rates_are_undone_exactly(strategy, rate):
    series = np.exp(0.01 * np.arange(310) + np.sin(0.4 * np.arange(310)))
    model = AR(order=2, transform="log", difference=True, rate=rate, strategy=strategy)
    np.testing.assert_allclose(
        model.fit(series[:300], 10).forecast(10).mean, series[300:], rtol=1e-7
    )


def test_backtest_error_bars_of_a_random_walk_grow_with_the_root_of_the_step(rng):
    sd = Persistence().fit(rng.standard_normal(40_000).cumsum()).forecast(25).sd
    np.testing.assert_allclose(sd, np.sqrt(np.arange(1, 26)), rtol=0.2)


def test_tar_finds_the_delay_and_both_regimes(rng):
    x = [0.0, 0.0]
    for shock in rng.standard_normal(4000):
        x.append((0.7 if x[-2] <= 0 else -0.6) * x[-1] + shock)
    model = TAR(lags=4).fit(x)
    assert model.delay_ == 2
    np.testing.assert_allclose([w[-1, 0] for _, w in model.regimes_], [0.7, -0.6], atol=0.08)


@pytest.mark.parametrize("apart", [1, 1e-7])
def test_a_large_regression_keeps_its_digits_however_alike_its_inputs(rng, apart):
    inputs = rng.standard_normal((30_000, 1)) + apart * rng.standard_normal((30_000, 4))
    intercept, coefficients = least_squares(inputs, 5 + inputs @ [1.0, -2, 3, 0])
    np.testing.assert_allclose([intercept, *coefficients], [5, 1, -2, 3, 0], atol=1e-6)
