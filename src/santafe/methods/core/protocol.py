"""The records that pass between a method and the machinery around it.

They are records, not bare arrays, so that a field can be added without breaking any method.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from santafe.series import Array


@dataclass(frozen=True, kw_only=True)
class Training:
    """What a method learns from.

    Attributes
    ----------
    values : ndarray of shape (time,)
        The preprocessed training part. NaN marks a gap.
    horizon : int
        The furthest step that will be asked for. Rely on it only with `Traits.needs_horizon`.
    inputs : ndarray of shape (time, inputs) or None, default=None
        With `Traits.takes_inputs`, the further channels if there are any. They are scaled as the
        values are, but not transformed, and differenced only if their level wanders.
    seasons : tuple of int, default=()
        The steps in each cycle of the series' calendar, if it has one: (12,) for monthly values,
        and (24, 168) for hourly ones. They are candidates, and the values may show none of them.

    Examples
    --------
    >>> import numpy as np
    >>> from santafe import Training
    >>> Training(values=np.array([-1.0, 0.0, 1.0]), horizon=2).values.size
    3
    """

    values: Array
    horizon: int
    inputs: Array | None = None
    seasons: tuple[int, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Past:
    """What is known at the origins from which a method forecasts.

    Attributes
    ----------
    recent : ndarray of shape (origins, context)
        The last preprocessed values before each origin, oldest first. A history that is too short
        repeats its first value.
    histories : list of ndarray
        Each origin's whole history, in the series' own units.
    inputs : ndarray of shape (origins, context, inputs) or None, default=None
        The further channels at the times of `recent`, if the method has learned from any.
    input_histories : list of ndarray or None, default=None
        Their whole histories, each of shape (time, inputs), in their own units.

    Examples
    --------
    >>> import numpy as np
    >>> from santafe import Past
    >>> history = np.array([4.0, 5.0, 6.0])
    >>> Past(recent=history[None, -2:], histories=[history]).recent
    array([[5., 6.]])
    """

    recent: Array
    histories: Sequence[Array]
    inputs: Array | None = None
    input_histories: Sequence[Array] | None = None


class Forecast(NamedTuple):
    """The mean and the standard deviation of each step ahead.

    Attributes
    ----------
    mean, sd : ndarray of shape (origins, steps) or, for one origin, (steps,)

    Examples
    --------
    >>> import numpy as np
    >>> from santafe.methods import Persistence
    >>> mean, sd = Persistence().fit(np.arange(20.0)).forecast(2)
    >>> mean.round(3), sd.round(3)
    (array([19., 19.]), array([1., 2.]))
    """

    mean: Array
    sd: Array


@dataclass(frozen=True, kw_only=True)
class Traits:
    """What a method says about itself, so that no other module needs a list of methods.

    Parameters
    ----------
    strategy : str, default="iterated"
        How it goes beyond one step, as tables label it.
    needs_horizon : bool, default=False
        Whether a fit serves one horizon only. Otherwise tasks share it.
    random : bool or None, default=None
        Whether it runs once for each seed. By default, if it has a parameter `seed`.
    takes_inputs : bool, default=False
        Whether it can use further channels. Otherwise a task's inputs are kept from it.
    own_error_bars : bool, default=False
        Whether `extend` returns a `Forecast` or a `Mixture`. Otherwise a backtest gives error bars.
    holdout : float or None, default=None
        The share at the end of the training part that it does not learn from, if it keeps one.
        That share then serves as the backtest, and no second fit is needed.
    sensitive : bool, default=False
        Whether an optimiser, a search or an ill-conditioned solve amplifies rounding errors.
        `santafe verify` then allows it a wider tolerance.
    learns_in_order : bool, default=False
        Whether its backtests may learn only from what comes before them. Otherwise they learn from
        both sides, with a gap between.
    ignores_spikes : bool, default=False
        Whether a lone spike counts as a missing value, in training and in each history. That is
        a value whose changes are over four times as large as any other.

    Notes
    -----
    Two more parameters of a method set traits by their names: `holdout` gives that share, and
    ``strategy="direct"`` makes the method direct and in need of the horizon.

    Examples
    --------
    >>> from santafe import Traits
    >>> Traits(strategy="direct", needs_horizon=True).own_error_bars
    False
    """

    strategy: Literal["iterated", "direct", "blended", "not stated"] = "iterated"
    needs_horizon: bool = False
    random: bool | None = None
    takes_inputs: bool = False
    own_error_bars: bool = False
    holdout: float | None = None
    sensitive: bool = False
    learns_in_order: bool = False
    ignores_spikes: bool = False


@dataclass(frozen=True, kw_only=True)
class Workload:
    """One fit and its forecasts, for a method to estimate their cost.

    Attributes
    ----------
    values : int
        How many values it learns from.
    origins : int
        How many forecasts it then makes.
    horizon : int
        The steps of each.
    channels : int, default=1
        The target and its inputs.

    Examples
    --------
    >>> from santafe import Workload
    >>> from santafe.methods import GaussianProcess
    >>> small, large = (Workload(values=n, origins=100, horizon=1) for n in (500, 5000))
    >>> GaussianProcess().cost(large) > 100 * GaussianProcess().cost(small)
    True
    """

    values: int
    origins: int
    horizon: int
    channels: int = 1


class Diverged(ArithmeticError):
    """A method's weights or forecasts ran away."""
