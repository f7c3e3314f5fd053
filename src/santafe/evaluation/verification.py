"""Compare a run with the reference run. docs/replication.md states the tolerances."""

from collections import Counter, defaultdict
from collections.abc import Collection
from pathlib import Path
from typing import NamedTuple

import numpy as np
from scipy.special import ndtri, stdtr

from santafe.errors import require
from santafe.series import Array
from santafe.storage import read_json
from santafe.tables import read_csv

COMPARED_METRICS = "nSSE", "nalL"
# The version of the rules that all methods share. In version 1, prediction intervals came from the
# last quarter of the training part alone, and each class had its own divergence guard.
PROTOCOL = 2
# Tolerances for the logarithm of nSSE.
_EXACT = 0.001
_SENSITIVE = 0.1
_RETRAINED = 0.4  # For networks on another processor, whose rounding acts like another seed.
_NEGLIGIBLE = 1e-4  # Differences in nSSE below this are amplified rounding errors.
_FALSE_ALARM = 1e-5  # The level of each t-test. It is low because there are hundreds.
_MOST_TASKS_NAMED = 3
_FILES = "manifest.json", "tables/scores.csv", "tables/claims.csv"


class Sensitivity(NamedTuple):
    """Which results get a wider tolerance."""

    methods: Collection[str]  # Those that amplify rounding errors.
    networks: Collection[tuple[str, str]]  # A method, and a data set on which it trains networks.


class Result(NamedTuple):
    dataset: str
    status: str
    values: dict[tuple[str, str], list[float]]  # By metric and horizon, over the seeds.


class Shift(NamedTuple):
    """How far a random method's log nSSE on one task has moved."""

    size: float
    z: float  # In standard errors, as a normal deviate.


class Verification:
    """What differs between two results folders, the likely causes, and what was not compared."""

    def __init__(self, results: Path, reference: Path, sensitivity: Sensitivity) -> None:
        for folder in (results, reference):
            require(
                all((folder / name).is_file() for name in _FILES),
                f"{folder} holds no finished run. Run the benchmark first, or give --results.",
            )
        self.compared = 0
        self.differences: list[str] = []
        self.causes: list[str] = []
        self._manifests = [read_json(folder / "manifest.json") for folder in (results, reference)]
        self._processors = [run.get("processor", "not recorded") for run in self._manifests]
        self._same_protocol = len({run.get("protocol", 1) for run in self._manifests}) == 1
        self._left_out: dict[str, list[str]] = defaultdict(list)  # By reason.
        self._suspects = Counter[str]()  # In how many differences each method and task is.

        self._compare_checksums()
        self._compare_scores(results, reference, sensitivity)
        self._compare_claims(results, reference)
        require(
            self.compared,
            f"Nothing in {results} has the settings of the reference run. Run the default config.",
        )
        self.not_compared = [f"{why}: {_listed(names)}" for why, names in self._left_out.items()]
        if self.differences:
            self.causes += self._likely_causes()

    def _why_not_comparable(self, name: str) -> str:
        """Why a task's method or a study cannot be compared. Empty if it can."""
        if name not in self._manifests[0]["settings"]:
            return "not part of this run"
        ours, theirs = (
            {run["settings"].get(name), run.get("settings_in_place", {}).get(name)} - {None}
            for run in self._manifests
        )
        return "" if ours & theirs else "other settings"

    def _compare_checksums(self) -> None:
        ours, theirs = (run["checksums"] for run in self._manifests)
        for name, checksums in ours.items():
            if checksums and theirs.get(name, checksums) != checksums:
                self.differences.append(f"The data set {name} has other checksums.")
                self.causes.append(f"Everything on {name} rests on other data.")

    def _compare_scores(self, results: Path, reference: Path, sensitivity: Sensitivity) -> None:
        metrics = COMPARED_METRICS if self._same_protocol else ("nSSE",)
        if not self._same_protocol:
            self._left_out["prediction intervals of another protocol"].append("every nalL")
        found = _results(results, metrics)
        shifts: dict[str, list[Shift]] = defaultdict(list)
        for name, expected in _results(reference, metrics).items():
            task, _, method = name.partition("/")
            reason = self._why_not_comparable(name)
            if reason or found[name].status == "skipped":
                listed = name if reason == "other settings" else task
                self._left_out[reason or "skipped"].append(listed)
                continue
            self.compared += 1
            tolerance = _SENSITIVE if method in sensitivity.methods else _EXACT
            if (method, expected.dataset) in sensitivity.networks and len(
                set(self._processors)
            ) > 1:
                tolerance = _RETRAINED
            if difference := _difference(found[name], expected, tolerance, shifts[method]):
                self.differences.append(f"{method} on {task}: {difference}.")
                self._suspects.update([f"The method {method}", f"The task {task}"])
        for method, by_task in shifts.items():
            if drift := _drift(by_task):
                self.differences.append(f"{method} on {len(by_task)} tasks together: {drift}.")
                self._suspects[f"The method {method}"] += len(by_task)

    def _compare_claims(self, results: Path, reference: Path) -> None:
        found = {row["measured"]: row for row in read_csv(results / "tables" / "claims.csv")}
        for claim in read_csv(reference / "tables" / "claims.csv"):
            study = claim["measured"].partition("/")[0]
            ours = found.get(claim["measured"])
            reason = self._why_not_comparable(study)
            failed = bool(ours and not ours["ours"] and ours["verdict"] == "not reproduced")
            if not ours or reason or not (claim["ours"] and (ours["ours"] or failed)):
                self._left_out[reason or "skipped"].append(f"study {study}")
                continue
            self.compared += 1
            value, expected = float(ours["ours"] or "nan"), float(claim["ours"])
            low, high = (float(claim[end] or expected) for end in ("low", "high"))
            margin = _SENSITIVE * abs(expected) + _NEGLIGIBLE
            # A value without a spread may rest on chaotic training, so its verdict must change too.
            if not low - margin <= value <= high + margin and (
                low < high or ours["verdict"] != claim["verdict"] or failed
            ):
                self.differences.append(
                    f"The claim {claim['id']}: {value:.4g} ({ours['verdict']}); "
                    f"the reference has {_span([low, high])} ({claim['verdict']})."
                )

    def _likely_causes(self) -> list[str]:
        if not self._same_protocol:
            return ["The reference was made by another release, under another protocol."]
        causes = [
            f"{name} is in {count} of the differences: look for a change to its code."
            for name, count in self._suspects.most_common(1)
        ]
        ours, theirs = (run["versions"] for run in self._manifests)
        changed = [
            f"{package} {version} (reference: {theirs.get(package)})"
            for package, version in ours.items()
            if version != theirs.get(package)
        ]
        if changed:
            causes.append(f"Other versions: {', '.join(changed)}.")
        here, there = self._processors
        if here != there:
            causes.append(f"Another processor rounds differently: {here} (reference: {there}).")
        elif not changed:
            causes.append("The versions and the processor match, so suspect an edit to the code.")
        return causes


def _listed(names: list[str]) -> str:
    """The names in one line. Many of the form task/method with one method are counted instead."""
    by_method = defaultdict(list)
    for name in dict.fromkeys(names):
        by_method[name.partition("/")[2] or name].append(name)
    return ", ".join(
        f"{method} on {len(group)} tasks" if len(group) > _MOST_TASKS_NAMED else ", ".join(group)
        for method, group in by_method.items()
    )


def _results(folder: Path, metrics: Collection[str]) -> dict[str, Result]:
    results: dict[str, Result] = {}
    for row in read_csv(folder / "tables" / "scores.csv"):
        name = f"{row['task']}/{row['method']}"
        result = results.setdefault(name, Result(row["dataset"], row["status"], defaultdict(list)))
        if row["metric"] in metrics and row["value"]:
            result.values[row["metric"], row["horizon"]].append(float(row["value"]))
    return results


def _difference(found: Result, expected: Result, tolerance: float, shifts: list[Shift]) -> str:
    """How one result differs, if it does. A random method's shift is also added to `shifts`."""
    if found.status == "failed" and expected.status != "failed":
        return "it failed, and the reference did not"
    if expected.status != "ok":
        return ""
    errors = [min(seeds) for (metric, _), seeds in expected.values.items() if metric == "nSSE"]
    perfect = min(errors) < _NEGLIGIBLE
    for (metric, horizon), reference in expected.values.items():
        values = found.values.get((metric, horizon), [])
        # Around a perfect forecast, the likelihood measures nothing but rounding.
        if not values or (metric == "nalL" and perfect and (tolerance > _EXACT or len(values) > 1)):
            continue
        ours, theirs = _logarithmic(metric, values), _logarithmic(metric, reference)
        shift = ours.mean() - theirs.mean()
        if len(theirs) == 1:
            in_nats = max(1, abs(theirs[0])) * min(tolerance, _SENSITIVE)
            differs = abs(shift) > (in_nats if metric == "nalL" else tolerance)
        else:
            variance = ours.var(ddof=1) / len(ours) + theirs.var(ddof=1) / len(theirs)
            t = abs(shift) / (np.sqrt(variance) + 1e-12)
            tail = float(stdtr(len(ours) + len(theirs) - 2, -t))
            differs = abs(shift) > _SENSITIVE and 2 * tail < _FALSE_ALARM
            if metric == "nSSE":
                shifts.append(Shift(shift, -np.sign(shift) * ndtri(max(tail, 1e-12))))
        if differs:
            return f"{metric} at {horizon} is {_span(values)}; the reference has {_span(reference)}"
    return ""


def _logarithmic(metric: str, values: list[float]) -> Array:
    """The values on the scale on which they are compared. nalL is a logarithm already."""
    return np.log(np.add(values, _NEGLIGIBLE)) if metric == "nSSE" else np.array(values)


def _drift(shifts: list[Shift]) -> str:
    """How a method has moved over all tasks, if it has.

    Four seeds prove little on one task, but a bug moves many tasks the same way.
    """
    if len(shifts) < 2:
        return ""
    size = np.mean([shift.size for shift in shifts])
    z = sum(shift.z for shift in shifts) / np.sqrt(len(shifts))
    if abs(size) > _SENSITIVE / 2 and abs(z) > -ndtri(_FALSE_ALARM / 2):
        return f"nSSE is {np.exp(size):.3g} times the reference's"
    return ""


def _span(values: list[float]) -> str:
    low, high = min(values), max(values)
    return f"{low:.4g}" if low == high else f"{low:.4g} to {high:.4g}"
