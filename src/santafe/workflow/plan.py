"""A config, resolved: its data sets, tasks and studies, and the settings of every job.

Everything is keyed by file names, which are the values of the rules' wildcards.
"""

from dataclasses import dataclass, field
from pathlib import Path

from santafe.data.places import Places

JobKey = tuple[str, str]  # Its rule, and its name within the rule.


@dataclass(frozen=True)
class Needs:
    """What a job asks of the machine or the cluster."""

    threads: int = 1
    time_limit: float | None = None  # By default the plan's.
    pretrained: bool = False  # Whether it loads a large model.


@dataclass(frozen=True)
class Job:
    settings: str  # Its step's `Settings`, as JSON.
    digest: str  # Of all that its result depends on, other jobs' results apart.
    seconds: float  # A guess at its CPU time.
    reads: tuple[JobKey, ...] = ()  # The jobs whose results are its inputs.
    needs: Needs = Needs()


@dataclass(frozen=True)
class PlannedTask:
    dataset: str
    single: bool  # Whether that is one series.
    # For each method on one series, the fit that it forecasts from: "{dataset}/{method}".
    fits: dict[str, str] = field(default_factory=dict)
    # For each forecast made elsewhere, the user's file of it.
    external: dict[str, Path | None] = field(default_factory=dict)
    files: list[str] = field(default_factory=list)  # Of all forecasts, in the results folder.


@dataclass(frozen=True)
class PlannedStudy:
    datasets: list[str]
    fits: list[str]


@dataclass
class Plan:
    results: Path
    time_limit: float
    places: Places
    built_in_data: dict[str, tuple[str, ...]] = field(default_factory=dict)  # With its downloads.
    user_data: dict[str, Path] = field(default_factory=dict)
    readings: list[str] = field(default_factory=list)  # What was read from users' files.
    datasets: list[str] = field(default_factory=list)  # Both kinds, in the order of first use.
    tasks: dict[str, PlannedTask] = field(default_factory=dict)
    # For each task with a free run, the files of its methods' runs in the results folder.
    free_runs: dict[str, list[str]] = field(default_factory=dict)
    outlooks: list[str] = field(default_factory=list)  # The tasks that have one.
    studies: dict[str, PlannedStudy] = field(default_factory=dict)
    jobs: dict[str, dict[str, Job]] = field(default_factory=dict)  # By rule, then by name.
