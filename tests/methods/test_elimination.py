import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from santafe.data.systems import SYSTEMS
from santafe.methods import FeedforwardNet
from santafe.methods.core.forecaster import fit_seeds
from santafe.methods.networks.dense.elimination import AdaptivePenalty

NET = {"lags": 8, "hidden": (8,), "direct_connections": False, "holdout": 0, "learning_rate": 0.01}


@pytest.mark.parametrize(
    ("errors", "change"),
    [
        ([0.1, 0.2], +0.01),  # Rising, but under the desired error.
        ([0.9, 0.8], +0.01),  # Over it, but falling.
        ([0.9, 0.6, 0.7], -0.01),  # Rising, but under its average.
        ([0.6, 0.7], None),
    ],
)
def test_the_penalty_rises_while_the_error_bears_it_and_is_cut_when_it_does_not(errors, change):
    rule = AdaptivePenalty(np.ones(1), step=0.01, desired_error=0.5)
    *_, before, after = (rule.after_epoch(np.array([error]))[0] for error in errors)
    assert after == pytest.approx(before + change if change else 0.9 * before)


@given(st.lists(st.floats(0, 2), max_size=30))
def test_the_penalty_never_turns_into_a_reward(errors):
    rule = AdaptivePenalty(np.zeros(1), step=0.3, desired_error=0.5)
    assert all(rule.after_epoch(np.array([error]))[0] >= 0 for error in errors)


def test_the_adaptive_penalty_holds_the_desired_error_with_fewer_weights(rng):
    series = SYSTEMS["regimes"](rng, 200)
    free = FeedforwardNet(**NET, epochs=1500).fit(series)
    desired = 1.5 * free.learning_curve_[-1]
    held = FeedforwardNet(**NET, epochs=1500, desired_error=desired, penalty_step=0.01).fit(series)
    assert held.learning_curve_[-200:].mean() == pytest.approx(desired, rel=0.1)
    large = [np.sum(np.abs(net.weights_[0]) > 0.05) for net in (held, free)]
    assert large[0] < large[1] / 2


def test_each_seed_adapts_its_own_penalty(rng):
    series = rng.normal(size=100)
    net = FeedforwardNet(**NET, epochs=50, desired_error=0.9)
    alone, among_others = (fit_seeds(net, series, 1, seeds)[-1] for seeds in ([5], range(6)))
    np.testing.assert_array_equal(alone.weights_, among_others.weights_)
    unpenalised = FeedforwardNet(**NET, epochs=50, seed=5).fit(series)
    assert not np.allclose(alone.weights_, unpenalised.weights_)
