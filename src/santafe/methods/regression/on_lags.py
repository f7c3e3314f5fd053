"""scikit-learn regressors on lagged values."""

import inspect
import warnings
from dataclasses import dataclass, field, replace
from pkgutil import resolve_name
from typing import Any

import numpy as np

from santafe.methods.core.parameters import Count, Positive, Whole
from santafe.methods.core.protocol import Training, Traits
from santafe.methods.core.windows import WindowForecaster
from santafe.series import Array


@dataclass(kw_only=True, eq=False)
class _OnLags(WindowForecaster):
    lags: Count = 16

    @property
    def traits(self) -> Traits:
        return Traits(sensitive=True, seconds=0.5)

    def _estimator(self) -> Any:
        raise NotImplementedError

    def learn(self, training: Training) -> None:
        from sklearn.exceptions import ConvergenceWarning

        windows, targets = self._examples(training.values, self.lags, training.horizon)
        if self.steps_ > 1 and _learns_several_outputs(self._estimator()):
            wanted = [targets]
        else:
            wanted = list(targets.T)
        self.estimators_ = [self._estimator() for _ in wanted]
        with warnings.catch_warnings(action="ignore", category=ConvergenceWarning):
            for estimator, own in zip(self.estimators_, wanted, strict=True):
                estimator.fit(windows, own)

    def predict_windows(self, windows: Array) -> Array:
        return np.column_stack([estimator.predict(windows) for estimator in self.estimators_])


def _learns_several_outputs(estimator: Any) -> bool:
    from sklearn.utils import get_tags

    try:
        return bool(get_tags(estimator).target_tags.multi_output)
    except AttributeError:  # It has fit and predict, but is no BaseEstimator.
        return False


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

    @property
    def traits(self) -> Traits:
        return replace(super().traits, random=self._is_random)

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
