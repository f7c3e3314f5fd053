"""The data sets that a config can name. Each is read when it is first needed."""

from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

import numpy as np

from santafe.config.entries import Entries, require_known
from santafe.data import gilpin
from santafe.data.catalogue import BUILT_IN, fetch_files, prepare
from santafe.data.collection import Collection
from santafe.data.dataset import Dataset
from santafe.data.own import read_collection, read_dataset
from santafe.data.reader.options import ReadOptions
from santafe.errors import require
from santafe.series import Array

Data = TypeVar("Data", Dataset, Collection)


class Datasets:
    def __init__(self, entries: Entries) -> None:
        self._entries = entries
        self._own = entries.config.datasets
        self._datasets: dict[str, Dataset] = {}
        self._collections: dict[str, Collection] = {}

    def dataset(self, name: str) -> Dataset:
        require_known("data set", name, self._entries.dataset_names)
        require(not self.is_collection(name), f"{name} is a collection, and this takes one series.")
        if name not in self._datasets:
            if name in self._own:
                self._datasets[name] = self._read_own(name, read_dataset)
            else:
                self._datasets[name] = prepare(name, self._cache_with(name))
        return self._datasets[name]

    def is_collection(self, name: str) -> bool:
        entry = self._own.get(name)
        return ReadOptions.of(entry).takes_all if entry else name in gilpin.COLLECTIONS

    def collection(self, name: str) -> Collection:
        if name not in self._collections:
            if name in self._own:
                self._collections[name] = self._read_own(name, read_collection)
            else:
                self._collections[name] = gilpin.COLLECTIONS[name].prepare(self._cache_with(name))
        return self._collections[name]

    def collection_outline(self, name: str) -> Collection:
        """A user's collection, or one with the size of a built-in, which needs no download."""
        if name in self._own:
            return self.collection(name)
        return gilpin.COLLECTIONS[name].outline()

    def about(self, name: str) -> Dataset:
        """What is known of a data set of either kind."""
        return self.collection(name).about if self.is_collection(name) else self.dataset(name)

    def input_columns(self, dataset: str) -> list[str | int]:
        """The columns of a user's file that any task asks for. They become its further channels."""
        asked = []
        for name in self._entries.config.tasks:
            with self._entries.at("tasks", name):
                entry = self._entries.task_entry(name)
            if entry.dataset == dataset:
                asked += entry.inputs
        return list(dict.fromkeys(asked))

    def channel(self, dataset: str, wanted: str | int) -> int:
        """Where an input stands among a data set's channels. The target is channel 0."""
        if dataset in self._own:
            columns = self.input_columns(dataset)
            require(wanted in columns, "a task with inputs on your file must stand in your config.")
            return 1 + columns.index(wanted)
        names = BUILT_IN[dataset].about.channels[1:]
        require(names, f"{dataset} has one channel only.")
        if isinstance(wanted, int) and 2 <= wanted <= len(names) + 1:
            return wanted - 1
        require_known("further channel", wanted, names)
        return 1 + names.index(str(wanted))

    def outline(self, dataset: str) -> Array:
        """A built-in's length is known before its files are; its gaps are checked when it runs."""
        if dataset in self._own:
            return self.dataset(dataset).series
        return np.zeros(BUILT_IN[dataset].length)

    def _read_own(self, name: str, read: Callable[..., Data]) -> Data:
        entry, inputs = self._own[name], self.input_columns(name)
        path = self._entries.locate(entry.path)
        with self._entries.at("datasets", name):
            return read(name, path, ReadOptions.of(entry), entry.step, inputs)

    def _cache_with(self, dataset: str) -> Path:
        skipped = fetch_files(dataset, self._entries.places.cache, self._entries.places.mirrors)
        require(not skipped, f"{dataset}: {skipped}")
        return self._entries.places.cache
