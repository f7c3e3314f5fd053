"""How far a run has come, by the expected cost of its jobs and not by their number."""

import statistics
from collections.abc import Mapping
from typing import NamedTuple

EXPECTED = "santafe_expected"  # The field of the log record that announces the costs.
_WILDCARDS = "dataset", "task", "study", "method", "batch"
_NEARLY_DONE = 0.9  # A job that outlasts its estimate stays at this share of it.
_ENOUGH_TO_TELL = 0.02  # The share of the work after which the time left is estimated.


class Expected(NamedTuple):
    seconds: float
    outdated: bool


class _Running(NamedTuple):
    label: str
    seconds: float
    since: float


def job_name(wildcards: Mapping[str, str]) -> str:
    """A job's name within its rule, such as "laser-contest/ar"."""
    return "/".join(wildcards[key] for key in _WILDCARDS if key in wildcards) or "all"


class Progress:
    def __init__(
        self,
        counts: Mapping[str, int],
        expected: Mapping[str, Mapping[str, Expected]],
        cores: int,
        now: float,
    ) -> None:
        """`counts` is how many jobs of each rule Snakemake is about to run."""
        self._expected = expected
        self._cores = cores
        self._start = now
        self._running: dict[int, _Running] = {}
        self._finished = 0.0
        self._reached = 0.0
        self._total = sum(self._cost(rule, count) for rule, count in counts.items())

    def _cost(self, rule: str, count: int) -> float:
        """The expected seconds of `count` jobs. A forced run has more than the outdated ones."""
        jobs = self._expected.get(rule, {}).values()
        outdated = [job.seconds for job in jobs if job.outdated]
        likely = outdated if len(outdated) >= count else [job.seconds for job in jobs]
        return count * statistics.fmean(likely) if likely else 0.0

    def start(self, number: int, rule: str, name: str, now: float) -> None:
        job = self._expected.get(rule, {}).get(name)
        label = rule if name == "all" else f"{rule} {name}"
        self._running[number] = _Running(label, job.seconds if job else 0.0, now)

    def finish(self, number: int) -> None:
        if job := self._running.pop(number, None):
            self._finished += job.seconds

    def share(self, now: float) -> float:
        """The share of the work that is done, counting running jobs in part. It never falls."""
        speed = min(1, self._cores / max(len(self._running), 1))
        under_way = sum(
            min(speed * (now - job.since), _NEARLY_DONE * job.seconds)
            for job in self._running.values()
        )
        if self._total:
            self._reached = max(
                self._reached, min((self._finished + under_way) / self._total, 0.99)
            )
        return self._reached

    def status(self, now: float) -> str:
        """The time left, and what is running."""
        parts = []
        share = self.share(now)
        if share >= _ENOUGH_TO_TELL:
            parts.append(f"about {_duration((now - self._start) * (1 - share) / share)} left")
        if self._running:
            longest = max(self._running.values(), key=lambda job: job.seconds)
            others = len(self._running) - 1
            parts.append(f"running {longest.label}" + (f" and {others} more" if others else ""))
        return "; ".join(parts)


def _duration(seconds: float) -> str:
    return f"{seconds:.0f} s" if seconds < 90 else f"{seconds / 60:.0f} min"
