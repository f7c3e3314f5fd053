"""A config's entries beside the built-in ones, and errors that point at them."""

from collections import abc
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TypeVar

from santafe.config.model import Config, MethodEntry, TaskEntry, validated
from santafe.config.overrides import overridden
from santafe.config.yaml_file import YamlFile
from santafe.data.built_in import BuiltIn
from santafe.data.catalogue import CATALOGUE
from santafe.data.places import Places
from santafe.errors import InputError, nearest, require
from santafe.paths import CHAOS, DEFAULT_CONFIG, RIVALS, ROOT

Entry = TypeVar("Entry", MethodEntry, TaskEntry)


class Entries:
    def __init__(
        self, source: Path | YamlFile | None = None, overrides: Mapping[str, Any] = {}
    ) -> None:
        self._shipped = [YamlFile(path) for path in (DEFAULT_CONFIG, CHAOS, RIVALS)]
        default, chaos, rivals = (validated(Config, f.content, f) for f in self._shipped)
        self.built_in = _with_those_outside_the_default_run(default, chaos, rivals)
        self.file = YamlFile(source) if isinstance(source, Path) else source or self._shipped[0]
        self.folder = self.file.path.absolute().parent
        content = overridden(self.file.content, overrides, self.built_in)
        self.config = validated(Config, content, self.file)
        self.method_entries = self.built_in.methods | self.config.methods
        self.task_names = list(self.built_in.tasks | self.config.tasks)
        self.dataset_names = list(dict.fromkeys([*CATALOGUE, *self.config.datasets]))
        self.user_files = {name: each for name, each in self.config.datasets.items() if each.path}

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

    def locate(self, path: str) -> Path:
        beside, here = (base / Path(path).expanduser() for base in (self.folder, Path.cwd()))
        return here if here.exists() and not beside.exists() else beside

    def built_in_data(self, name: str) -> BuiltIn:
        """Any data set that is no user's file."""
        entry = self.config.datasets.get(name)
        if not entry:
            return CATALOGUE[name]
        with self.at("datasets", name, "like"):
            require_known("built-in data set", entry.like, CATALOGUE)
        original = CATALOGUE[str(entry.like)]
        return original.variant(
            name, entry.noise if "noise" in entry.model_fields_set else original.noise
        )

    def method_entry(self, name: str) -> MethodEntry:
        return self.inherited(self.method_entries[name])

    def inherited(self, entry: MethodEntry) -> MethodEntry:
        return _inherit(entry, self.built_in.methods, "method")

    def task_entry(self, name: str) -> TaskEntry:
        entry = self.config.tasks.get(name) or TaskEntry(like=name)
        return _inherit(entry, {n: t for n, t in self.built_in.tasks.items() if t}, "task")

    @contextmanager
    def at(self, section: str, name: str, *keys: str) -> Iterator[None]:
        """Point the errors of a block at an entry."""
        try:
            yield
        except InputError as error:
            holders = (file for file in self._shipped if name in file.content.get(section, {}))
            file = self.file if name in getattr(self.config, section) else next(holders, self.file)
            raise file.error([section, name, *keys], str(error)) from None


def _with_those_outside_the_default_run(default: Config, chaos: Config, rivals: Config) -> Config:
    """Gilpin's tasks and today's rivals are known by name too, but not what a user adds to them."""
    tasks = {n: task for n, task in chaos.tasks.items() if task and task.dataset in CATALOGUE}
    methods = {name: method for name, method in rivals.methods.items() if method.tasks == []}
    further = {"tasks": default.tasks | tasks, "methods": default.methods | methods}
    return default.model_copy(update=further)


def require_known(kind: str, name: object, valid: abc.Collection[str]) -> None:
    if name not in valid:
        raise InputError(unknown(kind, name, valid))


def unknown(kind: str, name: object, valid: abc.Collection[str]) -> str:
    return f"there is no {kind} {name!r}. {nearest(name, valid)}"


def _inherit(entry: Entry, built_in: Mapping[str, Entry], kind: str) -> Entry:
    """Fill an entry from the built-in that it is `like`. Params merge, and are no longer tuned."""
    if not entry.like:
        return entry
    require_known(f"built-in {kind}", entry.like, built_in)
    parent = built_in[entry.like]
    require(parent.like != entry.like, f"a {kind} cannot be like itself.")
    parent = _inherit(parent, {n: e for n, e in built_in.items() if n != entry.like}, kind)
    changes: dict[str, Any] = {key: getattr(entry, key) for key in entry.model_fields_set}
    if isinstance(entry, MethodEntry) and isinstance(parent, MethodEntry):
        changes["params"] = parent.params | entry.params
        changes.setdefault(
            "tune", {k: v for k, v in parent.tune.items() if k not in {*entry.params, *changes}}
        )
    elif changes.keys() & {"dataset", "train", "end", "inputs"}:
        changes.setdefault("free_run", None)  # Its length was chosen for the built-in's data.
    return parent.model_copy(update=changes)
