"""One method's forecasts for some series of a collection, and how they stand in a file."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

import numpy as np

from santafe.series import Array
from santafe.storage import read_arrays, read_facts, write_arrays


class SeriesForecast(NamedTuple):
    """Each array has shape (seeds, origins, steps)."""

    mean: Array
    sd: Array | None = None
    median: Array | None = None  # Only of a method's own distribution.
    strategy: str = "external"
    chosen: str = ""
    ran_away: float | None = None


class Failure(NamedTuple):
    reason: str
    log: str = ""


@dataclass
class Forecasts:
    """Keyed by the series' ids."""

    finished: dict[str, SeriesForecast] = field(default_factory=dict)
    failed: dict[str, Failure] = field(default_factory=dict)
    note: str = ""
    cpu_seconds: float = 0.0

    def save(self, path: Path) -> None:
        """The arrays of the n-th finished series are `n/mean`, `n/sd` and `n/median`."""
        arrays: dict[str, Array] = {}
        finished = {}
        for number, (label, forecast) in enumerate(self.finished.items()):
            own = forecast._asdict()
            arrays |= {f"{number}/{key}": own.pop(key) for key in _arrays_in(own)}
            finished[label] = own
        write_arrays(path, vars(self) | {"finished": finished}, **arrays)

    @classmethod
    def open(cls, paths: Iterable[Path]) -> "Forecasts":
        """The batches of one method, joined."""
        whole = cls()
        for path in paths:
            facts = read_facts(path)
            fields = list(facts["finished"].values())
            for name, array in read_arrays(path).items():
                number, key = name.split("/")
                fields[int(number)][key] = array
            whole.finished |= {key: SeriesForecast(**own) for key, own in facts["finished"].items()}
            whole.failed |= {key: Failure(*own) for key, own in facts["failed"].items()}
            whole.note = facts["note"]
            whole.cpu_seconds += facts["cpu_seconds"]
        return whole

    @property
    def seeds(self) -> int:
        return max((len(forecast.mean) for forecast in self.finished.values()), default=1)


def _arrays_in(fields: Mapping[str, object]) -> list[str]:
    return [key for key, value in fields.items() if isinstance(value, np.ndarray)]
