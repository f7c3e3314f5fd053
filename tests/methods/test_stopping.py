"""Early stopping, as every net does it."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from santafe.data.systems import quadratic_map
from santafe.methods import (
    AR,
    ARSeededNet,
    BidirectionalNet,
    DensityNet,
    FeedforwardNet,
    FIRNet,
    NARMANet,
)
from santafe.methods.networks.stopping import BestWeights, held_out_mask
from santafe.series import histories_before


def one_step_error(method, series, train):
    origins = np.arange(train, len(series))
    mean, _ = method.fit(series[:train]).predict(histories_before(series, origins), 1)
    return np.mean((mean[:, 0] - series[origins]) ** 2) / series.var()


def test_the_end_of_each_fifth_is_held_out():
    assert np.flatnonzero(held_out_mask(50, 0.2)).tolist() == [8, 9, 18, 19, 28, 29, 38, 39, 48, 49]


@given(st.lists(st.floats(0, 1) | st.just(np.nan), min_size=2, max_size=12))
def test_the_best_weights_are_kept_and_the_start_is_among_them(errors):
    best = BestWeights(np.zeros(1), np.array(errors[:1]), patience=None)
    for check, error in enumerate(errors[1:], 1):
        best.offer(np.array([float(check)]), np.array([error]))
    assert best.weights[0] == np.argmin(np.nan_to_num(errors, nan=np.inf))


def test_a_lane_that_has_stopped_does_not_gain_from_its_companys_going_on():
    best = BestWeights(np.zeros(2), np.array([5.0, 5.0]), patience=2)
    for check, errors in enumerate([[6, 4], [6, 3], [1, 2]], 1):
        best.offer(np.full(2, float(check)), np.array(errors, float))
    assert best.weights.tolist() == [0, 3]


def test_a_seeded_net_keeps_its_start_if_training_only_harms_it():
    wave = np.sin(0.5 * np.arange(400)) + np.sin(0.21 * np.arange(400))
    net = ARSeededNet(order=4, slope=0.02, holdout=0.1, tolerance=0, epochs=5, learning_rate=500)
    assert one_step_error(replace(net, validation=0.2), wave, 300) < 1e-6


def test_a_seeded_net_leaves_its_start_where_there_is_something_to_gain():
    series = quadratic_map(900)
    net = ARSeededNet(order=4, slope=4, tolerance=0, epochs=100, validation=0.2)
    assert one_step_error(net, series, 600) < 0.2 * one_step_error(AR(order=4), series, 600)


@pytest.mark.slow
@pytest.mark.parametrize(
    "net",
    [
        FeedforwardNet(lags=30, epochs=200, learning_rate=0.03),
        FIRNet(taps=(25, 2, 2), hidden=(6, 6), candidates=1, epochs=300, learning_rate=0.02),
        NARMANet(p=20, epochs=300, learning_rate=0.2),
        DensityNet(lags=12, epochs=200, learning_rate=0.3),
        BidirectionalNet(epochs=100, scale="sd", batch=2, learning_rate=0.15, goal=0),
    ],
    ids=lambda net: type(net).__name__,
)
def test_a_net_that_stops_early_does_not_learn_noise(net, rng):
    noise = rng.standard_normal(1000)
    assert one_step_error(replace(net, validation=0.25), noise, 300) < 1.3
