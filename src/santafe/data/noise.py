"""Measurement noise, added to a data set on purpose."""

import zlib
from dataclasses import replace

import numpy as np

from santafe.data.collection import Collection
from santafe.data.dataset import Dataset
from santafe.series import sd_of


def with_noise(collection: Collection, share: float) -> Collection:
    """Each channel of each series gets Gaussian noise of this share of its own sd."""
    if not share:
        return collection
    members = {label: _noisy(label, each, share) for label, each in collection.members.items()}
    if collection.single:
        return Collection.of_one(*members.values())
    return replace(collection, about=replace(collection.about, noise=share), members=members)


def _noisy(label: str, dataset: Dataset, share: float) -> Dataset:
    # Seeded by the id, and drawn channel by channel: no other series or input changes a draw.
    rng = np.random.default_rng(zlib.crc32(label.encode(errors="replace")))
    clean = dataset.values
    noise = np.column_stack([rng.normal(0, share * sd_of(each), len(each)) for each in clean.T])
    values = np.where(np.isnan(clean), clean, clean + noise)  # A break keeps its mark.
    return replace(dataset, values=values, noise=share, clean=dataset.series)
