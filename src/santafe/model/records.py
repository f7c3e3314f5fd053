"""The records that pass between a model and the protocol around it.

They are records, not bare arrays, so that a field can be added without breaking any method.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from santafe.errors import require
from santafe.model.preprocessing import Preprocessing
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
        values are, but not transformed, and differenced only if their level drifts.
    seasons : tuple of int, default=()
        The steps in each cycle of the series' calendar, if it has one: (12,) for monthly values,
        and (24, 168) for hourly ones. They are candidates, and the values may show none of them.
    preprocessing : Preprocessing or None, default=None
        What was done to the values, with the constants that it has learned from them.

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
    preprocessing: Preprocessing | None = None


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
        Whether `extend` returns a distribution. Otherwise cross-validation gives its intervals.
    holdout : float or None, default=None
        The share at the end of the training part that it does not learn from, if it keeps one.
        Its errors there then give its intervals, and no cross-validation is needed.
    sensitive : bool, default=False
        Whether an optimiser, a search or an ill-conditioned solve amplifies rounding errors.
        `santafe verify` then allows it a wider tolerance.
    learns_in_order : bool, default=False
        Whether, in cross-validation, it may learn only from what comes before the held-out block.
        Otherwise it learns from both sides, with a gap between.
    ignores_spikes : bool, default=False
        Whether a lone spike counts as a missing value, in training and in each history. That is
        a value whose changes are over four times as large as any other.
    epochs_parameter : str or None, default=None
        The name of the parameter that counts its passes through the data. A budget that cannot
        pay for a fit lowers that count before it takes data away.
    window : int or None, default=None
        How many past values it reads. A budget that takes data away leaves stretches that are
        several times as long. By default its `context` or, if only learning sets that, its `lags`.
    reads_gaps : bool, default=False
        Whether its histories reach back across gaps, which stay NaN. Otherwise they begin after
        the last gap that cannot be imputed.
    pretrained : bool, default=False
        Whether it has learned from other series. The leaderboards mark it so.

    Notes
    -----
    Two parameters of a method stand for traits: a `holdout` from 0 to under 1 gives that share,
    and ``strategy="direct"`` makes the method direct and in need of the horizon.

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
    epochs_parameter: str | None = None
    window: int | None = None
    reads_gaps: bool = False
    pretrained: bool = False

    def __post_init__(self) -> None:
        require(
            self.holdout is None or 0 <= self.holdout <= 1,
            f"Traits.holdout is a share of the training part, such as 0.2, not {self.holdout!r}.",
        )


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
    """A method's weights or forecasts have become NaN, infinite or absurdly large."""
