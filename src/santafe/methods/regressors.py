"""scikit-learn regressors on lagged values."""

import inspect
import warnings
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pkgutil import resolve_name
from typing import Any, Self

from santafe.methods.parameters import Count, Positive, Whole
from santafe.methods.windows import WindowForecaster
from santafe.series import Array


@dataclass(kw_only=True, eq=False)
class _OnLags(WindowForecaster):
    lags: Count = 16

    def _estimator(self) -> Any:
        raise NotImplementedError

    def _learn(self, series: Array, horizon: int) -> None:
        from sklearn.exceptions import ConvergenceWarning
        from sklearn.multioutput import MultiOutputRegressor
        from sklearn.utils import get_tags

        windows, targets = self._examples(series, self.lags, horizon)
        self.estimator_ = self._estimator()
        if self.steps_ > 1 and not get_tags(self.estimator_).target_tags.multi_output:
            self.estimator_ = MultiOutputRegressor(self.estimator_)
        with warnings.catch_warnings(action="ignore", category=ConvergenceWarning):
            self.estimator_.fit(windows, targets if self.steps_ > 1 else targets[:, 0])

    def _next(self, windows: Array) -> Array:
        return self.estimator_.predict(windows).reshape(len(windows), -1)


@dataclass(kw_only=True, eq=False)
class Regressor(_OnLags):
    """Any scikit-learn regressor, named by its import path and built from `params`.

    It sees standardised values. Its `random_state`, unless `params` fixes one, is the seed.
    """

    regressor: str = "sklearn.linear_model.Ridge"
    params: dict[str, Any] = field(default_factory=dict)
    seed: Whole = 0

    @property
    def _is_random(self) -> bool:
        accepted = inspect.signature(resolve_name(self.regressor)).parameters
        return "random_state" in accepted and "random_state" not in self.params

    def _seeded(self, seeds: Sequence[int]) -> list[Self]:
        return super()._seeded(seeds) if self._is_random else [replace(self)]

    def _estimator(self) -> Any:
        seed = {"random_state": self.seed} if self._is_random else {}
        return resolve_name(self.regressor)(**self.params, **seed)


@dataclass(kw_only=True, eq=False)
class NVAR(_OnLags):
    """Nonlinear vector autoregression: ridge regression on products of lags (Gauthier et al. 2021).

    Forecasts are kept within a tenth of the training range beyond its ends.
    """

    lags: Count = 8
    degree: Count = 2
    ridge: Positive = 1e-3

    _margin = 0.1

    def _estimator(self) -> Any:
        from sklearn.linear_model import Ridge
        from sklearn.pipeline import make_pipeline
        from sklearn.preprocessing import PolynomialFeatures

        return make_pipeline(PolynomialFeatures(self.degree, include_bias=False), Ridge(self.ridge))


@dataclass(kw_only=True, eq=False)
class GaussianProcess(_OnLags):
    """A Gaussian process with a squared-exponential kernel and white noise.

    The marginal likelihood sets the kernel's three constants. Time grows with the cube of the
    training length.
    """

    def _estimator(self) -> Any:
        from sklearn.gaussian_process import GaussianProcessRegressor
        from sklearn.gaussian_process.kernels import RBF, WhiteKernel

        signal = 1.0 * RBF(self.lags**0.5, (0.1, 1e3))
        return GaussianProcessRegressor(signal + WhiteKernel(0.05, (1e-7, 10)), alpha=1e-8)
