"""The base of every method: a model, and the calls that take it through the protocol."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, Self, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from santafe.calendars.timeline import Timeline
from santafe.distributions.gaussian import Forecast
from santafe.distributions.interface import Distribution
from santafe.errors import InputError, require
from santafe.labels import (
    as_floats,
    column_names,
    in_columns,
    in_rows_of,
    warn,
    warn_unless_dates_rise,
)
from santafe.model.hooks import Model
from santafe.model.parameters import (
    Count,
    Whole,
    checked,
    checked_horizon,
    checked_value,
    parameters_of,
)
from santafe.model.records import Training
from santafe.model.variants import seeded, traits_of
from santafe.protocol.fitted import Fitted, Prediction
from santafe.protocol.guard import DivergenceWarning
from santafe.protocol.simulation import free_runs, sampled_paths
from santafe.protocol.transforms import Transformed
from santafe.series import Array, as_inputs, as_series

if TYPE_CHECKING:
    import pandas as pd


class Forecaster(Model):
    """A method: fitted once, then asked for forecasts from any number of histories.

    A subclass holds its model and nothing else. Three hooks make one: `learn`, `context` and
    `extend`. It may also override `preprocessing`, `traits`, `min_history`, `learn_together`,
    `cost` and `describe`. Scaling, seeds, tuning, prediction intervals and the divergence guard
    come with the base. As in scikit-learn, the constructor only stores its arguments, each under
    its own name.

    Examples
    --------
    >>> from dataclasses import dataclass
    >>> import numpy as np
    >>> from santafe import Forecaster
    >>> @dataclass
    ... class Drift(Forecaster):
    ...     damping: float = 1.0
    ...     context = 1
    ...
    ...     def learn(self, training):
    ...         self.slope_ = self.damping * np.nanmean(np.diff(training.values))
    ...
    ...     def extend(self, past, horizon):
    ...         return past.recent + self.slope_ * np.arange(1, horizon + 1)
    >>> Drift().fit(np.arange(20.0)).forecast(3).mean.round(3)
    array([20., 21., 22.])
    """

    protocol_: Fitted  # All that the protocol keeps of a fit. No hook needs it.
    timeline_: Timeline | None = None
    input_names_: list[Any] | None = None

    def fit(self, series: ArrayLike, horizon: int = 1, inputs: ArrayLike | None = None) -> Self:
        """Learn from a series.

        Parameters
        ----------
        series : array-like of shape (time,)
            NaN or a mask marks a gap. The dates of a pandas Series give the method its candidate
            seasons, and `future_times` its calendar. Its rows are taken as they stand. What
            `santafe.load` returns counts as its `series`, with its `times`.
        horizon : int, default=1
            The furthest step that will be asked for. Direct and tuned methods plan for it.
        inputs : array-like of shape (time,) or (time, inputs), or None, default=None
            Further channels at the same times, for a method that takes them. A missing value is
            taken to be the last known one. Rows are matched by a pandas index, if both have one.

        Returns
        -------
        self
        """
        try:
            self.set_params()
            values = as_series(series).copy()
            if inputs is not None:
                require(
                    traits_of(self).takes_inputs,
                    "This method cannot use inputs. Leave them out, or take one such as AR.",
                )
                self.input_names_ = column_names(inputs)
                inputs = as_inputs(in_rows_of(series, inputs, "the inputs"), len(values)).copy()
            elif unused := getattr(series, "requested_inputs", ()):
                warn(f"fit does not use {list(unused)} unless you add inputs=data.values[:, 1:].")
            self.timeline_ = Timeline.of_series(series)
            seasons = self.timeline_.calendar.seasons if self.timeline_ else ()
            fit_together([self], values, checked_horizon(horizon), inputs, seasons)
            if inputs is not None and not traits_of(self).takes_inputs:  # Only the fit showed it.
                warn("This model cannot use inputs, and forecasts without them.")
        except BaseException:
            vars(self).pop("protocol_", None)  # Half a fit is no fit.
            raise
        return self

    def predict(
        self,
        histories: Sequence[ArrayLike],
        horizon: int,
        inputs: Sequence[ArrayLike] | None = None,
        *,
        guard: bool = True,
    ) -> Forecast:
        """Continue each of several histories.

        Parameters
        ----------
        histories : list of array-like
            The values known at each origin, oldest first. The method's own forecasts fill a
            gap of up to ten steps near the end, and the intervals widen for it.
        horizon : int
            The steps ahead.
        inputs : list of array-like, or None, default=None
            If `fit` was given inputs, theirs at the times of each history. Those of pandas are
            matched by their columns' names and their index.
        guard : bool, default=True
            Where a forecast leaves the range of the data, put the naive forecast in its place and
            give a `DivergenceWarning`. False gives the model's forecast, whatever it is.

        Returns
        -------
        Forecast
            Two arrays of shape (histories, horizon).

        Raises
        ------
        ArithmeticError
            With the guard, if a forecast's very first step is NaN, infinite or absurdly large.
        """
        return _prediction(self, histories, horizon, inputs, guard).forecast

    def distribution(
        self,
        histories: Sequence[ArrayLike],
        horizon: int,
        inputs: Sequence[ArrayLike] | None = None,
        *,
        guard: bool = True,
    ) -> Distribution:
        """Give the whole distribution of each step, as the benchmark scores it.

        Parameters
        ----------
        histories, horizon, inputs, guard
            As for `predict`.

        Returns
        -------
        Distribution
            Its `mean` and `sd` have the shape (histories, horizon), and its `quantiles(levels)`
            the shape (histories, horizon, levels).

        Examples
        --------
        >>> from santafe.methods import Persistence
        >>> model = Persistence().fit(range(20))
        >>> model.distribution([[5.0]], horizon=1).quantiles([0.025, 0.975]).round(1)
        array([[[3., 7.]]])
        """
        return _prediction(self, histories, horizon, inputs, guard).distribution

    def forecast(self, horizon: int, *, guard: bool = True) -> Forecast:
        """Continue the training series itself.

        Parameters
        ----------
        horizon : int
            The steps ahead.
        guard : bool, default=True
            As for `predict`.

        Returns
        -------
        Forecast
            Two arrays of shape (horizon,).
        """
        mean, sd = self._continuation(horizon, guard).forecast
        return Forecast(mean[0], sd[0])

    def future_times(self, horizon: int) -> "pd.Index":
        """Give the times of the steps ahead, if `fit` was given a pandas Series.

        Parameters
        ----------
        horizon : int
            The steps ahead.

        Returns
        -------
        pandas.Index
            It follows the calendar of the series' index, closures included.

        Examples
        --------
        >>> import pandas as pd
        >>> from santafe.methods import Persistence
        >>> weekdays = pd.Series(range(20), pd.bdate_range("2021-02-01", periods=20))
        >>> Persistence().fit(weekdays).future_times(2).strftime("%a %d %b").tolist()
        ['Mon 01 Mar', 'Tue 02 Mar']
        """
        self._require_fitted()
        if self.timeline_ is None:
            raise InputError("The series has no times. Fit a pandas Series whose index rises.")
        return self.timeline_.following(checked_horizon(horizon)).index()

    def quantiles(self, horizon: int, levels: ArrayLike) -> Array:
        """Give quantiles of the values that continue the training series.

        They are those of the method's own distribution if it has one, and else of the Gaussian.

        Parameters
        ----------
        horizon : int
            The steps ahead.
        levels : float or list of float
            Probabilities between 0 and 1.

        Returns
        -------
        ndarray of shape (levels, horizon) or, for one number, (horizon,)

        Examples
        --------
        >>> from santafe.methods import Persistence
        >>> Persistence().fit(range(20)).quantiles(2, [0.025, 0.975]).round(1)
        array([[17. , 15.1],
               [21. , 22.9]])
        """
        return self._continuation(horizon).distribution.quantiles(levels)[0].T

    def sample(self, horizon: int, paths: int = 100, seed: int | None = 0) -> Array:
        """Draw paths that continue the training series.

        Each step has the distribution that `quantiles` describes. The steps are correlated as the
        method's errors are in the training part, so a path's sum or maximum is a fair draw too.
        The paths scatter around one forecast, and do not obey the dynamics. `simulate` does.

        Parameters
        ----------
        horizon : int
            The steps ahead.
        paths : int, default=100
        seed : int or None, default=0
            None draws other paths on each call.

        Returns
        -------
        ndarray of shape (paths, horizon)

        Examples
        --------
        >>> import numpy as np
        >>> from santafe.methods import Persistence
        >>> walk = np.random.default_rng(0).standard_normal(2000).cumsum()
        >>> paths = Persistence().fit(walk).sample(30, paths=500)
        >>> print(np.diff(paths).std().round())
        1.0
        """
        paths = checked_value("paths", paths, Count)
        distribution = self._continuation(horizon).distribution
        return sampled_paths(self.protocol_, distribution, paths, _generator(seed))

    def simulate(self, steps: int, history: ArrayLike | None = None, seed: int | None = 0) -> Array:
        """Let the model run free: it feeds on its own output, with no divergence guard.

        A model with a distribution of its own feeds on one draw at a time, and any other on its
        means. A direct one goes on block by block, each as long as the horizon of `fit`; if it has
        a distribution, on its medians or on one of its own paths.

        Parameters
        ----------
        steps : int
            The length of the run.
        history : array-like or None, default=None
            The values that it starts from. None is the training series.
        seed : int or None, default=0
            Of the draws. None draws others on each call.

        Returns
        -------
        ndarray of shape (steps,)
            If the run explodes, to 1e25 standard deviations, the rest is NaN.

        Examples
        --------
        >>> import numpy as np
        >>> from santafe.methods import AR
        >>> model = AR(order=1).fit(0.5 ** np.arange(12))
        >>> model.simulate(3, history=[80.0]).round(3)
        array([40., 20., 10.])
        """
        self._require_fitted()
        start = self.protocol_.training.values if history is None else as_series(history)
        steps = checked_value("steps", steps, Count)
        (run,), _ = free_runs(self.protocol_, [start], steps, _generator(seed))
        return run

    def get_params(self, deep: bool = True) -> dict[str, Any]:
        """Return the constructor's arguments.

        Parameters
        ----------
        deep : bool, default=True
            Add those of a method within this one, as in ``method__lags``.

        Returns
        -------
        dict
        """
        params = parameters_of(self)
        for name, value in list(params.items()):
            if deep and isinstance(value, Forecaster):
                params |= {f"{name}__{key}": inner for key, inner in value.get_params().items()}
        return params

    def set_params(self, **params: Any) -> Self:
        """Check and change the constructor's arguments.

        Parameters
        ----------
        **params
            New values. A name such as ``method__lags`` reaches a method within this one.

        Returns
        -------
        self
        """
        nested = {name: params.pop(name) for name in list(params) if "__" in name}
        vars(self).update(checked(type(self), parameters_of(self) | params))
        for name, value in nested.items():
            outer, _, key = name.partition("__")
            inner = getattr(self, outer, None)
            if not isinstance(inner, Forecaster):
                raise InputError(f"{type(self).__name__} has no parameter {name!r}.")
            inner.set_params(**{key: value})
        return self

    def __copy__(self) -> Self:
        """The protocol holds its model, so a copy needs one that holds the copy."""
        twin = object.__new__(type(self))
        vars(twin).update(vars(self))
        if (fitted := vars(self).get("protocol_")) and fitted.transformed.model is self:
            transformed = Transformed(twin, fitted.transformed.preprocessing)
            twin.protocol_ = Fitted(transformed, fitted.training, fitted.intervals.cross_validation)
        return twin

    def _continuation(self, horizon: int, guard: bool = True) -> Prediction:
        self._require_fitted()
        return _announced(self.protocol_.continuation(checked_horizon(horizon), guard))

    def _require_fitted(self) -> None:
        require(hasattr(self, "protocol_"), "Call fit before asking for a forecast.")


def _prediction(
    method: Forecaster,
    histories: Sequence[ArrayLike],
    horizon: int,
    inputs: Sequence[ArrayLike] | None,
    guard: bool,
) -> Prediction:
    pasts, known = checked_histories(method, histories, inputs)
    return _announced(method.protocol_.predict(pasts, checked_horizon(horizon), known, guard))


def checked_histories(
    method: Forecaster, histories: Sequence[ArrayLike], inputs: Sequence[ArrayLike] | None
) -> tuple[list[Array], list[Array] | None]:
    """The histories and their inputs as arrays, provided that the method is fitted."""
    method._require_fitted()
    histories = list(histories)
    pasts = [as_floats(history) for history in histories]
    for history in histories:
        warn_unless_dates_rise(history)
    require(
        pasts and all(past.ndim == 1 for past in pasts),
        "predict takes a list of histories. For one series, call predict([series], horizon).",
    )
    learned = method.protocol_.training.inputs
    if learned is None:
        require(inputs is None, "The method has learned from no inputs. Give them to fit too.")
        return pasts, None
    if inputs is None or len(inputs) != len(histories):
        raise InputError("The method has learned from inputs. Give theirs for each history.")
    arrays = [
        as_inputs(
            in_columns(method.input_names_, in_rows_of(history, given, "the inputs")), len(past)
        )
        for given, history, past in zip(inputs, histories, pasts, strict=True)
    ]
    require(
        all(array.shape[1] == learned.shape[1] for array in arrays),
        f"Give each history as many inputs as fit was given: {learned.shape[1]}.",
    )
    return pasts, arrays


AnyMethod = TypeVar("AnyMethod", bound=Forecaster)


def fit_together(
    methods: Sequence[Forecaster],
    series: Array,
    horizon: int,
    inputs: Array | None = None,
    seasons: Sequence[int] = (),
) -> None:
    """Fit copies of one method that differ in their seed, or in what `learn_together` allows."""
    training = Training(values=series, horizon=horizon, inputs=inputs, seasons=tuple(seasons))
    for method, fitted in zip(methods, Fitted.together(methods, training), strict=True):
        method.protocol_ = fitted


def fit_seeds(
    method: AnyMethod,
    series: Array,
    horizon: int,
    seeds: Sequence[int],
    inputs: Array | None = None,
) -> list[AnyMethod]:
    """Fit a copy of the method for each seed. A method without randomness is fitted once."""
    copies = seeded(method, seeds)
    fit_together(copies, series, horizon, inputs)
    return copies


def fit_means(methods: Sequence[Forecaster], training: Training) -> None:
    """Fit only as much as the means need: no cross-validation, and so no intervals."""
    for method, transformed in zip(methods, Transformed.learn(methods, training), strict=True):
        method.protocol_ = Fitted(transformed, training)


def _announced(prediction: Prediction) -> Prediction:
    if divergence := prediction.divergence():
        hint = "With guard=False, predict, forecast and distribution give the model's."
        warn(f"{divergence} {hint}", DivergenceWarning)
    return prediction


def _generator(seed: int | None) -> np.random.Generator:
    return np.random.default_rng(checked_value("seed", seed, Whole | None))
