"""What a built-in data set is: one or more series, perhaps with published forecasts."""

import hashlib
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from santafe.calendars.timeline import Stamps
from santafe.data.collection import Collection
from santafe.data.dataset import Dataset
from santafe.data.fetch import fetch
from santafe.data.noise import with_noise
from santafe.data.sources import Source
from santafe.errors import Unavailable, require
from santafe.series import Array


class PublishedForecasts(NamedTuple):
    """Other people's forecasts of `horizon` steps, from the one origin `train`."""

    models: Mapping[str, str]  # Our name for each model, and its name in the files.
    credit: str
    train: int
    horizon: int
    read: Callable[..., Mapping[str, Array]]  # From a model and the files to its means, by id.


@dataclass(frozen=True)
class BuiltIn:
    """`parse` takes the paths of the files, and returns values of shape (time, channels).

    For a collection, it returns those of each series by id.
    """

    about: Dataset  # Everything but the values.
    length: int  # Of each series.
    parse: Callable[..., Array | Mapping[str, Array]]
    files: Mapping[str, Source] = field(default_factory=dict)
    values_sha256: str = ""  # For a series that comes from a package or an equation.
    times: Callable[..., Array] | None = None  # Takes the same files. They only label figures.
    ids: Sequence[str] = ()  # Of a collection's series.
    steps_in_unit: int = 1  # Of `about.time_unit`.
    published: PublishedForecasts | None = None
    noise: float = 0.0  # A share of the sd.

    def variant(self, name: str, noise: float) -> "BuiltIn":
        """Under another name, with this much noise. Published forecasts saw none, and stay out."""
        about = replace(self.about, name=name)
        return replace(self, about=about, noise=noise, published=None if noise else self.published)

    def fetch(self, cache: Path, mirrors: Sequence[Path]) -> str:
        """Bring the files into the cache. Returns why that was impossible, or nothing."""
        try:
            self.paths(cache, mirrors)
        except Unavailable as reason:
            return (
                f"No local copy, and {reason}. Put {' and '.join(self.files)} in {cache}, or in a "
                "folder named by SANTAFE_MIRROR, and run again; docs/data.md has the addresses."
            )
        return ""

    def paths(self, cache: Path, mirrors: Sequence[Path] = ()) -> list[Path]:
        return [fetch(file, source, cache, mirrors) for file, source in self.files.items()]

    def prepare(self, cache: Path) -> Collection:
        """Parse the files, which must be in the cache."""
        return with_noise(self._parsed(self.paths(cache)), self.noise)

    def _parsed(self, paths: list[Path]) -> Collection:
        parsed = self.parse(*paths)
        checksums = {file: source.sha256 for file, source in self.files.items()}
        if isinstance(parsed, Mapping):
            about = replace(self.about, checksums=checksums)
            members = {label: replace(about, values=values) for label, values in parsed.items()}
            return Collection(about, members, self.steps_in_unit)
        values = np.asarray(parsed, dtype="<f8")
        if not self.files:
            checksums["values"] = hashlib.sha256(values.tobytes()).hexdigest()
            require(
                checksums["values"] == self.values_sha256,
                f"The values of {self.about.name} have the checksum {checksums['values']}, so "
                "their source has changed. Install the package versions in requirements.lock.",
            )
        stamps = Stamps(self.times(*paths)) if self.times else None
        return Collection.of_one(
            replace(self.about, values=values, checksums=checksums, stamps=stamps)
        )

    def outline(self) -> Collection:
        """Made-up series of the right size, for planning before the files are there."""
        ramp = replace(self.about, values=np.arange(self.length, dtype=float)[:, None])
        if not self.ids:
            return Collection.of_one(ramp)
        return Collection(self.about, dict.fromkeys(self.ids, ramp))
