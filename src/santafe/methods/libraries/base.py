"""What the adapters to other libraries share."""

from collections.abc import Callable, Sequence
from copy import deepcopy
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from santafe.distributions.quantiles import QuantilesWithMean
from santafe.methods.core.adapter import Adapter
from santafe.model.parameters import accepted_by
from santafe.model.records import Traits
from santafe.series import Array

# The deciles, for the pinball loss, and the ends of the 95% interval.
LEVELS = [0.025, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.975]
REFITTED = "refitted at each origin, since its library cannot continue a later history with it"


@dataclass(kw_only=True, eq=False)
class LibraryAdapter(Adapter):
    """It sees the values unscaled. Without intervals of its own, cross-validation gives them."""

    seed: int = 0

    remarks_: list[str] = field(default_factory=list, init=False, repr=False)

    @classmethod
    def taken_apart(cls, forecaster: Any) -> tuple[Callable[..., Any], dict[str, Any]]:
        """The class and the arguments that build an unfitted instance anew."""
        raise NotImplementedError

    @property
    def traits(self) -> Traits:
        is_open = self.takes_random_state and self.params.get("random_state") is None
        return replace(super().traits, random=is_open, takes_inputs=False, sensitive=True)

    @property
    def takes_random_state(self) -> bool:
        return "random_state" in accepted_by(self.build)

    def built(self) -> Any:
        seeding = {"random_state": self.seed} if self.traits.random else {}
        return self.build(**deepcopy(self.params) | seeding)

    def describe(self) -> str:
        return "; ".join(self.remarks_)

    def padded(self, values: Array) -> Array:
        """A history that is too short repeats its first value, as for every method."""
        return values[np.arange(min(len(values) - self.min_history, 0), len(values)).clip(0)]

    def one_stretch(self, stretches: Sequence[Array]) -> Array:
        """For a model that cannot learn across gaps: the longest, and the latest of equal ones."""
        longest = max(reversed(stretches), key=len)
        if len(stretches) > 1:
            self.remarks_.append(f"learned from the longest {len(longest):,} values in a row")
        return longest.copy()


def with_quantiles(means: Any, quantiles: Any, levels: Sequence[float]) -> QuantilesWithMean:
    """Quantiles from simulated paths may cross, so they are sorted."""
    return QuantilesWithMean(np.array(levels), np.sort(quantiles), np.array(means, float))
