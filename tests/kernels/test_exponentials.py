import numpy as np
from scipy.special import expit

from santafe.kernels.exponentials import logistic, tanh


def test_the_sigmoids_match_numpys_and_scipys(rng):
    x = np.append(rng.normal(0, 5, 995), [0, 1e300, np.inf, -np.inf, np.nan]).reshape(10, -1).T
    given = x.copy()
    np.testing.assert_allclose(tanh(x), np.tanh(x), rtol=0, atol=1e-15)
    np.testing.assert_allclose(logistic(x), expit(x), rtol=0, atol=1e-15)
    np.testing.assert_array_equal(x, given)
