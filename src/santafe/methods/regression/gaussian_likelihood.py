"""scikit-learn's Gaussian process, with a quicker likelihood for the one kernel that we use."""

from typing import Any

import numpy as np
from scipy.linalg import lapack
from scipy.spatial.distance import cdist
from sklearn.gaussian_process import GaussianProcessRegressor

from santafe.series import Array


class RadialProcess(GaussianProcessRegressor):
    """For the kernel `constant * RBF + WhiteKernel`, with one length scale.

    The general code stacks a matrix for each setting, and inverts by solving for an identity.
    """

    def log_marginal_likelihood(
        self, theta: Array | None = None, eval_gradient: bool = False, clone_kernel: bool = True
    ) -> Any:
        """Eqs. 5.8 and 5.9 of Rasmussen and Williams (2006). `theta` holds the settings' logs."""
        if theta is None or not eval_gradient:
            return super().log_marginal_likelihood(theta, eval_gradient, clone_kernel)
        signal, length, noise = np.exp(theta)
        targets = self.y_train_.reshape(len(self.y_train_), -1)
        count, outputs = targets.shape
        points = self.X_train_ / length
        squares = cdist(points, points, "sqeuclidean")
        similar = signal * np.exp(-0.5 * squares)
        covariance = similar.copy()
        covariance.flat[:: count + 1] += noise + self.alpha
        root, failure = lapack.dpotrf(covariance.T, lower=True, overwrite_a=True)
        if failure:
            return -np.inf, np.zeros_like(theta)

        weights = lapack.dpotrs(root, targets, lower=True)[0]
        log_volume = np.log(root.diagonal()).sum() + count / 2 * np.log(2 * np.pi)
        likelihood = -0.5 * np.vdot(targets, weights) - outputs * log_volume
        half_inverse = lapack.dpotri(root, lower=True, overwrite_c=True)[0].T  # One triangle.
        trace = half_inverse.trace()

        def slope(change: Array, on_diagonal: float) -> float:
            """Along a symmetric change of the covariance, whose diagonal is constant."""
            with_inverse = 2 * np.vdot(half_inverse, change) - on_diagonal * trace
            return 0.5 * (np.vdot(weights, change @ weights) - outputs * with_inverse)

        by_noise = 0.5 * noise * (np.vdot(weights, weights) - outputs * trace)
        return likelihood, np.array([slope(similar, signal), slope(similar * squares, 0), by_noise])
