"""A config with the built-ins filled in and every name resolved."""

from collections import abc
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

import numpy as np

from santafe.config.methods import Method, expand
from santafe.config.model import Config, MethodEntry, TaskEntry, validated
from santafe.config.overrides import overridden
from santafe.config.yaml_file import YamlFile
from santafe.data import gilpin
from santafe.data.catalogue import BUILT_IN, fetch_files, prepare
from santafe.data.collection import Collection
from santafe.data.dataset import Dataset
from santafe.data.own import read_collection, read_dataset
from santafe.data.places import Places
from santafe.data.reader.options import ReadOptions
from santafe.errors import InputError, nearest, require
from santafe.evaluation.claims import Claim
from santafe.evaluation.collection.contests import contests_of
from santafe.evaluation.metrics import Scorer
from santafe.evaluation.records import PublishedRecord
from santafe.evaluation.task import Task
from santafe.methods.core.parameters import checked
from santafe.paths import DEFAULT_CONFIG, RECORDS, ROOT
from santafe.series import Array
from santafe.studies import STUDIES, study_class

Entry = TypeVar("Entry", MethodEntry, TaskEntry)
Data = TypeVar("Data", Dataset, Collection)


class External(NamedTuple):
    """A file of forecasts that stands in for a method."""

    path: Path


class Published(NamedTuple):
    """A model whose forecasts come with a built-in collection."""

    model: str


class Settings:
    """Each accessor checks what it resolves, and raises an InputError that points into the file."""

    def __init__(
        self, source: Path | YamlFile | None = None, overrides: Mapping[str, Any] = {}
    ) -> None:
        self._built_in_file = YamlFile(DEFAULT_CONFIG)
        self._built_in = validated(Config, self._built_in_file.content, self._built_in_file)
        self.file = YamlFile(source) if isinstance(source, Path) else source or self._built_in_file
        self.folder = self.file.path.absolute().parent
        content = overridden(self.file.content, overrides, self._built_in)
        self.config = validated(Config, content, self.file)
        self.method_entries = self._built_in.methods | self.config.methods
        self.task_names = list(self._built_in.tasks | self.config.tasks)
        self.dataset_names = list(dict.fromkeys([*BUILT_IN, *self.config.datasets]))
        self._methods: dict[str, Mapping[str, Method | External]] = {}
        self._datasets: dict[str, Dataset] = {}
        self._collections: dict[str, Collection] = {}

    @property
    def results(self) -> Path:
        return Path(self.config.results).expanduser()

    @property
    def places(self) -> Places:
        """A relative mirror may stand beside the config, the working folder or the checkout."""
        bases = self.folder, Path.cwd(), ROOT
        mirrors = [base / Path(m).expanduser() for m in self.config.mirrors for base in bases]
        cache = Path(self.config.cache).expanduser()
        return Places(cache, list(dict.fromkeys(mirror.resolve() for mirror in mirrors)))

    @property
    def lines(self) -> dict[str, str]:
        """Each method's line in figures. An entry that replaces a built-in keeps that one's."""
        entries = [*self._built_in.methods.items(), *self.config.methods.items()]
        return {name: entry.line for name, entry in entries if entry.line}

    def locate(self, path: str) -> Path:
        beside, here = (base / Path(path).expanduser() for base in (self.folder, Path.cwd()))
        return here if here.exists() and not beside.exists() else beside

    def dataset(self, name: str) -> Dataset:
        _require_known("data set", name, self.dataset_names)
        require(not self.is_collection(name), f"{name} is a collection, and this takes one series.")
        if name not in self._datasets:
            if name in self.config.datasets:
                self._datasets[name] = self._read_own(name, read_dataset)
            else:
                self._datasets[name] = prepare(name, self._cache_with(name))
        return self._datasets[name]

    def is_collection(self, name: str) -> bool:
        entry = self.config.datasets.get(name)
        return ReadOptions.of(entry).takes_all if entry else name in gilpin.COLLECTIONS

    def collection(self, name: str) -> Collection:
        if name not in self._collections:
            if name in self.config.datasets:
                self._collections[name] = self._read_own(name, read_collection)
            else:
                self._collections[name] = gilpin.COLLECTIONS[name].prepare(self._cache_with(name))
        return self._collections[name]

    def collection_outline(self, name: str) -> Collection:
        """A user's collection, or one with the size of a built-in, which needs no download."""
        if name in self.config.datasets:
            return self.collection(name)
        return gilpin.COLLECTIONS[name].outline()

    def about(self, name: str) -> Dataset:
        """What is known of a data set of either kind."""
        return self.collection(name).about if self.is_collection(name) else self.dataset(name)

    def _read_own(self, name: str, read: Callable[..., Data]) -> Data:
        entry, inputs = self.config.datasets[name], self.input_columns(name)
        with self.at("datasets", name):
            return read(name, self.locate(entry.path), ReadOptions.of(entry), entry.step, inputs)

    def _cache_with(self, dataset: str) -> Path:
        skipped = fetch_files(dataset, self.places.cache, self.places.mirrors)
        require(not skipped, f"{dataset}: {skipped}")
        return self.places.cache

    def input_columns(self, dataset: str) -> list[str | int]:
        """The columns of a user's file that any task asks for. They become its further channels."""
        asked = []
        for name in self.config.tasks:
            with self.at("tasks", name):
                entry = self._task_entry(name)
            if entry.dataset == dataset:
                asked += entry.inputs
        return list(dict.fromkeys(asked))

    def methods(self, name: str) -> Mapping[str, Method | External]:
        """What a method's name stands for: one method, or the points of its sweep."""
        _require_known("method", name, self.method_entries)
        if name not in self._methods:
            with self.at("methods", name):
                self._methods[name] = self._expand(name)
        return self._methods[name]

    def method(self, name: str) -> Method:
        first, *others = self.methods(name).values()
        if others or isinstance(first, External):
            raise InputError(f"{name} is a sweep or a forecast file. Name one method.")
        return first

    def _expand(self, name: str) -> Mapping[str, Method | External]:
        entry = _inherit(self.method_entries[name], self._built_in.methods, "method")
        require(
            sum(map(bool, (entry.class_, entry.regressor, entry.forecast))) == 1,
            "give exactly one of class, regressor, forecast or like.",
        )
        require(bool(entry.forecast) == bool(entry.task), "forecast and task go together.")
        for task in entry.tasks or []:
            _require_known("task", task, self.task_names)
        if not entry.forecast:
            # One that has fixed all that its parent tunes still needs the parent's cap.
            parent = self._built_in.methods.get(entry.like or "", entry)
            budget = self.config.budget if entry.tune or parent.tune else None
            return expand(name, entry, self.folder, self.config.seeds, budget)
        _require_known("task", entry.task, self.task_names)
        path = self.locate(entry.forecast)
        require(path.is_file(), f"there is no file {path}.")
        return {name: External(path)}

    def task(self, name: str) -> Task:
        _require_known("task", name, self.task_names)
        with self.at("tasks", name):
            entry = self._task_entry(name)
            if not (entry.dataset and entry.train and entry.horizons):
                raise InputError("give dataset, train and horizons.")
            _require_known("data set", entry.dataset, self.dataset_names)
        with self.at("tasks", name, "inputs"):
            inputs = sorted({self._channel(entry.dataset, wanted) for wanted in entry.inputs})
        horizons = sorted(set(entry.horizons))
        task = Task(
            dataset=entry.dataset,
            train=entry.train,
            horizons=horizons,
            stride=entry.stride or horizons[-1],
            start=entry.start or entry.train,
            end=entry.end,
            min_history=entry.min_history,
            variance=entry.variance if isinstance(entry.variance, str) else list(entry.variance),
            inputs=inputs,
        )
        if entry.published:
            with self.at("tasks", name, "published"):
                self._require_published_protocol(task)
        if self.is_collection(task.dataset):
            contests = contests_of(task, self.collection_outline(task.dataset))
            with self.at("tasks", name):
                require(contests.held, f"no series can be scored. {contests.notice()}")
            return task
        series = self._outline(task.dataset)
        with self.at("tasks", name):
            require(not entry.ranked_by, "ranked_by is for a collection. Leave it out.")
            task = task.on_length(len(series))
            task.origins(series)
            if task.dataset in self.config.datasets:
                Scorer.of_task(task, self.dataset(task.dataset)).divisor(horizons[0])
        return task

    def ranked_by(self, task: str) -> str:
        return self._task_entry(task).ranked_by or "MASE"

    def has_outlook(self, task: str) -> bool:
        entry = self._task_entry(task)
        with self.at("tasks", task, "outlook"):
            is_own = entry.dataset in self.config.datasets
            require(is_own or not entry.outlook, "this is for a file of your own. Leave it out.")
        return entry.outlook

    def _require_published_protocol(self, task: Task) -> None:
        require(
            task.dataset in gilpin.COLLECTIONS and task.dataset not in self.config.datasets,
            f"only {' and '.join(gilpin.COLLECTIONS)} come with forecasts. Leave this out.",
        )
        sampling = gilpin.COLLECTIONS[task.dataset]
        own = task.on_length(sampling.length)
        origins = own.origins(np.zeros(sampling.length)).tolist()
        require(
            [own.train] == origins == [sampling.train] and task.horizon <= sampling.horizon,
            f"those forecasts have one origin. Give train: {sampling.train}, and a longest horizon "
            f"of {sampling.horizon}.",
        )

    def _channel(self, dataset: str, wanted: str | int) -> int:
        """Where an input stands among a data set's channels. The target is channel 0."""
        if dataset in self.config.datasets:
            columns = self.input_columns(dataset)
            require(wanted in columns, "a task with inputs on your file must stand in your config.")
            return 1 + columns.index(wanted)
        names = BUILT_IN[dataset].about.channels[1:]
        require(names, f"{dataset} has one channel only.")
        if isinstance(wanted, int) and 2 <= wanted <= len(names) + 1:
            return wanted - 1
        _require_known("further channel", wanted, names)
        return 1 + names.index(str(wanted))

    def _outline(self, dataset: str) -> Array:
        """A built-in's length is known before its files are; its gaps are checked when it runs."""
        if dataset in self.config.datasets:
            return self.dataset(dataset).series
        return np.zeros(BUILT_IN[dataset].length)

    def methods_of(self, task: str) -> dict[str, Method | External | Published]:
        """A task's methods, the forecast files that name it, and any published forecasts."""
        entries, listed = self.method_entries, self._task_entry(task).methods
        for name in listed or []:
            with self.at("tasks", task, "methods"):
                _require_known("method", name, entries)
                require(entries[name].task in (None, task), f"{name} forecasts another task.")
        unlisted = (n for n, e in entries.items() if not e.task and task in (e.tasks or [task]))
        names = list(listed or unlisted)
        names += [name for name in entries if entries[name].task == task]
        own = {label: method for name in names for label, method in self.methods(name).items()}
        models = gilpin.MODELS if self._task_entry(task).published else {}
        published = {name: Published(model) for name, model in models.items() if name not in own}
        return {**own, **published}

    def _task_entry(self, name: str) -> TaskEntry:
        entry = self.config.tasks.get(name) or TaskEntry(like=name)
        return _inherit(entry, {n: t for n, t in self._built_in.tasks.items() if t}, "task")

    def studies(self) -> dict[str, dict[str, Any]]:
        """The settings of each study that is switched on."""
        chosen = {}
        for name, options in self.config.studies.items():
            with self.at("studies", name):
                _require_known("study", name, STUDIES)
                if options is not False:
                    chosen[name] = checked(study_class(name), options or {})
        return chosen

    @property
    def claims_path(self) -> Path | None:
        if self.config.claims is False:
            return None
        return self.locate(self.config.claims or str(DEFAULT_CONFIG.with_name("claims.yaml")))

    def claims(self) -> dict[str, Claim]:
        if not self.claims_path:
            return {}
        file, claims = YamlFile(self.claims_path), {}
        for name, content in file.content.items():
            claims[str(name)] = validated(Claim, content, file, name)
            owner, known = claims[str(name)].measured.split("/")[0], [*STUDIES, *self.task_names]
            if owner not in known:
                raise file.error([name, "measured"], _unknown("study or task", owner, known))
        return claims

    def records(self) -> list[PublishedRecord]:
        """Those whose task runs as it is built in, whatever its methods and horizons."""
        file = YamlFile(RECORDS)
        records = [
            validated(PublishedRecord, own, file, name) for name, own in file.content.items()
        ]
        return [record for record in records if self._is_as_built_in(record.task)]

    def _is_as_built_in(self, task: str) -> bool:
        entries = self._task_entry(task), self._built_in.tasks[task] or TaskEntry()
        ours, theirs = (own.model_dump(exclude={"like", "methods", "horizons"}) for own in entries)
        return ours == theirs and ours["dataset"] not in self.config.datasets

    @contextmanager
    def at(self, section: str, name: str, *keys: str) -> Iterator[None]:
        """Point the errors of a block at an entry."""
        try:
            yield
        except InputError as error:
            file = self.file if name in getattr(self.config, section) else self._built_in_file
            raise file.error([section, name, *keys], str(error)) from None


def _require_known(kind: str, name: object, valid: abc.Collection[str]) -> None:
    if name not in valid:
        raise InputError(_unknown(kind, name, valid))


def _unknown(kind: str, name: object, valid: abc.Collection[str]) -> str:
    return f"there is no {kind} {name!r}. {nearest(name, valid)}"


def _inherit(entry: Entry, built_in: Mapping[str, Entry], kind: str) -> Entry:
    """Fill an entry from the built-in that it is `like`. Params merge, and end their own tuning."""
    if not entry.like:
        return entry
    _require_known(f"built-in {kind}", entry.like, built_in)
    parent = built_in[entry.like]
    require(parent.like != entry.like, f"a {kind} cannot be like itself.")
    parent = _inherit(parent, {n: e for n, e in built_in.items() if n != entry.like}, kind)
    changes: dict[str, Any] = {key: getattr(entry, key) for key in entry.model_fields_set}
    if isinstance(entry, MethodEntry) and isinstance(parent, MethodEntry):
        changes["params"] = parent.params | entry.params
        changes.setdefault(
            "tune", {k: v for k, v in parent.tune.items() if k not in {*entry.params, *changes}}
        )
    return parent.model_copy(update=changes)
