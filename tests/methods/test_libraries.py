"""Forecasters of other libraries, each against its library called directly.

sktime is among the tests' own dependencies. `make test-rivals` installs the other two.
"""

import pickle
from copy import deepcopy

import numpy as np
import pandas as pd
import pytest

from santafe import check_method
from santafe.methods.core.adapter import Adapter, as_method
from santafe.methods.core.forecaster import fit_seeds
from santafe.model.variants import traits_of

pytestmark = [pytest.mark.slow, pytest.mark.filterwarnings("ignore")]

SERIES = 20 + 5 * np.sin(np.arange(260) / 2) + np.random.default_rng(0).normal(size=260)
TRAIN, ORIGINS, HORIZON = 200, [200, 217, 255], 4
HISTORIES = [SERIES[:origin] for origin in ORIGINS]
STEPS = [1, 2, 3, 4]
QUIET = {"enable_progress_bar": False, "enable_model_summary": False, "accelerator": "cpu"}


def library(module):
    return pytest.importorskip(module, reason="make test-rivals runs this")


def stored(method, series=SERIES[:TRAIN], **options):
    """Fitted, and through a pickle as in the workflow."""
    return pickle.loads(pickle.dumps(as_method(method, {}).fit(series, HORIZON, **options)))


def sktime_reduction():
    from sklearn.linear_model import LinearRegression

    reduction = library("sktime.forecasting.compose").make_reduction
    return reduction(LinearRegression(), window_length=6, strategy="direct")


def updated(forecaster, origin, first=0):
    """As sktime's own rolling evaluation does it."""
    y = pd.Series(SERIES[first:origin])
    fitted = forecaster.clone().fit(y[: TRAIN - first], fh=STEPS)
    return fitted.update(y[TRAIN - first :], update_params=False) if origin > TRAIN else fitted


@pytest.mark.parametrize(
    "module, name, params",
    [
        ("naive", "NaiveForecaster", {"sp": 12}),
        ("sarimax", "SARIMAX", {"order": (2, 0, 1)}),
    ],
)
def test_sktime_is_updated_without_a_refit_and_gives_its_own_quantiles(module, name, params):
    forecaster = getattr(library(f"sktime.forecasting.{module}"), name)(**params)
    model = stored(forecaster)
    ours = model.distribution(HISTORIES, HORIZON)
    theirs = [updated(forecaster, origin) for origin in ORIGINS]
    np.testing.assert_allclose(ours.mean, [each.predict() for each in theirs])
    np.testing.assert_allclose(
        ours.quantiles([0.025, 0.9]),
        [each.predict_quantiles(alpha=[0.025, 0.9]) for each in theirs],
    )
    assert model.describe() == "" and model.protocol_.intervals.cross_validation is None


def test_sktime_finds_its_training_values_in_a_longer_history():
    forecaster = library("sktime.forecasting.trend").TrendForecaster()
    model = stored(forecaster, SERIES[50:TRAIN])
    theirs = [updated(forecaster, origin, first=50).predict() for origin in ORIGINS]
    np.testing.assert_allclose(model.predict(HISTORIES, HORIZON).mean, theirs)
    assert "no notice of the values after the training part" in model.describe()


def test_sktime_without_quantiles_is_cross_validated_and_reads_any_history():
    forecaster = sktime_reduction()
    model = stored(forecaster)
    mean, sd = model.predict([*HISTORIES, SERIES[230:255]], HORIZON)
    theirs = [updated(forecaster, origin).predict() for origin in [*ORIGINS, 255]]
    np.testing.assert_allclose(mean, theirs)
    assert ((sd > 0.8) & (sd < 2)).all() and "out of step" in model.describe()


def test_sktime_is_refitted_where_it_says_that_it_cannot_be_updated():
    forecaster = library("sktime.forecasting.exp_smoothing").ExponentialSmoothing()
    model = as_method(forecaster, {})
    model.fit(SERIES[:40], HORIZON)
    theirs = forecaster.clone().fit(pd.Series(SERIES[:255])).predict(STEPS)
    np.testing.assert_allclose(model.predict(HISTORIES[-1:], HORIZON).mean[0], theirs)
    assert "refitted at each origin" in model.describe()


@pytest.mark.parametrize("name, params", [("AutoETS", {}), ("ARIMA", {"order": (2, 0, 0)})])
def test_statsforecast_goes_forward_and_gives_its_own_intervals(name, params):
    kind = getattr(library("statsforecast.models"), name)
    ours = stored(kind(**params)).distribution(HISTORIES, HORIZON)
    fitted = kind(**params).fit(SERIES[:TRAIN])
    theirs = [fitted.forward(history, HORIZON, level=[80, 95]) for history in HISTORIES]
    np.testing.assert_allclose(ours.mean, [each["mean"] for each in theirs])
    for level, end in [(0.025, "lo-95"), (0.9, "hi-80")]:
        np.testing.assert_allclose(ours.quantiles(level), [each[end] for each in theirs])


def test_statsforecast_keeps_its_point_forecast_beside_simulated_intervals():
    kind = library("statsforecast.models").AutoTheta
    theirs = kind().fit(SERIES[:TRAIN]).forward(HISTORIES[-1], HORIZON, level=[95])
    ours = stored(kind()).distribution(HISTORIES[-1:], HORIZON)
    np.testing.assert_allclose(ours.mean[0], theirs["mean"])
    np.testing.assert_allclose(ours.quantiles(0.975)[0], theirs["hi-95"])


def test_statsforecast_without_forward_or_intervals():
    model = stored(library("statsforecast.models").WindowAverage(window_size=3))
    mean, sd = model.predict(HISTORIES, HORIZON)
    np.testing.assert_allclose(mean[:, -1], [history[-3:].mean() for history in HISTORIES])
    assert (sd > 1).all() and "refitted" in model.describe()


def test_statsforecast_gets_a_short_history_padded():
    models = library("statsforecast.models")
    for forecaster in (models.AutoETS(), models.SeasonalWindowAverage(6, 2)):
        mean, sd = stored(forecaster).predict([SERIES[:1]], HORIZON)
        np.testing.assert_allclose(mean, SERIES[0])
        assert (sd >= SERIES[:TRAIN].std()).all()


def test_a_model_that_cannot_learn_across_gaps_takes_the_longest_stretch():
    gapped = SERIES[:TRAIN].copy()
    gapped[[30, 180]] = np.nan
    forecaster = library("sktime.forecasting.naive").NaiveForecaster()
    assert "longest 149 values" in stored(forecaster, gapped).describe()


def darts_series(values):
    return library("darts").TimeSeries.from_values(values)


def test_a_global_model_of_darts_continues_each_history_with_its_inputs():
    kind = library("darts.models").LinearRegressionModel
    params = {"lags": 5, "lags_past_covariates": 2, "output_chunk_length": HORIZON}
    inputs = np.roll(SERIES, -1)[:, None]  # It gives the next value away.
    model = stored(kind(**params), inputs=inputs[:TRAIN])
    ours = model.predict(HISTORIES, HORIZON, [inputs[:origin] for origin in ORIGINS]).mean
    fitted = kind(**params).fit(darts_series(SERIES[:TRAIN]), darts_series(inputs[:TRAIN]))
    theirs = [
        fitted.predict(HORIZON, darts_series(SERIES[:end]), darts_series(inputs[:end])).values()
        for end in ORIGINS
    ]
    np.testing.assert_allclose(ours, np.squeeze(theirs))
    np.testing.assert_allclose(ours[:, 0], SERIES[ORIGINS])


def test_a_local_model_of_darts_gives_its_mean_and_the_quantiles_of_its_paths():
    kind = library("darts.models").ARIMA
    ours = stored(kind(p=2, d=0)).distribution(HISTORIES[-1:], HORIZON)
    fitted, history = kind(p=2, d=0).fit(darts_series(SERIES[:TRAIN])), darts_series(HISTORIES[-1])
    np.testing.assert_allclose(ours.mean[0], fitted.predict(HORIZON, history).values()[:, 0])
    paths = fitted.predict(HORIZON, history, num_samples=500, random_state=0).all_values()[:, 0]
    np.testing.assert_allclose(ours.quantiles(0.9)[0], np.quantile(paths, 0.9, axis=-1))


def test_a_model_of_darts_that_cannot_take_another_series_is_refitted():
    model = stored(library("darts.models").NaiveSeasonal(K=12))
    expected = [history[-12:-8] for history in HISTORIES]
    np.testing.assert_allclose(model.predict(HISTORIES, HORIZON).mean, expected)
    assert "refitted" in model.describe()


def small_network(**params):
    models, likelihoods = library("darts.models"), library("darts.utils.likelihood_models.torch")
    return models.NLinearModel(
        8,
        HORIZON,
        n_epochs=2,
        likelihood=likelihoods.GaussianLikelihood(),
        pl_trainer_kwargs=QUIET,
        normalize=False,
        **params,
    )


def test_a_network_of_darts_keeps_its_weights_in_a_pickle():
    theirs = small_network(random_state=0).fit(darts_series(SERIES[:TRAIN]))
    drawn = theirs.predict(HORIZON, darts_series(HISTORIES[-1]), num_samples=500, random_state=0)
    ours = deepcopy(stored(small_network())).predict(HISTORIES[-1:], HORIZON, guard=False)
    np.testing.assert_allclose(ours.mean[0], drawn.all_values()[:, 0].mean(axis=-1))


def test_a_random_state_is_the_seed_unless_it_is_given():
    assert not traits_of(as_method(small_network(random_state=3), {})).random
    first, second = fit_seeds(as_method(small_network(), {}), SERIES[:TRAIN], HORIZON, [0, 1])
    means = [model.forecast(HORIZON, guard=False).mean for model in (first, second)]
    assert not np.allclose(*means)


def test_n_hits_learns_a_wave_and_stops_early():
    library("darts.models")
    from santafe.methods.libraries.nhits import NHiTS

    model = stored(NHiTS(patience=1))
    mean, sd = model.predict(HISTORIES, HORIZON)
    truth = np.array([SERIES[origin : origin + HORIZON] for origin in ORIGINS])
    assert np.mean((mean - truth) ** 2) < 0.3 * SERIES.var() and (sd > 0).all()
    assert model.epochs_ < model.epochs


@pytest.mark.parametrize(
    "module, name, params",
    [
        ("sktime.forecasting.naive", "NaiveForecaster", {"strategy": "drift"}),
        ("statsforecast.models", "AutoETS", {}),
        ("statsforecast.models", "AutoTheta", {"season_length": 10}),
        ("darts.models", "LinearRegressionModel", {"lags": 4}),
    ],
)
def test_check_method_takes_a_class_or_an_instance(module, name, params):
    kind = getattr(library(module), name)
    check_method(kind, **params)
    check_method(kind(**params))


def test_check_method_takes_a_network_of_darts():
    check_method(small_network())


def test_a_subclass_with_our_own_calls_stays_a_plain_class():
    class Wrapper(library("sktime.forecasting.naive").NaiveForecaster):
        def predict(self, histories, horizon):
            return np.zeros((len(histories), horizon))

    assert type(as_method(Wrapper, {})) is Adapter
