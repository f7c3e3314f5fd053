"""Linear autoregression. Equation numbers are those of Weigend (1994)."""

from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple, Self

import numpy as np

from santafe.methods.core.channels import examples
from santafe.methods.core.shared_parameters import with_shared_parameters
from santafe.methods.core.windows import WindowForecaster
from santafe.model.parameters import Count
from santafe.model.records import Training, Traits, Workload
from santafe.protocol.backtest import HELD_OUT
from santafe.series import Array, autocovariance, lags_with_examples, one_if_constant, width_of

Order = Count | Literal["aic", "fpe", "holdout"]
_LARGE = 100_000  # Numbers in a regression.


@with_shared_parameters
@dataclass(kw_only=True, eq=False)
class AR(WindowForecaster):
    """Linear autoregression with an intercept. With inputs, it is a vector autoregression.

    A lone spike would decide the least squares by itself, so it counts as a missing value.

    Parameters
    ----------
    order : int or {"aic", "fpe", "holdout"}, default="aic"
        The number of lags, or the criterion that chooses it: Akaike's information criterion, his
        final prediction error, or the error on the last quarter of the training part.
    max_order : int, default=40
        The most lags that a criterion may choose. A short series gets fewer.
    estimator : {"least-squares", "yule-walker", "burg"}, default="least-squares"
        Yule-Walker and Burg fit one channel one step ahead. A direct model, or one with inputs,
        always uses least squares.

    References
    ----------
    Yule (1927).

    Weigend (1994), Time series analysis and prediction, section 2.1.

    Examples
    --------
    Two lags continue a sine wave exactly.

    >>> import numpy as np
    >>> from santafe.methods import AR
    >>> wave = 10 + np.sin(np.arange(100) * np.pi / 2)
    >>> AR(order=2).fit(wave).forecast(4).mean.round(3)
    array([10., 11., 10.,  9.])
    """

    order: Order = "aic"
    max_order: Count = 40
    estimator: Literal["least-squares", "yule-walker", "burg"] = "least-squares"

    intercept_: Array = field(init=False, repr=False)
    coefficients_: Array = field(init=False, repr=False)

    @property
    def traits(self) -> Traits:
        return replace(super().traits, ignores_spikes=True)

    def describe(self) -> str:
        return f"order {self.lags_}" if isinstance(self.order, str) else ""

    def cost(self, work: Workload) -> float:
        size = work.channels * (self.max_order if isinstance(self.order, str) else self.order)
        learning = 0.001 + work.values * (size + self._outputs(work)) * 3e-8
        return learning + self._calls(work) * (1e-5 + work.origins * size * 1e-9)

    def learn(self, training: Training) -> None:
        order = choose_order(training.values, self.order, self.max_order, training.inputs)
        windows, targets = self._examples(training, order)
        if self.estimator == "least-squares" or self.strategy == "direct" or self.width_ > 1:
            self.intercept_, self.coefficients_ = least_squares(windows, targets)
        else:
            estimate = yule_walker if self.estimator == "yule-walker" else burg
            newest_first = estimate(training.values, order)
            self.intercept_ = np.zeros(1)  # The values are centred.
            self.coefficients_ = newest_first[::-1, None]

    def predict_windows(self, windows: Array) -> Array:
        return self.intercept_ + windows @ self.coefficients_


def least_squares(inputs: Array, targets: Array) -> tuple[Array, Array]:
    """The intercept and the coefficients of a linear regression."""
    design = np.column_stack([np.ones(len(inputs)), inputs])
    if design.size > _LARGE and _keeps_digits(gram := design.T @ design):
        solution = np.linalg.solve(gram, design.T @ targets)
    else:
        solution = np.linalg.lstsq(design, targets, 1e-10)[0]
    return solution[0], solution[1:]


def _keeps_digits(gram: Array) -> bool:
    """Whether the normal equations, which are several times as fast, lose at most six digits."""
    lowest, *_, highest = np.linalg.eigvalsh(gram)
    return bool(lowest > 1e-6 * highest)


def yule_walker(centred: Array, order: int) -> Array:
    """Solve eq. 7 for the coefficients, newest lag first."""
    lags = np.arange(order + 1)
    covariance = autocovariance(centred, order)
    toeplitz = covariance[np.abs(lags[1:, None] - lags[1:])]
    return np.linalg.lstsq(toeplitz, covariance[1:])[0]


def burg(centred: Array, order: int) -> Array:
    """Burg's recursion, newest lag first. Errors that would cross a gap turn NaN and drop out."""
    forward = backward = centred  # The errors of predicting ahead, and of predicting back.
    coefficients = np.zeros(0)
    for _ in range(order):
        forward, backward = forward[1:], backward[:-1]
        energy = np.nansum(forward**2 + backward**2)
        reflection = 2 * np.nansum(forward * backward) / one_if_constant(energy)
        forward, backward = forward - reflection * backward, backward - reflection * forward
        coefficients = np.append(coefficients - reflection * coefficients[::-1], reflection)
    return coefficients


class Orders(NamedTuple):
    """The least-squares fits of orders 1, 2, ... to the same examples, as one QR decomposition."""

    triangle: Array  # R of the columns: a constant, the lags from the newest on, the target.
    examples: int
    width: int  # The values for each lag.

    @classmethod
    def of(cls, windows: Array, targets: Array, width: int = 1) -> Self:
        return cls(np.empty((0, windows.shape[1] + 2)), 0, width).with_examples(windows, targets)

    def with_examples(self, windows: Array, targets: Array) -> Self:
        """The fits to these examples as well. The triangle stands in for the earlier ones."""
        table = np.column_stack([np.ones(len(windows)), windows[:, ::-1], targets])
        if table.size > _LARGE and _keeps_digits(gram := table.T @ table):
            table = np.linalg.cholesky(gram).T
        triangle = np.asarray(np.linalg.qr(np.vstack([self.triangle, table]), mode="r"))
        return self._replace(triangle=triangle, examples=self.examples + len(windows))

    def residual_variances(self) -> Array:
        explained = np.zeros(self.triangle.shape[1])
        explained[: len(self.triangle)] = self.triangle[:, -1] ** 2
        # What a model leaves over is what the columns after its own would explain.
        left_over = explained[::-1].cumsum()[::-1]
        return np.maximum(left_over[1 + self.width :: self.width] / self.examples, 1e-20)

    def aic(self) -> Array:
        """Akaike's information criterion."""
        parameters = np.arange(self.width, self.triangle.shape[1] - 1, self.width) + 1
        return self.examples * np.log(self.residual_variances()) + 2 * parameters


def affordable_lags(series: Array, most: int, width: int = 1) -> int:
    """The most lags, up to a limit, that leave four examples and four changes to a coefficient."""
    changes = int(np.count_nonzero(np.nan_to_num(np.diff(series))))
    return lags_with_examples(series, min(most, changes // (4 * width)), 4 * width)


def choose_order(
    series: Array, order: int | str, max_order: int, inputs: Array | None = None
) -> int:
    """The order itself if it is a number; else the one that this criterion scores lowest."""
    if not isinstance(order, str):
        return order
    width = width_of(inputs)
    windows, targets = examples(series, inputs, affordable_lags(series, max_order, width))
    n = len(windows)
    sizes = np.arange(width, windows.shape[1] + 1, width)  # The coefficients of each order.
    if order == "aic":
        scores = Orders.of(windows, targets, width).aic()
    elif order == "fpe":
        variances = Orders.of(windows, targets, width).residual_variances()
        scores = variances * (n + sizes + 1) / (n - sizes - 1)
    else:
        scores = np.array([_held_out_error(windows[:, -size:], targets) for size in sizes])
    return int(np.argmin(scores)) + 1


def _held_out_error(windows: Array, targets: Array) -> float:
    split = int(len(windows) * (1 - HELD_OUT))
    intercept, coefficients = least_squares(windows[:split], targets[:split])
    return float(np.mean((intercept + windows[split:] @ coefficients - targets[split:]) ** 2))
