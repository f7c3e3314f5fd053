"""From a config to the jobs that it needs. Every check that can be made beforehand is made here."""

from dataclasses import asdict, replace
from importlib.metadata import version
from pathlib import Path
from pkgutil import resolve_name
from typing import Any

from santafe.config.methods import Method
from santafe.config.settings import External, Settings
from santafe.errors import require
from santafe.evaluation.task import Task
from santafe.methods.core.parameters import checked
from santafe.methods.core.recipe import Fit, Recipe
from santafe.methods.core.variants import seeded
from santafe.paths import DEFAULT_CONFIG, PACKAGE
from santafe.pipeline.fingerprints import code_digest, digest, file_digest, source_files
from santafe.pipeline.job import Job
from santafe.studies import study_class
from santafe.studies.portrait import Portrait

Need = list[str]
# Fitted models are pickles, which hold only for the versions that wrote them.
_PICKLED_LIBRARIES = "numpy", "scipy", "scikit-learn"
_SLOW_FITS = {"BidirectionalNet": 20, "Auto": 15, "FIRNet": 10, "ErrorBarNet": 5, "DensityNet": 5}


class Planner:
    def __init__(self, settings: Settings) -> None:
        self.settings, self.config = settings, settings.config
        self.jobs: dict[tuple[str, str], Job] = {}
        self.watched = {settings.file.path, DEFAULT_CONFIG}  # Files on which the plan depends.
        # Digests of what each result was asked to be, code apart, for `santafe verify`.
        self.described: dict[str, str] = {}
        self.versions = {name: version(name) for name in _PICKLED_LIBRARIES}

    def plan(self) -> list[Job]:
        settings, studies = self.settings, self.settings.studies()
        require(
            self.config.tasks or studies,
            f"{settings.file.path} asks for nothing. Add tasks or studies.",
        )
        if {"{", "}"} & set(self.config.results):
            raise settings.file.error(["results"], "choose a folder without { or } in its name.")
        for name in self.config.methods:  # Even unused ones: a typo should not lie in wait.
            settings.methods(name)
        tasks = {name: settings.task(name) for name in self.config.tasks}
        boards = [self._score(name, task) for name, task in tasks.items()]
        datasets = list(dict.fromkeys(task.dataset for task in tasks.values()))
        findings = [self._study(f"portrait-{d}", Portrait, {"dataset": d}) for d in datasets]
        findings += [
            self._study(name, study_class(name), options) for name, options in studies.items()
        ]

        data = [list(key) for key in self.jobs if key[0] == "prepare"]
        claims = {name: claim.model_dump() for name, claim in settings.claims().items()}
        self.watched.update(filter(None, [settings.claims_path]))
        spec: dict[str, Any] = {
            "claims": claims,
            "config": self.config.model_dump(by_alias=True, exclude_unset=True),
        }
        spec |= {"settings": self.described, "seeds": self.config.seeds}
        summary = self._add("summarise", "summary", data + boards + findings, spec)
        figures = [
            self._add("figures", f"{group}/{need[1]}", [need], {"formats": formats})
            for group, needs, formats in [
                ("tasks", boards, ["png"]),
                ("studies", findings, ["png", "pdf"]),
                ("overall", [summary], ["png", "pdf"]),
            ]
            for need in needs
        ]
        graph = sorted({(need[0], job.rule) for job in self.jobs.values() for need in job.needs})
        assets = sorted(map(file_digest, (PACKAGE / "report" / "page").iterdir()))
        spec = {"graph": [*graph, ("figures", "report")], "assets": assets, "jobs": list(self.jobs)}
        self._add("report", "report", [summary, *boards, *findings, *figures], spec)
        return list(self.jobs.values())

    def _add(
        self,
        rule: str,
        name: str,
        needs: list[Need],
        spec: dict[str, Any],
        code: frozenset[Path] = frozenset(),
        effort: int = 0,
    ) -> Need:
        if (rule, name) not in self.jobs:
            code |= source_files([f"santafe.pipeline.jobs.{rule}"])
            fingerprint = digest([spec, code_digest(code)])
            self.jobs[rule, name] = Job(
                self.config.results,
                rule,
                name,
                needs,
                spec,
                fingerprint,
                self.config.time_limit,
                effort,
            )
        return [rule, name]

    def _dataset(self, name: str) -> Need:
        if ("prepare", name) in self.jobs:
            return ["prepare", name]
        if own := self.settings.own_dataset(name):
            self.watched.add(Path(own["path"]))
            spec = {"own": own, "content": file_digest(Path(own["path"]))}
            return self._add("prepare", name, [], spec, effort=100)
        places = {"cache": self.config.cache, "mirrors": list(map(str, self.settings.mirrors))}
        fetched = self._add("fetch", name, [], places, effort=100)
        return self._add("prepare", name, [fetched], places, effort=100)

    def _fit(self, fit: Fit) -> Need:
        """A fit is named by what it is, so tasks and studies that ask for the same one share it."""
        recipe = fit.method
        assert isinstance(recipe, Recipe)
        seeds = list(fit.seeds)[: len(seeded(recipe.build(), fit.seeds))]
        spec = asdict(replace(fit, seeds=seeds))
        kind = recipe.path.rpartition(".")[2]
        classes = [recipe.path, str(recipe.params.get("regressor", ""))]
        code = source_files([path.rpartition(".")[0] for path in classes], recipe.folder)
        self.watched |= code
        name, needs = f"{fit.dataset}/{kind}-{digest(spec)}", [self._dataset(fit.dataset)]
        spec = {"fit": spec, "versions": self.versions}
        return self._add("fit", name, needs, spec, code, _SLOW_FITS.get(kind, 1))

    def _forecast(self, name: str, task: Task, method: Method | External) -> Need:
        data = self._dataset(task.dataset)
        # Only the origins and the longest horizon shape a forecast. The rest is scoring.
        spec: dict[str, Any] = {
            "task": asdict(replace(task, horizons=[task.horizon], variance="all"))
        }
        if isinstance(method, External):
            self.watched.add(method.path)
            spec |= {"path": str(method.path), "content": file_digest(method.path)}
            return self._add("external", name, [data], spec)
        start = max(0, task.train - (method.max_train or task.train))
        horizon = task.horizon if method.needs_horizon else 1
        fit = self._fit(Fit(task.dataset, task.train, method.recipe, method.seeds, horizon, start))
        spec |= {"seeds": list(method.seeds), "folder": method.recipe.folder}
        spec |= {"learned_from": task.train - start, "strategy": method.strategy}
        self.described[name] = digest([asdict(task) | {"horizons": task.horizon}, fit, spec])[:8]
        return self._add("forecast", name, [data, fit], spec, effort=1)

    def _score(self, name: str, task: Task) -> Need:
        methods = self.settings.methods_of(name)
        forecasts = [self._forecast(f"{name}/{label}", task, m) for label, m in methods.items()]
        return self._add("score", name, [self._dataset(task.dataset), *forecasts], asdict(task))

    def _study(self, name: str, kind: Any, options: dict[str, Any]) -> Need:
        study, fits = kind(**options), {}
        for label, fit in study.fits().items():
            if isinstance(fit.method, str):
                with self.settings.at("studies", name):
                    fit = replace(fit, method=self.settings.method(fit.method).recipe)
            else:  # As a config would spell it, so that 0 and 0.0 are one fit.
                params = checked(resolve_name(fit.method.path), fit.method.params)
                fit = replace(fit, method=replace(fit.method, params=params))
            fits[label] = self._fit(fit)
        needs = [*map(self._dataset, study.datasets), *fits.values()]
        spec = {"class": f"{kind.__module__}:{kind.__name__}", "settings": options}
        spec |= {"fits": {label: need[1] for label, need in fits.items()}}
        self.described[name] = digest(spec)[:8]
        return self._add("study", name, needs, spec, source_files([kind.__module__]), study.effort)
