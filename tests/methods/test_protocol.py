"""What `Forecaster` promises: to those who call a method, and to those who write one."""

from dataclasses import dataclass

import numpy as np
import pytest
from numpy.lib.stride_tricks import sliding_window_view
from sklearn.base import clone

from santafe import Forecast, Forecaster, InputError, Preprocessing, Traits, analysis, check_method
from santafe.methods import AR, KNN, Auto, DensityNet, FeedforwardNet, Regressor, Tuned
from santafe.methods.core.forecaster import fit_seeds


@pytest.fixture
def wave(rng):
    return 5 + np.sin(0.5 * np.arange(300)) + 0.05 * rng.standard_normal(300)


def tuned_knn():
    return Tuned(method=KNN(lags=3), grid={"neighbours": [1, 5]})


def regression(inputs, targets):
    """The intercept, then the coefficients."""
    return np.linalg.lstsq(np.column_stack([np.ones(len(inputs)), inputs]), targets)[0]


# Calling a method.


@pytest.mark.parametrize("method", [AR(), tuned_knn(), Auto()], ids=["ar", "tuned", "auto"])
def test_fit_does_not_keep_the_callers_array(method, wave):
    series = wave[:80]
    model = clone(method).fit(series, 3)
    before = model.forecast(3)
    series[:] = 0
    np.testing.assert_array_equal(model.forecast(3), before)


def test_a_whole_float_serves_as_a_count(wave):
    np.testing.assert_array_equal(
        KNN(lags=4.0).fit(wave).forecast(5), KNN(lags=4).fit(wave).forecast(5)
    )


def test_a_fraction_does_not(wave):
    with pytest.raises(InputError, match=r"lags cannot be 4\.5"):
        KNN(lags=4.5).fit(wave)


def test_check_method_reads_parameters_as_fit_does():
    check_method(KNN, lags=4.0)
    check_method(KNN(lags=4.0))
    with pytest.raises(InputError, match=r"lags cannot be 4\.5"):
        check_method(KNN(lags=4.5))
    with pytest.raises(InputError, match="Did you mean 'lags'"):
        check_method(KNN, lag=4)


@pytest.mark.parametrize("refit", [False, True], ids=["fit", "refit"])
@pytest.mark.parametrize(
    "bad",
    [["a", "b"], [1.0, 2.0], np.arange(4.0), np.arange(6.0)],
    ids=["on reading", "before learning", "in learning", "in cross-validation"],
)
@pytest.mark.parametrize("method", [KNN(lags=3), tuned_knn()], ids=["knn", "tuned"])
def test_a_failed_fit_leaves_a_method_unfitted(method, bad, refit, wave):
    model = clone(method)
    if refit:
        model.fit(wave)
    with pytest.raises(InputError):
        model.fit(bad)
    with pytest.raises(InputError, match="Call fit"):
        model.forecast(2)
    with pytest.raises(InputError, match="Call fit"):
        model.predict([wave], 2)
    np.testing.assert_array_equal(model.fit(wave).forecast(2), clone(method).fit(wave).forecast(2))


@pytest.mark.parametrize(
    ("method", "ask"),
    [
        (DensityNet(epochs=1), lambda net: net.densities([[5.0]], 1)),
        (FeedforwardNet(epochs=1), analysis.effective_rank),
    ],
    ids=["densities", "analysis"],
)
def test_other_questions_to_an_unfitted_net_are_refused_too(method, ask, wave):
    net = clone(method)
    with pytest.raises(InputError, match="fit"):
        ask(net)
    ask(net.fit(wave))
    with pytest.raises(InputError, match="too short"):
        net.fit(wave[:4])
    with pytest.raises(InputError, match="fit"):
        ask(net)


@pytest.mark.parametrize(
    ("histories", "horizon", "words"),
    [([], 1, "list of histories"), ([[5.0]], 0, "horizon")],
)
def test_densities_checks_its_arguments_as_predict_does(histories, horizon, words, wave):
    net = DensityNet(epochs=1).fit(wave)
    for ask in (net.predict, net.densities):
        with pytest.raises(InputError, match=words):
            ask(histories, horizon)


def test_get_params_reaches_the_method_within():
    tuned = tuned_knn()
    own = {"method": tuned.method, "grid": {"neighbours": [1, 5]}, "steps": 20}
    own |= {"budget": None, "capped": True}
    within = {f"method__{name}": value for name, value in KNN(lags=3).get_params().items()}
    assert within["method__lags"] == 3
    assert tuned.get_params(deep=False) == own
    assert tuned.get_params(deep=True) == own | within | KNN(lags=3).get_params()


def test_set_params_reaches_the_method_within(wave):
    assert tuned_knn().set_params(method__lags=7).fit(wave).best_.lags == 7
    replaced = tuned_knn().set_params(method__order=2, method=AR(), grid={})
    assert replaced.method.order == 2


@pytest.mark.parametrize(
    ("params", "words"),
    [
        ({"method__lag": 2}, "Did you mean 'lags'"),
        ({"method__lags": 0}, "lags cannot be 0"),
        ({"steps__lags": 2}, "no parameter 'steps__lags'"),
    ],
)
def test_set_params_checks_the_method_within(params, words):
    with pytest.raises(InputError, match=words):
        tuned_knn().set_params(**params)


def test_a_clone_of_tuned_is_unfitted_and_shares_nothing(wave):
    tuned = tuned_knn().fit(wave)
    copy = clone(tuned)
    with pytest.raises(InputError, match="Call fit"):
        copy.forecast(3)
    np.testing.assert_array_equal(copy.fit(wave).forecast(3), tuned.forecast(3))
    copy.set_params(method__lags=9)
    assert tuned.method.lags == 3


class PlainLeastSquares:
    """No BaseEstimator, and one output only."""

    def fit(self, inputs, targets):
        assert targets.ndim == 1
        self.solution = regression(inputs, targets)

    def predict(self, inputs):
        return self.solution[0] + inputs @ self.solution[1:]


def test_a_direct_forecast_by_a_regressor_that_is_no_base_estimator(wave):
    model = Regressor(regressor=f"{__name__}:PlainLeastSquares", lags=4, strategy="direct").fit(
        wave, 3
    )
    rows = sliding_window_view(wave, 4 + 3)
    expected = np.r_[1, wave[-4:]] @ regression(rows[:, :4], rows[:, 4:])
    np.testing.assert_allclose(model.forecast(3).mean, expected, rtol=1e-9)


# Writing a method.


class OwnAR(Forecaster):
    """An autoregression, on a random half of its examples if `subsample` is set."""

    @property
    def preprocessing(self):
        return Preprocessing(transform=self.transform)

    @property
    def context(self):
        return self.order

    def learn(self, training):
        self.seen_ = training.values
        rows = sliding_window_view(training.values, self.order + 1)
        rows = rows[~np.isnan(rows).any(axis=1)]
        if self.subsample:
            rows = np.random.default_rng(self.seed).permutation(rows)[: len(rows) // 2]
        self.solution_ = regression(rows[:, :-1], rows[:, -1])

    def extend(self, past, horizon):
        path = past.recent
        for _ in range(horizon):
            following = self.solution_[0] + path[:, -self.order :] @ self.solution_[1:]
            path = np.column_stack([path, following])
        return path[:, self.order :]


@dataclass
class AsDataclass(OwnAR):
    order: int = 2
    transform: str = "none"
    subsample: bool = False
    seed: int = 0


class WithPlainInit(OwnAR):
    def __init__(self, order=2, transform="none", subsample=False, seed=0):
        self.order = order
        self.transform = transform
        self.subsample = subsample
        self.seed = seed


@pytest.fixture(params=[AsDataclass, WithPlainInit])
def own(request):
    return request.param


def test_it_learns_from_standardised_values_and_answers_in_the_series_units(own, wave):
    model = own().fit(1000 * wave)
    np.testing.assert_allclose(model.seen_, (wave - wave.mean()) / wave.std(), atol=1e-12)
    np.testing.assert_allclose(model.forecast(5), 1000 * np.array(own().fit(wave).forecast(5)))


def test_it_gets_a_log_transform(own):
    series = np.exp(2 * np.sin(0.5 * np.arange(110)))  # Its log is an exact AR(2).
    on_logs = own(transform="log").fit(series[:100]).forecast(10).mean
    on_values = own().fit(series[:100]).forecast(10).mean
    np.testing.assert_allclose(on_logs, series[100:], rtol=1e-8)
    assert np.abs(on_values - series[100:]).max() > 1


def test_its_hooks_may_be_plain_attributes_of_the_instance():
    class Growth(Forecaster):
        def __init__(self, transform="log"):
            self.transform = transform
            self.preprocessing = Preprocessing(transform=transform)
            self.traits = Traits(sensitive=True)

        def learn(self, training):
            self.context = 2

        def extend(self, past, horizon):
            return past.recent[:, -1:] + np.diff(past.recent) * np.arange(1, horizon + 1)

    model = Growth().fit(2.0 ** np.arange(10))
    np.testing.assert_allclose(model.forecast(2).mean, [1024, 2048])
    assert model.min_history == 2


def test_it_is_fitted_once_for_each_seed(own, wave):
    first, second = fit_seeds(own(subsample=True), wave, 3, seeds=[4, 5])
    alone = own(subsample=True, seed=5).fit(wave)
    np.testing.assert_array_equal(second.forecast(3), alone.forecast(3))
    assert not np.array_equal(first.forecast(3).mean, second.forecast(3).mean)


def test_it_can_be_tuned_and_keeps_its_seeds(own, wave):
    tuned = Tuned(method=own(subsample=True), grid={"order": [1, 8]})
    _, model = fit_seeds(tuned, wave, 3, seeds=[4, 5])
    assert model.describe() == "order 8"
    alone = own(order=8, subsample=True, seed=5).fit(wave)
    np.testing.assert_allclose(model.forecast(3), alone.forecast(3), rtol=1e-12)


def test_it_gets_error_bars_from_a_backtest(own, rng):
    walk = 3 * rng.standard_normal(20_000).cumsum()
    sd = own(order=1).fit(walk).forecast(9).sd
    np.testing.assert_allclose(sd, 3 * np.sqrt(np.arange(1, 10)), rtol=0.2)


@pytest.mark.parametrize("on_a_gap", ["raises", "learns NaN"])
@pytest.mark.parametrize("tuned", [False, True])
def test_one_that_cannot_learn_across_a_gap_gets_them_from_the_outer_quarters(on_a_gap, tuned, rng):
    @dataclass
    class Drift(Forecaster):
        damping: float = 1.0

        def learn(self, training):
            assert on_a_gap == "learns NaN" or not np.isnan(training.values).any()
            self.slope_ = self.damping * np.diff(training.values).mean()

        def extend(self, past, horizon):
            return past.recent + self.slope_ * np.arange(1, horizon + 1)

    steps = np.repeat([3, 30, 30, 3], 1000) * rng.standard_normal(4000)
    method = Tuned(method=Drift(), grid={"damping": [1, 0]}, steps=1) if tuned else Drift()
    np.testing.assert_allclose(method.fit(steps.cumsum()).forecast(1).sd, 3, rtol=0.2)


def test_its_own_error_bars_are_scaled_back_and_need_no_second_fit(own, wave):
    fits = []

    class WithErrorBars(own):
        traits = Traits(own_error_bars=True)

        def learn(self, training):
            fits.append(self)
            super().learn(training)

        def extend(self, past, horizon):
            mean = super().extend(past, horizon)
            return Forecast(mean, np.full(mean.shape, 0.25))

    np.testing.assert_allclose(WithErrorBars().fit(wave).forecast(3).sd, 0.25 * wave.std())
    assert len(fits) == 1
    tuned = Tuned(method=WithErrorBars(), grid={"order": [1, 2]}).fit(wave)
    np.testing.assert_allclose(tuned.forecast(3).sd, 0.25 * wave.std())
    check_method(WithErrorBars)


@pytest.mark.parametrize(
    ("hooks", "words"),
    [
        ({"extend": lambda self, past, horizon: np.zeros(horizon)}, r"\(1, 1\), not \(1,\)"),
        ({"extend": Forecaster.extend}, r"Broken needs a method extend\(self, past, horizon\)"),
        ({"traits": Traits(own_error_bars=True)}, "must return a Forecast"),
    ],
    ids=["wrong shape", "no extend", "no error bars"],
)
def test_a_mistake_in_a_hook_gets_a_clear_error(own, hooks, words, wave):
    broken = type("Broken", (own,), hooks)
    with pytest.raises(InputError, match=words):
        broken().fit(wave).forecast(3)


def test_an_argument_that_is_not_stored_gets_a_clear_error(wave):
    class Forgetful(Forecaster):
        def __init__(self, order=2):
            self.lags = order

    with pytest.raises(InputError, match=r"store its argument 'order' as self\.order"):
        Forgetful().fit(wave)


def test_it_passes_check_method(own):
    check_method(own)
    check_method(own, order=3, transform="log", subsample=True)
    check_method(own(order=3))


@pytest.mark.parametrize("transform", ["none", "log"])
def test_it_equals_the_built_in_ar(own, transform, wave):
    histories = [wave, wave[:100], wave[:2]]
    theirs = own(order=4, transform=transform).fit(wave).predict(histories, 10)
    ours = AR(order=4, transform=transform).fit(wave).predict(histories, 10)
    np.testing.assert_allclose(theirs, ours, rtol=1e-9)
