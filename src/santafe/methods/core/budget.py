"""What a method can afford: its epochs and its data follow from its `cost` and an allowance."""

from bisect import bisect_right
from dataclasses import replace
from typing import NamedTuple

from santafe.methods.core.forecaster import Forecaster
from santafe.methods.core.parameters import parameters_of
from santafe.methods.core.protocol import Workload
from santafe.methods.core.variants import variant

_FEWEST_EPOCHS = 5
_FEWEST_VALUES = 200
_FEWEST_FOR_GIVEN_EPOCHS = 1000
_ROUNDED_TO = 50


class Affordable(NamedTuple):
    method: Forecaster  # With no more epochs than it can pay for.
    cap: int | None  # How many values it learns from, unless all.


def epochs_of(method: Forecaster) -> int | None:
    return parameters_of(method).get("epochs")


def affordable(
    method: Forecaster, work: Workload, seconds: float | None, keep_given_epochs: bool = False
) -> Affordable:
    """Cut a fit down to so many seconds: first its epochs, to no fewer than five; then its data.

    Only the cost that such cuts can save is counted. Epochs count as given if they are not the
    class's default.
    """
    if seconds is None:
        return Affordable(method, None)

    epochs = epochs_of(method)
    has_epochs = isinstance(epochs, int)
    unavoidable = (variant(method, epochs=1) if has_epochs else method).cost(
        replace(work, values=0)
    )

    def cost(candidate: Forecaster, values: int) -> float:
        return candidate.cost(replace(work, values=values)) - unavoidable

    fewest = _FEWEST_VALUES
    if isinstance(epochs, int) and cost(method, work.values) > seconds:
        if keep_given_epochs and epochs != getattr(type(method), "epochs", None):
            fewest = _FEWEST_FOR_GIVEN_EPOCHS
        else:
            options = range(min(_FEWEST_EPOCHS, epochs), epochs + 1)
            paid = bisect_right(
                options, seconds, key=lambda count: cost(variant(method, epochs=count), work.values)
            )
            method = variant(method, epochs=options[max(paid - 1, 0)])
    fewest += 2 * work.horizon  # A direct method needs a horizon for each example.
    if work.values <= fewest or cost(method, work.values) <= seconds:
        return Affordable(method, None)
    caps = range(fewest, work.values)
    paid = bisect_right(caps, seconds, key=lambda values: cost(method, values))
    return Affordable(method, caps[max(paid - 1, 0)] // _ROUNDED_TO * _ROUNDED_TO)
