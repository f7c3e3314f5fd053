"""The base of methods whose preprocessing is among their parameters."""

from dataclasses import dataclass

from santafe.methods.core.forecaster import Forecaster
from santafe.model.parameters import Count, Transform
from santafe.model.preprocessing import Preprocessing


@dataclass(kw_only=True, eq=False)
class Preprocessed(Forecaster):
    transform: Transform = "none"
    difference: bool = False
    rate: Count = 1

    @property
    def preprocessing(self) -> Preprocessing:
        return Preprocessing(self.transform, self.rate, self.difference)
