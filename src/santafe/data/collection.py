"""A data set as its series. One series is the case of one."""

from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from santafe.data.dataset import Dataset
from santafe.storage import read_arrays

ONLY = ""  # The id of a series that is a whole data set.


@dataclass(frozen=True, eq=False)
class Collection:
    """`about` holds what the series have in common: of a `single` one, that is all of it."""

    about: Dataset
    members: dict[str, Dataset] = field(default_factory=dict, repr=False)  # By id.
    steps_in_unit: int = 1  # Of `about.time_unit`.
    single: bool = False  # Whether it is one series without an id, whose origins are compared.

    @classmethod
    def of_one(cls, dataset: Dataset) -> "Collection":
        return cls(dataset, {} if dataset.skipped else {ONLY: dataset}, single=True)

    def save(self, path: Path) -> None:
        """As one data set with the series end to end. Their seasons are kept, but not the times."""
        if self.single:
            self.about.save(path)
            return
        members = list(self.members.values())
        most = max((len(member.seasons) for member in members), default=0)
        values = np.vstack([member.values for member in members] or [self.about.values])
        clean = np.concatenate([each.truth for each in members]) if self.about.noise else None
        replace(self.about, values=values, clean=clean).save(
            path,
            ids=np.array(list(self.members), str),
            lengths=np.array([len(member.values) for member in members], int),
            seasons=np.array([[*each.seasons, *[0] * most][:most] for each in members], int),
            steps_in_unit=np.array(self.steps_in_unit),
        )

    @classmethod
    def open(cls, path: Path) -> "Collection":
        whole, arrays = Dataset.open(path), read_arrays(path)
        if "ids" not in arrays:
            return cls.of_one(whole)
        about = replace(whole, values=whole.values[:0], clean=None)
        stops = arrays["lengths"].cumsum()
        parts = map(slice, stops - arrays["lengths"], stops)
        members = {
            label: replace(
                about,
                values=whole.values[part],
                clean=None if whole.clean is None else whole.clean[part],
                seasons=tuple(seasons[seasons > 0].tolist()),
            )
            for label, part, seasons in zip(
                arrays["ids"].tolist(), parts, arrays["seasons"], strict=True
            )
        }
        return cls(about, members, int(arrays["steps_in_unit"]))
