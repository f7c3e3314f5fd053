"""From a config to its plan. Every check that can be made beforehand is made here."""

import platform
import statistics
from dataclasses import replace
from importlib.metadata import version
from itertools import filterfalse
from pkgutil import resolve_name

from santafe.config.described import about_data, entries_run
from santafe.config.settings import ChosenStudy, Settings
from santafe.data.reader.options import ReadOptions
from santafe.errors import require
from santafe.evaluation.entrants import Provenance
from santafe.evaluation.method import Method
from santafe.evaluation.task import Task
from santafe.methods.core.recipe import Recipe
from santafe.model.parameters import checked
from santafe.model.variants import traits_of
from santafe.paths import PACKAGE
from santafe.report.sections import SECTIONS
from santafe.specs import Heading
from santafe.studies.portrait import Portrait
from santafe.workflow import identities
from santafe.workflow.code import code_digest, code_of
from santafe.workflow.draft import SHORT, Draft, as_forecast, cost_of
from santafe.workflow.names import file_names
from santafe.workflow.plan import JobKey, Needs, Plan, PlannedStudy
from santafe.workflow.sources import source_of
from santafe.workflow.steps import draw, outlook, report, study, summarise, tabulate
from santafe.workflow.task_jobs import TaskJobs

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


class Planner:
    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.config = settings.config
        self._draft = Draft(settings)
        self.watched = self._draft.watched
        self._headings: dict[str, Heading] = {}

    def plan(self) -> Plan:
        settings = self.settings
        studies = settings.studies()
        require(
            self.config.tasks or studies,
            f"{settings.file.path} asks for nothing. Add tasks or studies.",
        )
        if set("{}<>") & set(self.config.results):  # Snakemake takes them for wildcards.
            raise settings.file.error(
                ["results"], "choose a folder without { } < or > in its name."
            )
        for name in self.config.methods:  # Unused ones too, so that a typo shows at once.
            settings.methods(name)

        tasks = {name: settings.task(name) for name in self.config.tasks}
        for name, file in file_names(tasks).items():
            jobs = TaskJobs(self._draft, name, file, tasks[name])
            board = jobs.add()
            for_papers = draw.Settings(["png", "pdf"], settings.lines)
            self._draft.add_job("draw_task", file, for_papers, [board])
            if steps := settings.free_run(name, tasks[name]):
                drawing = draw.Settings(["png"], settings.lines)
                self._draft.add_job("draw_runs", file, drawing, [jobs.add_long_runs(steps, board)])
            if settings.has_outlook(name):
                self._add_outlook(name, file, tasks[name], board)
        used = dict.fromkeys(task.dataset for task in tasks.values())
        for dataset in filterfalse(settings.data.is_collection, used):
            file = f"portrait-{self._draft.data_files[dataset]}"
            self._add_study(
                f"portrait-{dataset}", file, ChosenStudy(Portrait, {"dataset": dataset})
            )
        for name, file in file_names(studies).items():
            self._add_study(name, file, studies[name])
        self._add_summaries()
        return self._draft.plan

    def _add_outlook(self, name: str, file: str, task: Task, board: JobKey) -> None:
        entered = self.settings.methods_of(name).items()
        asked = outlook.Settings(
            task=as_forecast(task),
            options=ReadOptions.of(self.config.datasets[task.dataset]),
            inputs=self.settings.data.input_columns(task.dataset),
            methods={label: method for label, method in entered if isinstance(method, Method)},
            time_limit=self.config.time_limit,
        )
        self._draft.plan.outlooks.append(file)
        # Which method wins is not known yet. It may use a core for each series.
        lengths = [len(s.series) for s in self.settings.data.outline(task.dataset).members.values()]
        usual = replace(task, train=statistics.median_low(lengths))
        costs = [cost_of(method.fit_for(usual)) for method in asked.methods.values()]
        seconds = SHORT + len(lengths) * statistics.mean(costs or [0])
        self._draft.add_job("outlook", file, asked, [board], None, seconds, Needs(len(lengths)))
        drawing = draw.Settings(["png"], self.settings.lines)
        self._draft.add_job("draw_outlook", file, drawing, [("outlook", file)])

    def _add_study(self, name: str, file: str, chosen: ChosenStudy) -> None:
        kind, options = chosen
        experiment = kind(**options)
        fits = {}
        for label, wanted in experiment.fits().items():
            recipe = self._recipe_for(name, wanted.method)
            traits = traits_of(recipe.build())
            fits[label] = self._draft.add_fit(replace(wanted, method=recipe), traits)
        datasets = [self._draft.add_dataset(dataset) for dataset in experiment.datasets]
        self._draft.plan.studies[file] = PlannedStudy(datasets, list(dict.fromkeys(fits.values())))
        path = f"{kind.__module__}:{kind.__name__}"
        self._draft.identities[name] = identities.of_study(path, options, fits)
        self._headings[name] = kind.heading()
        stems = {label: fit_name.partition("/")[2] for label, fit_name in fits.items()}
        asked = study.Settings(
            name,
            path,
            options,
            stems,
            self.config.time_limit,
            kind.heading(),
            str(self.settings.folder),
        )
        code = self._draft.digest_of(Recipe(path.replace(":", "."), options))
        reads = [*map(self._draft.data_job, datasets), *(("fit", fit) for fit in fits.values())]
        self._draft.add_job("study", file, asked, reads, code, experiment.effort)
        drawing = draw.Settings(["png", "pdf"], self.settings.lines)
        self._draft.add_job("draw_study", file, drawing, [("study", file)])

    def _recipe_for(self, study_name: str, method: Recipe | str) -> Recipe:
        if isinstance(method, str):
            with self.settings.at("studies", study_name):
                recipe = self.settings.method(method).recipe
                require(not recipe.python, f"{method} has its own python, and a study cannot.")
                return recipe
        # As a config would spell it, so that 0 and 0.0 are one fit.
        return replace(method, params=checked(resolve_name(method.path), method.params))

    def _add_summaries(self) -> None:
        lines = self.settings.lines
        jobs_of = self._draft.jobs_of
        boards = jobs_of("score", "score_collection")
        order = list(self._draft.plan.tasks)
        self._draft.add_job("tabulate", "all", tabulate.Settings(), boards, also=order)
        if self.settings.claims_path:
            self.watched.add(self.settings.claims_path)
        versions = {name: version(name) for name in _REPORTED_PACKAGES}
        methods = {
            label: method.recipe
            for task in self.config.tasks
            for label, method in self.settings.methods_of(task).items()
            if isinstance(method, Method)
        }
        outside = {label: found for label in methods if (found := _provenance(methods[label]))}
        for label, provenance in outside.items():
            if not methods[label].python:
                versions |= provenance.libraries
        asked = summarise.Settings(
            claims=self.settings.claims(),
            records=self.settings.records(),
            config=self.config.model_dump(by_alias=True, exclude_unset=True),
            seeds=self.config.seeds,
            versions={"python": platform.python_version()} | versions,
            identities=self._draft.identities,
            identities_in_place=self._draft.identities_in_place,
            budgets={label: recipe.budget for label, recipe in methods.items() if recipe.budget},
            methods=outside,
        )
        findings = [*boards, *jobs_of("study", "outlook", "score_runs")]
        self._draft.add_job(
            "summarise", "all", asked, [*jobs_of("prepare", "prepare_own"), *findings]
        )
        drawing = draw.Settings(["png", "pdf"], lines)
        self._draft.add_job("draw_overall", "all", drawing, jobs_of("summarise"))
        # Templates are not imported, and sections only by name, so the step's code misses both.
        patterns = "page/*", "sections/*.html", "words/*.yaml"
        files = [file for pattern in patterns for file in PACKAGE.glob(f"report/{pattern}")]
        assets = [self._draft.content_of(path) for path in sorted(files)]
        assets += [code_digest(code_of(f"santafe.report.sections.{name}")) for name in SECTIONS]
        everything = jobs_of(*self._draft.plan.jobs)
        files_of = self._draft.data_files.items()
        used = (name for name, file in files_of if file in self._draft.plan.datasets)
        about = {name: about_data(self.settings, name) for name in used}
        page = report.Settings(self._headings, lines, everything, entries_run(self.settings), about)
        figures = jobs_of("draw_task", "draw_study", "draw_outlook", "draw_runs", "draw_overall")
        reads = [*findings, *jobs_of("summarise", "tabulate"), *figures]
        self._draft.add_job("report", "all", page, reads, assets)


def _provenance(recipe: Recipe) -> Provenance | None:
    """None for a method that is all ours, whose libraries every manifest lists."""
    source = source_of(recipe)
    libraries = {
        name: version
        for name, version in source.versions.items()
        if name not in _REPORTED_PACKAGES or recipe.python or source.users_code
    }
    if not (libraries or source.users_code):
        return None
    path = recipe.params.get("regressor") or recipe.path
    revisions = [
        str(part.params["revision"]) for part in recipe.parts() if part.params.get("revision")
    ]
    return Provenance(path, libraries, source.users_code, ", ".join(revisions))
