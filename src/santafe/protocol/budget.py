"""What a method can afford: its epochs and its data follow from its `cost` and an allowance."""

from bisect import bisect_right
from dataclasses import replace

from santafe.model.hooks import Model
from santafe.model.records import Workload
from santafe.model.variants import AnyModel, variant

_FEWEST_EPOCHS = 5
_FEWEST_VALUES = 200
_FEWEST_FOR_GIVEN_EPOCHS = 1000
_ROUNDED_TO = 50


def epochs_of(method: Model) -> int | None:
    name = method.traits.epochs_parameter
    return getattr(method, name) if name else None


def affordable(
    method: AnyModel, work: Workload, seconds: float | None, keep_given_epochs: bool = False
) -> tuple[AnyModel, int | None]:
    """Cut a fit down to so many seconds: first its epochs, to no fewer than five; then its data.

    Returns the method, and how many values it learns from unless that is all of them. Only the
    cost that such cuts can save is counted. Epochs count as given if they are not the default.
    """
    if seconds is None:
        return method, None
    name, epochs = method.traits.epochs_parameter or "", epochs_of(method)

    def with_epochs(count: int) -> AnyModel:
        return variant(method, **{name: count})

    unavoidable = (with_epochs(1) if epochs else method).cost(replace(work, values=0))

    def cost(candidate: Model, values: int) -> float:
        return candidate.cost(replace(work, values=values)) - unavoidable

    fewest = _FEWEST_VALUES
    if epochs and cost(method, work.values) > seconds:
        if keep_given_epochs and epochs != getattr(type(method), name, None):
            fewest = _FEWEST_FOR_GIVEN_EPOCHS
        else:
            options = range(min(_FEWEST_EPOCHS, epochs), epochs + 1)
            paid = bisect_right(options, seconds, key=lambda n: cost(with_epochs(n), work.values))
            method = with_epochs(options[max(paid - 1, 0)])
    fewest += 2 * work.horizon  # A direct method needs a horizon for each example.
    if work.values <= fewest or cost(method, work.values) <= seconds:
        return method, None
    caps = range(fewest, work.values)
    paid = bisect_right(caps, seconds, key=lambda values: cost(method, values))
    return method, caps[max(paid - 1, 0)] // _ROUNDED_TO * _ROUNDED_TO
