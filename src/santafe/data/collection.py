"""A data set of many series."""

from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from santafe.data.dataset import Dataset
from santafe.storage import read_arrays


@dataclass(frozen=True, eq=False)
class Collection:
    """`about` holds what the series have in common, and no values."""

    about: Dataset
    members: dict[str, Dataset] = field(default_factory=dict, repr=False)  # By id.
    steps_in_unit: int = 1  # Of `about.time_unit`.

    def save(self, path: Path) -> None:
        """As one data set with the series end to end. Their seasons are kept, but not the times."""
        members = list(self.members.values())
        most = max((len(member.seasons) for member in members), default=0)
        values = np.vstack([member.values for member in members] or [self.about.values])
        replace(self.about, values=values).save(
            path,
            ids=np.array(list(self.members), str),
            lengths=np.array([len(member.values) for member in members], int),
            seasons=np.array([[*own.seasons, *[0] * most][:most] for own in members], int),
            steps_in_unit=np.array(self.steps_in_unit),
        )

    @classmethod
    def open(cls, path: Path) -> "Collection":
        whole, arrays = Dataset.open(path), read_arrays(path)
        about = replace(whole, values=whole.values[:0])
        ends = arrays["lengths"].cumsum()
        members = {
            label: replace(about, values=whole.values[end - length : end], seasons=_own(seasons))
            for label, length, end, seasons in zip(
                arrays["ids"].tolist(), arrays["lengths"], ends, arrays["seasons"], strict=True
            )
        }
        return cls(about, members, int(arrays["steps_in_unit"]))


def _own(padded: np.ndarray) -> tuple[int, ...]:
    return tuple(padded[padded > 0].tolist())
