"""A model: it learns from values, and continues a history."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, ClassVar, Self

from santafe.distributions.interface import Distribution
from santafe.errors import InputError
from santafe.model.preprocessing import Preprocessing
from santafe.model.records import Past, Training, Traits, Workload
from santafe.series import Array


class _Default:
    """A property that gives way to `self.name = value`, which a plain one would refuse."""

    def __init__(self, getter: Callable[[Any], Any]) -> None:
        self.getter = getter
        self.__doc__ = getter.__doc__

    def __get__(self, instance: Any, owner: type | None = None) -> Any:
        return self if instance is None else self.getter(instance)


if TYPE_CHECKING:  # Checked as a property, so that a subclass may override it with one.
    from builtins import property as default
else:
    default = _Default


class Model:
    """The hooks that a method fills in. It knows nothing of files, tasks, folds or budgets."""

    # From how many training values it trains networks, though it has no seed. Another processor's
    # rounding then acts like another seed, which `santafe verify` allows for.
    networks_from_: ClassVar[int | None] = None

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

    def extend(self, past: Past, horizon: int) -> Array | Distribution:
        """Continue the past of each origin, in preprocessed units.

        Parameters
        ----------
        past : Past
        horizon : int
            The steps ahead.

        Returns
        -------
        ndarray of shape (origins, horizon), Forecast, Mixture, Quantiles or Samples
            The means or, with `Traits.own_error_bars`, a distribution.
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
        return self.preprocessing.span(self.context)

    @classmethod
    def learn_together(cls, models: Sequence[Self], training: Training) -> None:
        """Fit copies that differ in their seed alone. Nets train them all in one pass.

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
