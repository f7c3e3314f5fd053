"""Drossu and Obradovic's studies, each against something independent."""

import numpy as np
import pytest
from sklearn.metrics import r2_score
from statsmodels.tsa.ar_model import AutoReg
from support.studies import forecasts_of, miniature, row

from santafe.data.systems import SYSTEMS
from santafe.methods import ARSeededNet
from santafe.series import histories_before
from santafe.specs import Measured
from santafe.studies.drossu.last_iterate import training_bias, without_bias
from santafe.studies.drossu.video import _over_best_other


def linear_r2(x, order, horizon):
    """r² at one horizon of statsmodels' AR on log-differences: 1,000 values train, 1,000 test."""
    changes = np.diff(np.log(x))
    intercept, *newest_first = AutoReg(changes[:999], order).fit().params
    last_known = np.arange(999, 2000 - horizon)
    path = [changes[last_known - lag] for lag in range(1, order + 1)]
    for _ in range(horizon):
        path.insert(0, intercept + np.dot(newest_first, path[:order]))
    forecasts = x[last_known] * np.exp(np.sum(path[:horizon], axis=0))
    return r2_score(x[last_known + horizon], forecasts)


@pytest.mark.parametrize("slope", [1, 0.5, 0.1])
def test_the_error_of_eq_16_is_that_of_tanh_against_its_tangent(slope):
    # The seeded net gives tanh(slope x / 2) / (slope / 2) for x, which is worst at x = 1.
    expected = 100 * (1 - np.tanh(slope / 2) / (slope / 2))
    measured = miniature("drossu-mackey-glass").findings.measured
    assert measured[f"eq. 16 slope {slope}"].value == pytest.approx(expected)


@pytest.mark.parametrize("horizon", [1, 10, 30])
@pytest.mark.parametrize(
    ("arm", "name"), [("log-differenced", "mackey-glass"), ("Euler", "mackey-glass-euler")]
)
def test_fig_8s_linear_model_is_an_iterated_ar_20_on_every_sixth_value(arm, name, horizon):
    run = miniature("drossu-mackey-glass")
    expected = linear_r2(run.data[name].series[::6], 20, horizon)
    assert run.findings.measured[f"{arm} AR {horizon}"].value == pytest.approx(expected, abs=1e-6)


def test_a_net_that_starts_as_the_linear_model_has_a_head_start():
    # AR(20) explains most of Mackey-Glass one step ahead, and a random net nothing.
    assert miniature("drossu-mackey-glass").findings.measured["head start"].value < 1


@pytest.mark.parametrize("horizon", [1, 10])
def test_the_video_nets_lead_is_over_an_ar_model_of_the_order_shown(horizon):
    run = miniature("drossu-video")
    x = run.data["video"].series
    cells = row(run.findings, "r2", {"horizon": horizon, "rate": 1})
    linear = linear_r2(x, cells["order"], horizon)
    assert cells["AR"] == pytest.approx(linear)

    times = range(999 + horizon, 2000)
    nets = run.models["seeded 1"]
    by_seed = [r2_score(x[times], forecasts_of(net, x, times, horizon)) for net in nets]
    lead = np.median(np.maximum(by_seed, -10)) - linear
    assert run.findings.measured[f"net over AR {horizon}"].value == pytest.approx(lead)


def test_the_suggested_nets_null_is_each_nets_lead_over_the_best_of_the_rest():
    lead = _over_best_other(Measured(0.5), [0.2, 0.6])
    assert lead.value == pytest.approx(-0.1)
    assert lead.null_values == pytest.approx([-0.1, -0.4, 0.1])


def test_removing_the_bias_centres_the_training_errors_of_a_copy(rng):
    series = SYSTEMS["arma"](rng, 200)
    net = ARSeededNet(order=2, epochs=3, scale="none", holdout=0).fit(series)
    histories = histories_before(series, np.arange(2, 200))

    def mean_error(model):
        return np.mean(model.predict(histories, 1).mean[:, 0] - series[2:])

    assert mean_error(without_bias(net)) == pytest.approx(0, abs=1e-9)
    assert mean_error(net) == pytest.approx(training_bias(net)) != pytest.approx(0, abs=1e-3)
