import numpy as np
import pytest
from sklearn.gaussian_process import GaussianProcessRegressor
from sklearn.gaussian_process.kernels import RBF, WhiteKernel

from santafe.methods.regression.gaussian_likelihood import RadialProcess


@pytest.mark.parametrize("shape", [(40,), (40, 3)])
def test_the_likelihood_and_its_gradient_are_scikit_learns(shape, rng):
    points, targets = rng.normal(size=(40, 4)), rng.normal(size=shape)
    ours, theirs = (
        kind(1.0 * RBF() + WhiteKernel(), alpha=1e-3, optimizer=None).fit(points, targets)
        for kind in (RadialProcess, GaussianProcessRegressor)
    )
    for theta in rng.normal(size=(5, 3)):
        found, expected = (
            np.append(*own.log_marginal_likelihood(theta, True)) for own in (ours, theirs)
        )
        np.testing.assert_allclose(found, expected, rtol=1e-9)
