import numpy as np
import pytest
from scipy.spatial.distance import cdist
from scipy.special import expit

from santafe.kernels.exponentials import logistic, similarities, tanh


@pytest.mark.parametrize("spread", [0.01, 1, 4])
def test_similarities_match_scipys_distances(spread, rng):
    points, centres = rng.normal(0, spread, (50, 3)), rng.normal(0, spread, (37, 3))
    expected = np.exp(-cdist(points, centres, "sqeuclidean"))
    np.testing.assert_allclose(similarities(points, centres), expected, rtol=1e-12, atol=1e-300)


def test_the_exponential_is_right_to_the_last_digits():
    x = np.linspace(0, 26, 10_001)[:, None]
    np.testing.assert_allclose(similarities(x, np.zeros((1, 1))), np.exp(-(x**2)), rtol=1e-15)


def test_far_points_are_unlike_every_centre_and_unknown_ones_stay_unknown():
    far, unknown = similarities(np.array([[1e9], [np.nan]]), np.ones((9, 1)))
    assert ((far > 0) & (far < 1e-300)).all()
    assert np.isnan(unknown).all()


def test_the_sigmoids_match_numpys_and_scipys(rng):
    x = np.append(rng.normal(0, 5, 995), [0, 1e300, np.inf, -np.inf, np.nan]).reshape(10, -1).T
    given = x.copy()
    np.testing.assert_allclose(tanh(x), np.tanh(x), rtol=0, atol=1e-15)
    np.testing.assert_allclose(logistic(x), expit(x), rtol=0, atol=1e-15)
    np.testing.assert_array_equal(x, given)
