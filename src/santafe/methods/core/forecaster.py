"""The base of every method: the hooks that a method fills in, and the calls that it gets."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, Self

import numpy as np
from numpy.typing import ArrayLike

from santafe.calendars.timeline import Timeline
from santafe.errors import InputError, require
from santafe.labels import (
    as_floats,
    column_names,
    in_columns,
    in_rows_of,
    warn,
    warn_unless_dates_rise,
)
from santafe.methods.core.distribution import Mixture, quantiles_of
from santafe.methods.core.fitting import fit_together
from santafe.methods.core.forecasting import Prediction, guarded_prediction, sampled_paths
from santafe.methods.core.parameters import (
    Count,
    Whole,
    checked,
    checked_horizon,
    checked_levels,
    checked_value,
    parameters_of,
)
from santafe.methods.core.preprocessing import Preprocessing
from santafe.methods.core.protocol import Forecast, Past, Training, Traits, Workload
from santafe.methods.core.rehearsal import Rehearsal
from santafe.methods.core.variants import traits_of
from santafe.series import Array, as_inputs, as_series


class _Default:
    """A property that gives way to `self.name = value`, which a plain one would refuse."""

    def __init__(self, getter: Callable[[Any], Any]) -> None:
        self.getter = getter
        self.__doc__ = getter.__doc__

    def __get__(self, instance: Any, owner: type | None = None) -> Any:
        return self if instance is None else self.getter(instance)


if TYPE_CHECKING:  # Checked as a property, so that a subclass may override it with one.
    from builtins import property as default

    import pandas as pd
else:
    default = _Default


class Forecaster:
    """A method: fitted once, then asked for forecasts from any number of histories.

    A subclass holds its model and nothing else. Three hooks make one: `learn`, `context` and
    `extend`. It may also override `preprocessing`, `traits`, `min_history`, `learn_together`,
    `cost` and `describe`. Scaling, seeds, tuning, error bars and the runaway rule come with the
    base. As in scikit-learn, the constructor only stores its arguments, each under its own name.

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

    series_: Array
    inputs_: Array | None
    preprocessing_: Preprocessing
    rehearsal_: Rehearsal | None
    timeline_: Timeline | None = None
    input_names_: list[Any] | None = None

    # The hooks.

    def learn(self, training: Training) -> None:
        """Learn from the training part, and store the result on `self`.

        Parameters
        ----------
        training : Training
        """

    @default
    def context(self) -> int:
        """How many past values `extend` reads. It is asked after `learn`."""
        return 1

    def extend(self, past: Past, horizon: int) -> Array | Forecast | Mixture:
        """Continue the past of each origin, in preprocessed units.

        Parameters
        ----------
        past : Past
        horizon : int
            The steps ahead.

        Returns
        -------
        ndarray of shape (origins, horizon), Forecast or Mixture
            The means; with `Traits.own_error_bars`, the standard deviations too, or a whole
            distribution.
        """
        raise InputError(f"{type(self).__name__} needs a method extend(self, past, horizon).")

    @default
    def preprocessing(self) -> Preprocessing:
        """What is done to the values before the model sees them. By default, standardising."""
        return Preprocessing()

    @default
    def traits(self) -> Traits:
        """What the method says about itself."""
        return Traits()

    @default
    def min_history(self) -> int:
        """The fewest values of the series, in a row, that a sound forecast takes."""
        return self.preprocessing_.span(self.context)

    @classmethod
    def learn_together(cls, models: Sequence[Self], training: Training) -> None:
        """Teach copies that differ in their seed alone. Nets train them all in one pass.

        Parameters
        ----------
        models : list of Forecaster
        training : Training
        """
        for model in models:
            model.learn(training)

    def cost(self, work: Workload) -> float:
        """Estimate the CPU seconds of a fit and its forecasts, from the parameters alone.

        A budget is spent by this estimate and not by a clock, so that every machine gets the same
        result. A method that gives none is never capped.

        Parameters
        ----------
        work : Workload
        """
        return 0.0

    def describe(self) -> str:
        """Say in a few words what fitting chose. Empty if there was nothing to choose."""
        return ""

    # What users call.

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
        except BaseException:
            vars(self).pop("series_", None)  # Half a fit is no fit.
            raise
        return self

    def predict(
        self,
        histories: Sequence[ArrayLike],
        horizon: int,
        inputs: Sequence[ArrayLike] | None = None,
    ) -> Forecast:
        """Continue each of several histories.

        Parameters
        ----------
        histories : list of array-like
            The values known at each origin, oldest first. The method's own forecasts bridge a
            gap of up to ten steps near the end, and the error bars widen for it.
        horizon : int
            The steps ahead.
        inputs : list of array-like, or None, default=None
            If `fit` was given inputs, theirs at the times of each history. Those of pandas are
            matched by their columns' names and their index.

        Returns
        -------
        Forecast
            Two arrays of shape (histories, horizon).

        Raises
        ------
        ArithmeticError
            If a forecast's very first step is NaN, infinite or absurdly large.
        """
        histories = list(histories)  # They are read twice.
        pasts = self._checked_histories(histories)
        known = self._checked_inputs(inputs, histories)
        return guarded_prediction(self, pasts, checked_horizon(horizon), known).forecast

    def forecast(self, horizon: int) -> Forecast:
        """Continue the training series itself.

        Parameters
        ----------
        horizon : int
            The steps ahead.

        Returns
        -------
        Forecast
            Two arrays of shape (horizon,).
        """
        mean, sd = self._continuation(horizon).forecast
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
        shares = checked_levels(levels)
        found = quantiles_of(self._continuation(horizon).distribution, shares.reshape(-1, 1))
        return found.reshape(*shares.shape, horizon)

    def sample(self, horizon: int, paths: int = 100, seed: int | None = 0) -> Array:
        """Draw paths that continue the training series.

        Each step has the distribution that `quantiles` describes. The steps are correlated as the
        method's errors are in the training part, so a path's sum or maximum is a fair draw too.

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
        rng = np.random.default_rng(checked_value("seed", seed, Whole | None))
        return sampled_paths(self, self._continuation(horizon).distribution, paths, rng)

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

    def _continuation(self, horizon: int) -> Prediction:
        self._require_fitted()
        inputs = None if self.inputs_ is None else [self.inputs_]
        return guarded_prediction(self, [self.series_], checked_horizon(horizon), inputs)

    def _require_fitted(self) -> None:
        require(hasattr(self, "series_"), "Call fit before asking for a forecast.")

    def _checked_inputs(
        self, inputs: Sequence[ArrayLike] | None, histories: Sequence[ArrayLike]
    ) -> list[Array] | None:
        if self.inputs_ is None:
            require(inputs is None, "The method has learned from no inputs. Give them to fit too.")
            return None
        if inputs is None or len(inputs) != len(histories):
            raise InputError("The method has learned from inputs. Give theirs for each history.")
        arrays = []
        for given, history in zip(inputs, histories, strict=True):
            matched = in_columns(self.input_names_, in_rows_of(history, given, "the inputs"))
            arrays.append(as_inputs(matched, np.shape(history)[0]))
        channels = self.inputs_.shape[1]
        require(
            all(own.shape[1] == channels for own in arrays),
            f"Give each history as many inputs as fit was given: {channels}.",
        )
        return arrays

    def _checked_histories(self, histories: Sequence[ArrayLike]) -> list[Array]:
        """The histories as arrays, provided that the method is fitted."""
        self._require_fitted()
        pasts = [as_floats(history) for history in histories]
        for history in histories:
            warn_unless_dates_rise(history)
        require(
            pasts and all(past.ndim == 1 for past in pasts),
            "predict takes a list of histories. For one series, call predict([series], horizon).",
        )
        return pasts
