import pickle

import numpy as np
import pytest
from scipy.signal import lfilter

from santafe import Forecaster, InputError, Preprocessing
from santafe.methods import AR, ARMA, KNN, DensityNet, Persistence, SeasonalNaive
from santafe.protocol.imputation import LONGEST_IMPUTED, since_last_break
from santafe.series import is_break, join
from santafe.storage import read_arrays, write_arrays

WAVE = 100 + 30 * np.sin(np.arange(252) * np.pi / 6) + np.random.default_rng(0).normal(0, 1, 252)


def without(series, *positions):
    gapped = series.copy()
    gapped[list(positions)] = np.nan
    return gapped


@pytest.mark.slow
@pytest.mark.parametrize(
    "method",
    [AR(), ARMA(), KNN(strategy="direct"), SeasonalNaive(period=12), DensityNet(lags=12)],
    ids=lambda method: type(method).__name__,
)
@pytest.mark.parametrize("gaps", [[-4], [-2, -3, -4, -9], [-1]])
def test_a_cycle_goes_on_across_a_short_gap(method, gaps):
    model = method.fit(WAVE[:200], horizon=2)
    mean, sd = model.predict([without(WAVE[:240], *gaps)], 2)
    assert (np.abs(mean - WAVE[240:242]) < 3 * sd).all()
    assert (sd < 0.75 * WAVE.std()).all()  # Unbridged, it would be the series' own.


def test_the_fill_and_the_added_variance_are_the_closed_forms(rng):
    series = lfilter([1], [1, -0.5, 0.2, -0.4], rng.standard_normal(500))
    model = AR(order=3).fit(series)
    fill = model.predict([series[:-3]], 1)
    filled = np.concatenate([series[:-3], fill.mean[0], series[-2:]])
    (gapped, known), (sd, plain_sd) = model.predict([without(series, -3), filled], 1)
    np.testing.assert_allclose(gapped, known)
    np.testing.assert_allclose(sd**2, plain_sd**2 + (model.coefficients_[0] * fill.sd[0]) ** 2)


def test_the_widened_bars_cover_as_they_claim(rng):
    series = lfilter([1], [1, -0.1, 0.0, -0.85], rng.standard_normal(6000))
    origins = np.arange(2000, 6000, 8)
    histories = [without(series[origin - 50 : origin], -3, -6) for origin in origins]
    mean, sd = AR(order=3).fit(series[:2000]).predict(histories, 1)
    assert np.std((series[origins] - mean[:, 0]) / sd[:, 0]) == pytest.approx(1, abs=0.1)


def test_training_sees_the_gap_and_the_history_is_not_changed():
    class Spy(Forecaster):
        preprocessing = Preprocessing(scale="none")
        context = 5

        def learn(self, training):
            self.seen_ = training.values.copy()

        def extend(self, past, horizon):
            return past.recent[:, :1] + np.zeros(horizon)

    series = without(WAVE, -5)
    model = Spy().fit(series)
    assert model.forecast(1).mean[0] == WAVE[-10]
    assert np.isnan([model.seen_[-5], model.protocol_.training.values[-5], series[-5]]).all()


def test_inputs_are_known_across_the_gap(rng):
    driver = rng.standard_normal(400)
    series = lfilter([0, 1], [1, -0.9], driver)
    model = AR(order=1).fit(without(series, -1), inputs=driver)
    assert model.forecast(1).mean[0] == pytest.approx(0.9 * series[-1] + driver[-1])


@pytest.mark.parametrize("gap", ["long", "break"])
def test_a_long_gap_or_a_break_is_not_bridged(gap):
    before, after = WAVE[:200], WAVE[-3:]
    history = np.concatenate([before, np.full(LONGEST_IMPUTED + 1, np.nan), after])
    history = join([before, after]) if gap == "break" else history
    model = AR(order=12).fit(WAVE)
    np.testing.assert_equal(model.predict([history], 3), model.predict([after], 3))
    np.testing.assert_equal(since_last_break(history, 12), after)
    with pytest.raises(InputError, match="inside a gap"):
        Persistence().fit(WAVE).predict([history[:-3]], 1)


def test_a_break_survives_storage(tmp_path):
    write_arrays(tmp_path / "x.npz", {}, values=without(join([WAVE, WAVE]), 5)[:, None])
    stored = pickle.loads(pickle.dumps(read_arrays(tmp_path / "x.npz")["values"][:, 0].copy()))
    assert np.flatnonzero(is_break(stored)).tolist() == [len(WAVE)]
