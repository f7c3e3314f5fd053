"""The data sets that a config can name. Each is read when it is first needed."""

from santafe.config.entries import Entries, require_known
from santafe.data.collection import Collection
from santafe.data.dataset import Dataset
from santafe.data.noise import with_noise
from santafe.data.reader.options import ReadOptions
from santafe.data.user_file import read_file
from santafe.errors import require


class Datasets:
    def __init__(self, entries: Entries) -> None:
        self._entries = entries
        self._files = entries.user_files
        self._read: dict[str, Collection] = {}

    def collection(self, name: str) -> Collection:
        """The series of any data set."""
        require_known("data set", name, self._entries.dataset_names)
        if name not in self._read:
            self._read[name] = (
                self._from_file(name) if name in self._files else self._built_in(name)
            )
        return self._read[name]

    def dataset(self, name: str) -> Dataset:
        self.require_one_series(name)
        return self.collection(name).about

    def require_one_series(self, name: str) -> None:
        require_known("data set", name, self._entries.dataset_names)
        require(not self.is_collection(name), f"{name} is a collection, and this takes one series.")

    def is_collection(self, name: str) -> bool:
        if entry := self._files.get(name):
            return ReadOptions.of(entry).takes_all
        return bool(self._entries.built_in_data(name).ids)

    def outline(self, name: str) -> Collection:
        """A built-in's size is known without a download. Its gaps are checked when it runs."""
        if name in self._files:
            return self.collection(name)
        return self._entries.built_in_data(name).outline()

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
        if dataset in self._files:
            columns = self.input_columns(dataset)
            require(wanted in columns, "a task with inputs on your file must stand in your config.")
            return 1 + columns.index(wanted)
        names = self._entries.built_in_data(dataset).about.channels[1:]
        require(names, f"{dataset} has one channel only.")
        if isinstance(wanted, int) and 2 <= wanted <= len(names) + 1:
            return wanted - 1
        require_known("further channel", wanted, names)
        return 1 + names.index(str(wanted))

    def _from_file(self, name: str) -> Collection:
        entry, inputs = self._files[name], self.input_columns(name)
        path = self._entries.locate(str(entry.path))
        with self._entries.at("datasets", name):
            read = read_file(name, path, ReadOptions.of(entry), entry.step, inputs)
        return with_noise(read, entry.noise)

    def _built_in(self, name: str) -> Collection:
        entry, places = self._entries.built_in_data(name), self._entries.places
        skipped = entry.fetch(places.cache, places.mirrors)
        require(not skipped, f"{name}: {skipped}")
        return entry.prepare(places.cache)
