"""A plan in the making, and the jobs that tasks and studies share: data sets and fits."""

import json
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from pydantic_core import to_jsonable_python

from santafe.config.settings import Settings
from santafe.data.reader.options import ReadOptions
from santafe.evaluation.method import Method
from santafe.evaluation.task import Task
from santafe.methods.core.recipe import Fit, Recipe
from santafe.model.records import Traits, Workload
from santafe.paths import CHAOS, DEFAULT_CONFIG, RECORDS, RIVALS
from santafe.workflow import identities
from santafe.workflow.code import Code, code_digest, code_of
from santafe.workflow.digests import digest, file_digest, without_places
from santafe.workflow.names import file_names
from santafe.workflow.plan import Job, JobKey, Needs, Plan
from santafe.workflow.sources import source_of
from santafe.workflow.steps import fetch, fit, prepare_own

SHORT = 0.3  # The CPU seconds of a job that learns nothing.
_USUAL = Needs()


class Draft:
    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.config = settings.config
        self.plan = Plan(settings.results, self.config.time_limit, settings.places)
        # The files that the plan depends on.
        self.watched = {settings.file.path, DEFAULT_CONFIG, CHAOS, RIVALS, RECORDS}
        self.data_files = file_names(settings.dataset_names)
        self.identities: dict[str, str] = {}  # Of each result, for `santafe verify`.
        self.identities_in_place: dict[str, str] = {}
        self._contents: dict[Path, str] = {}

    def add_job(
        self,
        rule: str,
        name: str,
        asked: object,
        reads: Iterable[JobKey] = (),
        also: object = None,
        seconds: float = SHORT,
        needs: Needs = _USUAL,
    ) -> JobKey:
        """Add a job that depends on its settings, its step's code, the jobs it reads and `also`."""
        code = code_digest(code_of(type(asked).__module__))
        what = json.dumps(to_jsonable_python(without_places(asked)))
        text = json.dumps(to_jsonable_python(asked))
        job = Job(text, digest([what, code, also]), seconds, tuple(reads), needs)
        self.plan.jobs.setdefault(rule, {})[name] = job
        return rule, name

    def jobs_of(self, *rules: str) -> list[JobKey]:
        return [(rule, name) for rule in rules for name in self.plan.jobs.get(rule, {})]

    def identify(self, name: str, method: Method, identity: Callable[[Method], str]) -> None:
        """An identity holds no folder. Older manifests' do, so that one is kept beside it."""
        self.identities[name] = identity(replace(method, recipe=method.recipe.without_folders()))
        if (in_place := identity(method)) != self.identities[name]:
            self.identities_in_place[name] = in_place

    def data_job(self, file: str) -> JobKey:
        return "prepare_own" if file in self.plan.user_data else "prepare", file

    def content_of(self, path: Path) -> str:
        self.watched.add(path)
        if path not in self._contents:  # Each point of a sweep asks for the same files.
            self._contents[path] = file_digest(path)
        return self._contents[path]

    def digest_of(self, recipe: Recipe) -> str:
        """Of a method's, a metric's or a study's code, and of the files that it reads."""
        source = source_of(recipe)
        self.watched |= source.watched
        declared = [self.content_of(self.settings.locate(file)) for file in recipe.files]
        members = [self.digest_of(member) for member in recipe.members.values()]
        return digest([source.digest, declared, self._files_in_params(recipe), *members])

    def _files_in_params(self, recipe: Recipe) -> list[tuple[str, str]]:
        """Each value that names a file, beside the config or in the working folder, and its digest.

        Our own classes read none, and their `transform: log` must not mean a user's log.
        """
        is_ours = recipe.path.startswith("santafe.")
        values = recipe.params.get("params") if is_ours else [recipe.params, recipe.tune]
        found = set()
        for text in _texts_in(values):
            for path in (self.settings.folder / text, Path(text)):
                with suppress(OSError, RuntimeError):  # Most texts are no paths.
                    file = path.expanduser()
                    if not file.is_dir() and (content := self.content_of(file)):
                        found.add((text, content))
        return sorted(found)

    def add_dataset(self, name: str) -> str:
        file = self.data_files[name]
        if file in self.plan.datasets:
            return file
        self.plan.datasets.append(file)
        if entry := self.settings.user_files.get(name):
            path = self.plan.user_data[file] = self.settings.locate(str(entry.path))
            inputs = self.settings.data.input_columns(name)
            asked = prepare_own.Settings(
                name, entry.step, ReadOptions.of(entry), inputs, entry.noise
            )
            self.add_job("prepare_own", file, asked, also=[path.name, self.content_of(path)])
            dataset = self.settings.data.collection(name).about
            self.plan.readings += [f"{name}: read {dataset.summary}.", *dataset.notices]
            return file
        built_in = self.settings.built_in_data(name)
        self.plan.built_in_data[file] = tuple(built_in.files)
        like = self.config.datasets[name].like if name in self.config.datasets else None
        wanted = fetch.Settings(name, self.plan.places, like or "", built_in.noise)
        text = json.dumps(to_jsonable_python(wanted))
        for rule, reads in [("fetch", ()), ("prepare", (("fetch", file),))]:
            # Checksums pin a built-in set, whichever folder or library supplies it.
            code = code_digest(Code(code_of(f"santafe.workflow.steps.{rule}").files))
            job = Job(text, digest([code, like, built_in.noise]), SHORT, reads)
            self.plan.jobs.setdefault(rule, {})[file] = job
        return file

    def time_limit_of(self, recipe: Recipe) -> float:
        return recipe.time_limit or self.config.time_limit

    def add_fit(self, wanted: Fit, traits: Traits) -> str:
        recipe = wanted.method
        assert isinstance(recipe, Recipe)
        wanted = replace(wanted, seeds=list(wanted.seeds if traits.random else wanted.seeds[:1]))
        data = self.add_dataset(wanted.dataset)
        name = f"{data}/{identities.of_fit(wanted, recipe.without_folders())}"
        if name not in self.plan.jobs.get("fit", {}):
            self.add_job(
                "fit",
                name,
                fit.Settings(wanted, self.time_limit_of(recipe)),
                [self.data_job(data)],
                self.digest_of(recipe),
                SHORT + cost_of(wanted),
                needs_of(recipe, traits),
            )
        return name


def _texts_in(value: object) -> Iterator[str]:
    if isinstance(value, str):
        yield value
    elif isinstance(value, Mapping | list | tuple):
        for item in value.values() if isinstance(value, Mapping) else value:
            yield from _texts_in(item)


def as_forecast(task: Task) -> Task:
    """The task as a forecast sees it: origins and the longest horizon. The rest is scoring."""
    return replace(task, horizons=[task.horizon], variance="all")


def needs_of(recipe: Recipe, traits: Traits) -> Needs:
    return Needs(recipe.threads or 1, recipe.time_limit, traits.pretrained)


def cost_of(wanted: Fit, origins: int = 0) -> float:
    """A guess at the CPU seconds of a fit, and of its forecasts from so many origins."""
    assert isinstance(wanted.method, Recipe)
    if wanted.method.python:
        return 0.0
    values = (wanted.stop - wanted.start) // wanted.every
    try:
        work = Workload(values=values, origins=origins, horizon=wanted.horizon)
        return wanted.method.build().cost(work) * max(len(wanted.variants), 1)
    except Exception:  # A faulty method becomes a failed row in its own job, and stops no other.
        return 0.0
