import numpy as np
import pytest

from santafe.methods import AR, Auto, Persistence
from santafe.protocol.spikes import find_spike


@pytest.fixture
def wave(rng):
    return 50 + 10 * np.sin(np.arange(120) * np.pi / 6) + rng.standard_normal(120)


@pytest.mark.parametrize("position", [0, 1, 60, 118, 119])
@pytest.mark.parametrize("factor", [10, -10])
def test_a_lone_spike_is_found_anywhere(wave, position, factor):
    assert find_spike(wave) is None
    wave[position] *= factor
    assert find_spike(wave) == position


def test_steps_habits_and_flat_series_have_no_spike(wave):
    assert find_spike(wave + 500 * (np.arange(120) >= 60)) is None
    assert find_spike(wave + 500 * (np.arange(120) % 50 == 0)) is None
    assert find_spike(np.r_[np.zeros(30), 1]) is None
    assert find_spike(np.exp(0.5 * np.arange(30))) is None


@pytest.mark.parametrize("method", [AR, Auto])
@pytest.mark.parametrize("position", [-1, -2, -5])
def test_it_counts_as_missing_in_training_and_in_a_history(method, position, wave):
    spiked = wave.copy()
    spiked[position] *= 10
    model = method().fit(wave, 6)
    expected = model.forecast(6).mean
    np.testing.assert_allclose(model.predict([spiked], 6).mean[0], expected, atol=2)
    np.testing.assert_allclose(method().fit(spiked, 6).forecast(6).mean, expected, atol=2)


def test_other_methods_take_it_as_it_stands(wave):
    wave[-1] = 500
    assert Persistence().fit(wave).forecast(1).mean == pytest.approx(500)
