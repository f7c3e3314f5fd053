"""scikit-learn regressors on lagged values."""

import inspect
import math
import warnings
from dataclasses import dataclass, field, replace
from pkgutil import resolve_name
from typing import Any

import numpy as np

from santafe.methods.core.shared_parameters import with_shared_parameters
from santafe.methods.core.windows import WindowForecaster
from santafe.model.parameters import Count, Positive, Whole
from santafe.model.records import Training, Traits, Workload
from santafe.series import Array


@dataclass(kw_only=True, eq=False)
class _OnLags(WindowForecaster):
    lags: Count = 16

    @property
    def traits(self) -> Traits:
        return Traits(takes_inputs=True, sensitive=True, window=self.lags)

    def _estimator(self) -> Any:
        raise NotImplementedError

    def learn(self, training: Training) -> None:
        from sklearn.exceptions import ConvergenceWarning

        windows, targets = self._examples(training, self.lags)
        if self.steps_ > 1 and _learns_several_outputs(self._estimator()):
            wanted = [targets]
        else:
            wanted = list(targets.T)
        self.estimators_ = [self._estimator() for _ in wanted]
        with warnings.catch_warnings(action="ignore", category=ConvergenceWarning):
            for estimator, outputs in zip(self.estimators_, wanted, strict=True):
                estimator.fit(windows, outputs)

    def predict_windows(self, windows: Array) -> Array:
        return np.column_stack([estimator.predict(windows) for estimator in self.estimators_])


def _learns_several_outputs(estimator: Any) -> bool:
    from sklearn.utils import get_tags

    try:
        return bool(get_tags(estimator).target_tags.multi_output)
    except AttributeError:  # It has fit and predict, but is no BaseEstimator.
        return False


@with_shared_parameters
@dataclass(kw_only=True, eq=False)
class Regressor(_OnLags):
    """Any scikit-learn regressor, on windows of standardised values.

    Parameters
    ----------
    lags : int, default=16
        The length of a window, in steps.
    regressor : str, default="sklearn.linear_model.Ridge"
        The import path of a class with `fit(X, y)` and `predict(X)`.
    params : dict, default={}
        The arguments from which it is built.
    seed : int, default=0
        Its `random_state`, if it has one and `params` does not fix it.

    Examples
    --------
    >>> from santafe.methods import Regressor
    >>> tree = Regressor(
    ...     lags=2, regressor="sklearn.tree.DecisionTreeRegressor", params={"max_depth": 5}
    ... )
    >>> tree.fit([3, 1, 4, 1, 5, 9] * 5).forecast(6).mean.round(3)
    array([3., 1., 4., 1., 5., 9.])
    """

    regressor: str = "sklearn.linear_model.Ridge"
    params: dict[str, Any] = field(default_factory=dict)
    seed: Whole = 0

    @property
    def _is_random(self) -> bool:
        accepted = inspect.signature(resolve_name(self.regressor)).parameters
        return "random_state" in accepted and "random_state" not in self.params

    @property
    def traits(self) -> Traits:
        return replace(super().traits, random=self._is_random)

    def cost(self, work: Workload) -> float:
        """Known for kernel ridge regression and for histogram gradient boosting."""
        name = self.regressor.rpartition(".")[2]
        if name == "KernelRidge":
            learning = 0.002 + work.values**2 * (1.5e-8 + work.values * 1.2e-11)
            return learning + self._calls(work) * (4e-4 + work.origins * work.values * 1e-8)
        if name == "HistGradientBoostingRegressor":
            size = self.lags * work.channels
            leaves = self.params.get("max_leaf_nodes") or 31
            tree = leaves * (4e-5 + size * 3e-6) + work.values * (4e-8 + size * 5e-9)
            forecasts = self._calls(work) * (1.5e-5 + work.origins * 3e-8)
            return self._outputs(work) * self.params.get("max_iter", 100) * (tree + forecasts)
        return 0.0

    def _estimator(self) -> Any:
        seed = {"random_state": self.seed} if self._is_random else {}
        return resolve_name(self.regressor)(**self.params, **seed)


@with_shared_parameters
@dataclass(kw_only=True, eq=False)
class NVAR(_OnLags):
    """Nonlinear vector autoregression: ridge regression on products of lags.

    Parameters
    ----------
    lags : int, default=8
        The length of a window, in steps.
    degree : int, default=2
        The most factors in a product.
    ridge : float, default=1e-3
        The weight of the squared coefficients beside the summed squared standardised errors.

    References
    ----------
    Gauthier et al. (2021).

    Examples
    --------
    The quadratic map is such a model, so its forecasts follow 4 x (1 - x).

    >>> from santafe.methods import NVAR
    >>> x = [0.3]
    >>> for _ in range(300):
    ...     x.append(4 * x[-1] * (1 - x[-1]))
    >>> NVAR(lags=1).fit(x).predict([[0.1]], horizon=3).mean.round(2)
    array([[0.36, 0.92, 0.29]])
    """

    lags: Count = 8
    degree: Count = 2
    ridge: Positive = 1e-3

    def cost(self, work: Workload) -> float:
        terms = math.comb(self.lags * work.channels + self.degree, self.degree)
        learning = 0.003 + terms**3 * 2e-11 + work.values * terms * (1.5e-8 + terms * 4e-11)
        return learning + self._calls(work) * (4e-4 + work.origins * terms * 3e-9)

    def _estimator(self) -> Any:
        from sklearn.linear_model import Ridge
        from sklearn.pipeline import make_pipeline
        from sklearn.preprocessing import PolynomialFeatures

        return make_pipeline(PolynomialFeatures(self.degree, include_bias=False), Ridge(self.ridge))


@with_shared_parameters
@dataclass(kw_only=True, eq=False)
class GaussianProcess(_OnLags):
    """A Gaussian process with a squared-exponential kernel and white noise.

    The marginal likelihood sets the kernel's three constants. Time grows with the cube of the
    training length.

    Parameters
    ----------
    lags : int, default=16
        The length of a window, in steps.

    Examples
    --------
    The quadratic map takes 0.25 to 4 * 0.25 * (1 - 0.25).

    >>> from santafe.methods import GaussianProcess
    >>> x = [0.3]
    >>> for _ in range(40):
    ...     x.append(4 * x[-1] * (1 - x[-1]))
    >>> GaussianProcess(lags=1).fit(x).predict([[0.25]], horizon=1).mean.round(2)
    array([[0.75]])
    """

    def cost(self, work: Workload) -> float:
        evaluation = 6e-4 + work.values**2 * (5e-8 + work.values * 6e-11)
        step = 3e-4 + work.origins * work.values * (1e-8 + self.lags * work.channels * 5e-10)
        return 20 * evaluation + self._calls(work) * step

    def _estimator(self) -> Any:
        from sklearn.gaussian_process.kernels import RBF, WhiteKernel

        from santafe.methods.regression.gaussian_likelihood import RadialProcess

        signal = 1.0 * RBF((self.lags * self.width_) ** 0.5, (0.1, 1e3))
        return RadialProcess(signal + WhiteKernel(0.05, (1e-7, 10)), alpha=1e-8)
