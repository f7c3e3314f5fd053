"""The normal form of a data set."""

from dataclasses import asdict, dataclass, field
from pathlib import Path

import numpy as np

from santafe.series import Array
from santafe.storage import read_arrays, read_facts, write_arrays


@dataclass(frozen=True, eq=False)
class Dataset:
    """Values over time, shape (time, channels). A row of NaN is a gap; the target comes first."""

    name: str
    title: str
    values: Array = field(default_factory=lambda: np.empty((0, 1)), repr=False)
    channels: tuple[str, ...] = ("value",)
    step: float | None = None  # Of the target's quantisation.
    time_unit: str = "sample"
    stand_in: bool = False
    source: str = ""
    checksums: dict[str, str] = field(default_factory=dict)
    notices: tuple[str, ...] = ()
    skipped: str = ""  # Why it holds no values, and how to supply them.

    @property
    def series(self) -> Array:
        """The target channel."""
        return np.ascontiguousarray(self.values[:, 0])

    @property
    def label(self) -> str:
        return f"{self.name} (stand-in)" if self.stand_in else self.name

    def save(self, path: Path) -> None:
        facts = asdict(self)
        write_arrays(path, facts, values=facts.pop("values"))

    @classmethod
    def open(cls, path: Path) -> "Dataset":
        facts = {k: tuple(v) if isinstance(v, list) else v for k, v in read_facts(path).items()}
        return cls(**facts, **read_arrays(path))  # type: ignore[arg-type]
