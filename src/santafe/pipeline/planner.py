"""From a config to its plan. Every check that can be made beforehand is made here."""

import json
import math
import platform
import statistics
from collections.abc import Mapping
from dataclasses import replace
from importlib.metadata import version
from itertools import filterfalse
from pathlib import Path
from pkgutil import resolve_name
from typing import Any

from pydantic_core import to_jsonable_python

from santafe.config.methods import Method
from santafe.config.settings import External, Published, Settings
from santafe.data.catalogue import BUILT_IN
from santafe.data.reader.options import ReadOptions
from santafe.errors import require
from santafe.evaluation.collection.contests import Contest, contests_of
from santafe.evaluation.task import Task
from santafe.exhibits import Heading
from santafe.methods.core.forecaster import Forecaster
from santafe.methods.core.parameters import checked
from santafe.methods.core.protocol import Workload
from santafe.methods.core.recipe import Fit, Recipe
from santafe.methods.core.variants import traits_of
from santafe.paths import DEFAULT_CONFIG, PACKAGE, RECORDS
from santafe.pipeline import identities
from santafe.pipeline.code import Code, code_digest, code_of
from santafe.pipeline.digests import digest, file_digest
from santafe.pipeline.names import file_names
from santafe.pipeline.plan import Job, Plan, PlannedStudy, PlannedTask
from santafe.steps import (
    batch,
    draw,
    external,
    external_collection,
    fetch,
    fit,
    forecast,
    outlook,
    prepare_own,
    report,
    score,
    score_collection,
    study,
    summarise,
    tabulate,
)
from santafe.studies import study_class
from santafe.studies.base import Study
from santafe.studies.portrait import Portrait

_REPORTED_PACKAGES = [
    "santafe-bench",
    "snakemake",
    "numpy",
    "scipy",
    "numba",
    "scikit-learn",
    "statsmodels",
    "reservoirpy",
]
_SHORT = 0.3  # The CPU seconds of a job that learns nothing.
_ONE_SERIES = 0.02  # The same within a batch.
_BATCH = 30  # CPU seconds: worth a job of its own, and short enough to keep all cores busy.


class Planner:
    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.config = settings.config
        self.watched = {settings.file.path, DEFAULT_CONFIG, RECORDS}  # The plan depends on these.
        self._plan = Plan(settings.results, self.config.time_limit, settings.places)
        self._data_files = file_names(settings.dataset_names)
        self._identities: dict[str, str] = {}
        self._headings: dict[str, Heading] = {}

    def plan(self) -> Plan:
        settings = self.settings
        studies = settings.studies()
        require(
            self.config.tasks or studies,
            f"{settings.file.path} asks for nothing. Add tasks or studies.",
        )
        if {"{", "}"} & set(self.config.results):
            raise settings.file.error(["results"], "choose a folder without { or } in its name.")
        for name in self.config.methods:  # Even unused ones: a typo should not lie in wait.
            settings.methods(name)

        tasks = {name: settings.task(name) for name in self.config.tasks}
        for name, file in file_names(tasks).items():
            if settings.is_collection(tasks[name].dataset):
                self._add_collection_task(name, file, tasks[name])
            else:
                self._add_task(name, file, tasks[name])
            self._add_job("draw_task", file, draw.Settings(["png"], settings.lines))
            if settings.has_outlook(name):
                self._add_outlook(name, file, tasks[name])
        used = dict.fromkeys(task.dataset for task in tasks.values())
        for dataset in filterfalse(settings.is_collection, used):
            file = f"portrait-{self._data_files[dataset]}"
            self._add_study(f"portrait-{dataset}", file, Portrait, {"dataset": dataset})
        for name, options in studies.items():
            self._add_study(name, name, study_class(name), options)
        self._add_summaries()
        return self._plan

    def _add_job(
        self, rule: str, name: str, asked: object, also: object = None, seconds: float = _SHORT
    ) -> None:
        """Add a job that depends on its settings, on its step's code, and on `also`."""
        text = json.dumps(to_jsonable_python(asked))
        code = code_digest(code_of(type(asked).__module__))
        job = Job(text, digest([text, code, also]), seconds)
        self._plan.jobs.setdefault(rule, {})[name] = job

    def _content_of(self, path: Path) -> str:
        self.watched.add(path)
        return file_digest(path)

    def _add_dataset(self, name: str) -> str:
        file = self._data_files[name]
        if file in self._plan.datasets:
            return file
        self._plan.datasets.append(file)
        if entry := self.config.datasets.get(name):
            path = self._plan.own_data[file] = self.settings.locate(entry.path)
            inputs = self.settings.input_columns(name)
            asked = prepare_own.Settings(name, entry.step, ReadOptions.of(entry), inputs)
            self._add_job("prepare_own", file, asked, [path.name, self._content_of(path)])
            dataset = self.settings.about(name)
            self._plan.readings += [f"{name}: read {dataset.summary}.", *dataset.notices]
            return file
        self._plan.built_in_data[file] = BUILT_IN[name].files
        # Checksums pin a built-in set, whichever folder or library supplies it.
        text = json.dumps(to_jsonable_python(fetch.Settings(name, self._plan.places)))
        for rule in ("fetch", "prepare"):
            code = Code(code_of(f"santafe.steps.{rule}").files)
            self._plan.jobs.setdefault(rule, {})[file] = Job(text, code_digest(code), _SHORT)
        return file

    def _add_fit(self, wanted: Fit) -> str:
        recipe = wanted.method
        assert isinstance(recipe, Recipe)
        method = recipe.build()
        traits = traits_of(method)
        wanted = replace(wanted, seeds=list(wanted.seeds if traits.random else wanted.seeds[:1]))
        name = f"{self._add_dataset(wanted.dataset)}/{identities.of_fit(wanted, recipe)}"
        if name not in self._plan.jobs.get("fit", {}):
            asked = fit.Settings(wanted, self.config.time_limit)
            self._add_job("fit", name, asked, self._code_of(recipe), _SHORT + _cost(method, wanted))
        return name

    def _code_of(self, recipe: Recipe) -> str:
        code = code_of(recipe.path.rpartition(".")[0])
        if regressor := recipe.params.get("regressor"):
            code |= code_of(str(regressor).rpartition(".")[0])
        self.watched |= code.files
        return code_digest(code)

    def _add_task(self, name: str, file: str, task: Task) -> None:
        planned = self._plan.tasks[file] = PlannedTask(self._add_dataset(task.dataset), {}, {})
        self._plan.series_tasks.append(file)
        asked = score.Settings(name, task, forecasts={}, external={})
        methods = self.settings.methods_of(name)
        for label, stem in file_names(methods).items():
            method = methods[label]
            if isinstance(method, External):
                planned.external[stem] = method.path
                asked.external[label] = stem
                content = self._content_of(method.path)
                self._add_job(
                    "external", f"{file}/{stem}", external.Settings(_as_forecast(task)), content
                )
            elif isinstance(method, Method):
                forecasting = self._forecast_settings(task, method)
                planned.fits[stem] = forecasting.fit
                asked.forecasts[label] = stem
                self._identities[f"{name}/{label}"] = identities.of_forecast(task, forecasting)
                self._add_job("forecast", f"{file}/{stem}", forecasting)
        self._add_job("score", file, asked)

    def _add_collection_task(self, name: str, file: str, task: Task) -> None:
        planned = self._plan.tasks[file] = PlannedTask(self._add_dataset(task.dataset), {}, {})
        self._plan.collection_tasks.append(file)
        asked = score_collection.Settings(name, task, self.settings.ranked_by(name), {}, {}, {})
        contests = contests_of(task, self.settings.collection_outline(task.dataset)).held
        methods = self.settings.methods_of(name)
        for label, stem in file_names(methods).items():
            method = methods[label]
            if isinstance(method, Method):
                asked.batches[label] = self._add_batches(file, stem, task, method, contests)
                asked.seeds[label] = method.seeds
                planned.batches.extend(asked.batches[label])
            else:
                asked.external[label] = stem
                self._add_outside_forecasts(file, stem, task, method)
            self._identities[f"{name}/{label}"] = identities.on_collection(task, method)
        self._add_job("score_collection", file, asked)

    def _add_batches(
        self, file: str, stem: str, task: Task, method: Method, contests: Mapping[str, Contest]
    ) -> list[str]:
        """Share a method's series among jobs of a good length, and return their names."""
        usual = statistics.median_low(contest.task.train for contest in contests.values())
        each = _ONE_SERIES + _cost(
            method.recipe.build(), method.fit_for(replace(task, train=usual))
        )
        count = min(math.ceil(each * len(contests) / _BATCH), len(contests))
        names = [f"{stem}/{number}" for number in range(count)]
        for number, name in enumerate(names):
            asked = batch.Settings(
                _as_forecast(task), method, number, count, self.config.time_limit
            )
            seconds = _SHORT + each * len(contests) / count
            self._add_job("batch", f"{file}/{name}", asked, self._code_of(method.recipe), seconds)
        return names

    def _add_outside_forecasts(
        self, file: str, stem: str, task: Task, source: External | Published
    ) -> None:
        if isinstance(source, External):
            path, content = source.path, self._content_of(source.path)
            asked = external_collection.Settings(_as_forecast(task), "", None)
        else:
            path, content = None, None
            cache = self._plan.places.cache
            asked = external_collection.Settings(_as_forecast(task), source.model, cache)
        self._plan.tasks[file].external[stem] = path
        self._add_job("external_collection", f"{file}/{stem}", asked, content)

    def _add_outlook(self, name: str, file: str, task: Task) -> None:
        entered = self.settings.methods_of(name).items()
        asked = outlook.Settings(
            task=_as_forecast(task),
            options=ReadOptions.of(self.config.datasets[task.dataset]),
            inputs=self.settings.input_columns(task.dataset),
            methods={label: method for label, method in entered if isinstance(method, Method)},
            time_limit=self.config.time_limit,
        )
        self._plan.outlooks.append(file)
        self._add_job("outlook", file, asked)
        self._add_job("draw_outlook", file, draw.Settings(["png"], self.settings.lines))

    def _forecast_settings(self, task: Task, method: Method) -> forecast.Settings:
        task = method.view_of(task)
        wanted = method.fit_for(task)
        return forecast.Settings(
            task=_as_forecast(task),
            fit=self._add_fit(wanted),
            folder=method.recipe.folder,
            seeds=list(method.seeds),
            learned_from=wanted.stop - wanted.start,
            strategy=method.traits.strategy,
            time_limit=self.config.time_limit,
        )

    def _add_study(self, name: str, file: str, kind: type[Study], options: dict[str, Any]) -> None:
        experiment = kind(**options)
        fits = {
            label: self._add_fit(replace(wanted, method=self._recipe_for(name, wanted.method)))
            for label, wanted in experiment.fits().items()
        }
        datasets = [self._add_dataset(dataset) for dataset in experiment.datasets]
        self._plan.studies[file] = PlannedStudy(datasets, list(dict.fromkeys(fits.values())))
        path = f"{kind.__module__}:{kind.__name__}"
        self._identities[name] = identities.of_study(path, options, fits)
        self._headings[name] = kind.heading()
        stems = {label: fit_name.partition("/")[2] for label, fit_name in fits.items()}
        asked = study.Settings(name, path, options, stems, self.config.time_limit)
        code = code_digest(code_of(kind.__module__))
        self._add_job("study", file, asked, code, experiment.effort)
        self._add_job("draw_study", file, draw.Settings(["png", "pdf"], self.settings.lines))

    def _recipe_for(self, study_name: str, method: Recipe | str) -> Recipe:
        if isinstance(method, str):
            with self.settings.at("studies", study_name):
                return self.settings.method(method).recipe
        # As a config would spell it, so that 0 and 0.0 are one fit.
        return replace(method, params=checked(resolve_name(method.path), method.params))

    def _add_summaries(self) -> None:
        lines = self.settings.lines
        self._add_job("tabulate", "all", tabulate.Settings(), also=list(self._plan.tasks))
        if self.settings.claims_path:
            self.watched.add(self.settings.claims_path)
        versions = {name: version(name) for name in _REPORTED_PACKAGES}
        asked = summarise.Settings(
            claims=self.settings.claims(),
            records=self.settings.records(),
            config=self.config.model_dump(by_alias=True, exclude_unset=True),
            seeds=self.config.seeds,
            versions={"python": platform.python_version()} | versions,
            identities=self._identities,
        )
        self._add_job("summarise", "all", asked)
        self._add_job("draw_overall", "all", draw.Settings(["png", "pdf"], lines))
        jobs = [(rule, name) for rule, own in self._plan.jobs.items() for name in own]
        assets = [self._content_of(path) for path in sorted((PACKAGE / "report/page").iterdir())]
        self._add_job("report", "all", report.Settings(self._headings, lines, jobs), assets)


def _as_forecast(task: Task) -> Task:
    """The task as a forecast sees it: origins and the longest horizon. The rest is scoring."""
    return replace(task, horizons=[task.horizon], variance="all")


def _cost(method: Forecaster, wanted: Fit) -> float:
    """A guess at a fit's CPU seconds."""
    values = (wanted.stop - wanted.start) // wanted.every
    try:
        one = method.cost(Workload(values=values, origins=0, horizon=wanted.horizon))
        return one * max(len(wanted.variants), 1)
    except Exception:  # A faulty method becomes a failed row in its own job, and stops no other.
        return 0.0
