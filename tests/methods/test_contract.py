"""Every configured method, and the main variants, under the same rules."""

import pickle
from dataclasses import replace

import numpy as np
import pytest
from sklearn.base import clone

import santafe.methods as methods
from santafe import InputError, check_method
from santafe.config.settings import Settings
from santafe.methods.core.forecaster import fit_seeds
from santafe.series import join


def brief(method):
    if isinstance(method, methods.Tuned):
        return replace(
            method,
            budget=0.1,
            grid={
                key: values[:2] if i else values[:1]
                for i, (key, values) in enumerate(method.grid.items())
            },
        )
    return replace(method, epochs=15) if hasattr(method, "epochs") else method


SETTINGS = Settings()
METHODS = {
    name: brief(SETTINGS.method(name).recipe.build())
    for name in SETTINGS.config.methods
    if not name.endswith(("-published", "-ensemble"))
} | {
    "wans-fir": methods.FIRNet(epochs=15),
    "sauers-local-svd": methods.LocalSVD(upsample=4),
    "wakuyas-net": methods.BidirectionalNet(epochs=15),
    "ar-burg-rate": methods.AR(estimator="burg", rate=2, transform="log", difference=True),
    "ar-direct": methods.AR(strategy="direct", order="holdout", difference=True),
    "ar-seeded-direct": methods.ARSeededNet(strategy="direct", epochs=5),
    "lone-net": methods.BidirectionalNet(coupled=False, lead=2, epochs=5),
    "unrolled-net": methods.FeedforwardNet(
        unroll=3, input_noise=0.1, weight_elimination=0.1, epochs=5
    ),
    "forest": methods.Regressor(
        regressor="sklearn.ensemble.ExtraTreesRegressor", params={"n_estimators": 3}
    ),
    "direct-svr": methods.Regressor(regressor="sklearn.svm.SVR", strategy="direct"),
    "equal-ensemble": methods.Ensemble([methods.AR(), methods.FIRNet(epochs=5)], copies=2),
    "weighted-ensemble": methods.Ensemble([methods.AR(), methods.KNN()], "cross-validated"),
    "trend": methods.Trend(),
    "seasonal-ar": methods.Seasonal(method=methods.AR()),
    "scaled-windows": methods.ScaledWindows(lags=8, centres=20),
    "delay-processes": methods.DelayProcesses(delays=(1,), upsample=False),
    "deep-net": methods.DeepNet(lags=8, hidden=(8,)),
}
every_method = pytest.mark.parametrize("method", METHODS.values(), ids=METHODS)
NETS = [
    "wans-fir",
    "fir",
    "bidirectional",
    "ar-seeded",
    "narma",
    "unrolled-net",
    "error-bar-net",
    "density-net",
]


def wave(length=300):
    return np.sin(0.5 * np.arange(length)) + 0.05 * np.random.default_rng(1).standard_normal(length)


def test_every_class_is_under_the_contract():
    covered = {type(getattr(m, "method", m)) for m in METHODS.values()}
    covered |= {methods.Tuned, methods.Seasonal}
    covered |= {methods.Chronos, methods.TimesFM}  # In test_pretrained.py.
    assert covered == {getattr(methods, name) for name in methods.__all__}


@pytest.mark.slow
@every_method
def test_the_public_contract_holds(method):
    check_method(method)


@pytest.mark.slow
@every_method
def test_gaps_cloning_and_pickling(method):
    copy = clone(method)
    assert repr(copy) == repr(method)
    model = copy.fit(join([wave(170), wave(130)]), 3)
    mean, sd = pickle.loads(pickle.dumps(model)).predict([wave(100), wave(2)], 3)
    assert mean.shape == sd.shape == (2, 3)
    assert np.isfinite([mean, sd]).all() and (sd > 0).all()
    np.testing.assert_allclose(model.predict([wave(100)], 3).mean[0], mean[0], atol=1e-6)


@pytest.mark.slow
@every_method
def test_sampled_paths_follow_the_quantiles(method):
    model = clone(method).fit(wave(200), 3)
    below = model.sample(3, paths=2000)[:, None] < model.quantiles(3, [0.1, 0.5, 0.9])
    np.testing.assert_allclose(below.mean(axis=0).T, [[0.1, 0.5, 0.9]] * 3, atol=0.045)


@every_method
def test_a_constant_series_forecasts_its_constant(method):
    mean, sd = clone(method).fit(np.full(200, 7.0), 2).forecast(2)
    np.testing.assert_allclose(mean, 7, rtol=1e-6)
    assert (sd > 0).all()


@every_method
def test_too_short_a_series_is_an_input_error(method):
    with pytest.raises(InputError, match="too short"):
        clone(method).fit([1.0, 2.0], 2)


# By the shortest of the lengths 4, 9, 20 and 120 that holds their windows.
SUFFICES = {
    4: "mean persistence ar seasonal-naive arma theta bidirectional auto wakuyas-net lone-net "
    "ar-seeded-direct",
    9: "ar-burg-rate ar-direct",
    20: "tar knn local-linear local-svd ar-seeded narma error-bar-net density-net parrot nvar "
    "kernel-ridge gaussian-process gradient-boosting exponential-smoothing unrolled-net",
    120: "ar25 fir feedforward esn wans-fir sauers-local-svd forest direct-svr",
}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "enough"), [(name, n) for n, names in SUFFICES.items() for name in names.split()]
)
def test_a_short_series_is_refused_until_it_holds_the_methods_window(name, enough):
    """Two values never reach a method: the check that all methods share refuses them."""
    for length in (shorter for shorter in SUFFICES if shorter < enough):
        with pytest.raises(InputError, match="too short"):
            clone(METHODS[name]).fit(wave(length), 2)
    assert np.isfinite(clone(METHODS[name]).fit(wave(enough), 2).forecast(2)).all()


@pytest.mark.slow
@pytest.mark.parametrize(
    "name", ["ar", "knn", "local-linear", "fir", "feedforward", "kernel-ridge", "auto"]
)
def test_tiny_huge_and_offset_values_forecast_as_well(name):
    series = wave(200)

    def errors(scale, offset):
        mean, sd = clone(METHODS[name]).fit(series[:190] * scale + offset, 10).forecast(10)
        misses = (mean - offset) / scale - series[190:]
        return [np.sqrt(np.mean(misses**2)), sd.mean() / scale]

    plain = errors(1, 0)
    for scale in (1e-12, 1e12):
        np.testing.assert_allclose(errors(scale, 0), plain, rtol=0.05)
    # Not with the plain series: auto may use its symmetry about zero.
    np.testing.assert_allclose(errors(1, 1e9), errors(1, 10), rtol=0.05)


@pytest.mark.slow
@pytest.mark.parametrize("name", NETS)
def test_a_seed_does_not_depend_on_its_lane_or_its_company(name):
    alone, crowd = (fit_seeds(METHODS[name], wave(150), 3, seeds) for seeds in ([7], range(2, 21)))
    np.testing.assert_array_equal(alone[0].forecast(3), crowd[5].forecast(3))
    assert not np.array_equal(crowd[5].forecast(3).mean, crowd[6].forecast(3).mean)


class Naive:
    def fit(self, series):
        pass

    def predict(self, histories, horizon):
        return np.array([[history[-1]] * horizon for history in histories])


class Peeking(Naive):
    def predict(self, histories, horizon):
        return np.array([np.resize(histories[-1][len(h) :][:horizon], horizon) for h in histories])


class Unseeded(Naive):
    def predict(self, histories, horizon):
        return super().predict(histories, horizon) + np.random.default_rng().random()


class Misshapen(Naive):
    def predict(self, histories, horizon):
        return np.zeros(horizon)


class NotFinite(Naive):
    def predict(self, histories, horizon):
        return super().predict(histories, horizon) * np.nan


@pytest.mark.parametrize(
    ("method", "words"),
    [
        (Peeking, "after an origin"),
        (Unseeded, "same seed"),
        (Misshapen, "shape"),
        (NotFinite, "NaN"),
    ],
)
def test_the_contract_catches_a_method_that_breaks_it(method, words):
    with pytest.raises(AssertionError, match=words):
        check_method(method)


def test_a_class_or_an_instance_with_means_alone_passes():
    check_method(Naive)
    check_method(Naive())
