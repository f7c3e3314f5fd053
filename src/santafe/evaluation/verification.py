"""Holding a run against the reference run. docs/replication.md states the tolerances."""

from collections import Counter, defaultdict
from collections.abc import Callable, Collection
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from scipy.special import ndtri, stdtr

from santafe.errors import require
from santafe.series import Array
from santafe.storage import read_json
from santafe.tables import read_csv

COMPARED_METRICS = "nSSE", "nalL"
# The rules that all methods share. Under 1, error bars came from the last quarter of the training
# part alone, and each class had its own way with forecasts that ran away.
PROTOCOL = 2
_EXACT = 0.001
_SENSITIVE = 0.1
# Only on set D does `auto` train networks, and another processor's rounding acts like another seed.
_RETRAINED_ON_SET_D = 0.4
_NEGLIGIBLE = 1e-4  # An nSSE that is as good as zero: differences below it are rounding, amplified.
_FALSE_ALARM = 1e-5  # For each of some hundred comparisons of seeds.
_MOST_TASKS_NAMED = 3


class Result(NamedTuple):
    dataset: str
    status: str
    values: dict[tuple[str, str], list[float]]  # By metric and horizon, over the seeds.


class Shift(NamedTuple):
    """How far a random method's log nSSE on one task has moved."""

    size: float
    z: float  # In standard errors, as a normal deviate.


@dataclass
class Verification:
    compared: int = 0
    differences: list[str] = field(default_factory=list)
    not_compared: list[str] = field(default_factory=list)
    causes: list[str] = field(default_factory=list)


def verify(results: Path, reference: Path, sensitive: Collection[str]) -> Verification:
    """Compare two results folders. The `sensitive` methods amplify rounding errors."""
    for folder in (results, reference):
        require(
            all(
                (folder / f).is_file()
                for f in ("manifest.json", "tables/scores.csv", "tables/claims.csv")
            ),
            f"{folder} holds no finished run. Run the benchmark first, or give --results.",
        )
    ours, theirs = (read_json(folder / "manifest.json") for folder in (results, reference))
    report = Verification()
    left_out = defaultdict(list)
    for name, checksums in ours["checksums"].items():
        if checksums and theirs["checksums"].get(name, checksums) != checksums:
            report.differences.append(f"The data set {name} has other checksums.")
            report.causes.append(f"Everything on {name} rests on other data.")

    def why_not_comparable(name: str) -> str:
        """Why a task's method or a study cannot be compared, or nothing if it can."""
        if name not in ours["settings"]:
            return "not part of this run"
        return "" if _identities(ours, name) & _identities(theirs, name) else "other settings"

    same_protocol = ours.get("protocol", 1) == theirs.get("protocol", 1)
    metrics = COMPARED_METRICS if same_protocol else ("nSSE",)
    if not same_protocol:
        left_out["error bars of another protocol"].append("every nalL")

    here, there = (manifest.get("processor", "not recorded") for manifest in (ours, theirs))
    found = _results(results, metrics)
    culprits = Counter[str]()
    shifts: dict[str, list[Shift]] = defaultdict(list)
    for name, expected in _results(reference, metrics).items():
        task, _, method = name.partition("/")
        reason = why_not_comparable(name)
        if not reason and found[name].status == "skipped":
            reason = "skipped"
        if reason:
            left_out[reason].append(task if reason != "other settings" else name)
            continue
        report.compared += 1
        tolerance = _SENSITIVE if method in sensitive else _EXACT
        if here != there and (method, expected.dataset) == ("auto", "particle"):
            tolerance = _RETRAINED_ON_SET_D
        if difference := _difference(found[name], expected, tolerance, shifts[method]):
            report.differences.append(f"{method} on {task}: {difference}.")
            culprits.update([f"The method {method}", f"The task {task}"])
    for method, own in shifts.items():
        if drift := _drift(own):
            report.differences.append(f"{method} on {len(own)} tasks together: {drift}.")
            culprits[f"The method {method}"] += len(own)
    _compare_claims(results, reference, why_not_comparable, report, left_out)
    require(
        report.compared,
        f"Nothing in {results} has the settings of the reference run. Run the default config.",
    )

    for reason, names in left_out.items():
        report.not_compared.append(f"{reason}: {_listed(names)}")
    if report.differences and not same_protocol:
        report.causes.append("The reference was made by another release, under another protocol.")
    elif report.differences:
        report.causes += [
            f"{name} is in {count} of the differences: look for a change to its code."
            for name, count in culprits.most_common(1)
        ]
        changed = [
            f"{package} {version} (reference: {theirs['versions'].get(package)})"
            for package, version in ours["versions"].items()
            if version != theirs["versions"].get(package)
        ]
        if changed:
            report.causes.append(f"Other versions: {', '.join(changed)}.")
        if here != there:
            report.causes.append(
                f"Another processor rounds otherwise: {here} (reference: {there})."
            )
        elif not changed:
            report.causes.append(
                "The versions and the processor match, so suspect an edit to the code."
            )
    return report


def _identities(manifest: dict[str, Any], name: str) -> set[str]:
    kinds = manifest["settings"], manifest.get("settings_in_place", {})
    return {kind[name] for kind in kinds if name in kind}


def _listed(names: list[str]) -> str:
    """The names in one line. Many of the form task/method with one method are counted instead."""
    by_method = defaultdict(list)
    for name in dict.fromkeys(names):
        by_method[name.partition("/")[2] or name].append(name)
    return ", ".join(
        f"{method} on {len(own)} tasks" if len(own) > _MOST_TASKS_NAMED else ", ".join(own)
        for method, own in by_method.items()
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
    errors = [min(own) for (metric, _), own in expected.values.items() if metric == "nSSE"]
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


def _compare_claims(
    results: Path,
    reference: Path,
    why_not_comparable: Callable[[str], str],
    report: Verification,
    left_out: dict[str, list[str]],
) -> None:
    found = {row["measured"]: row for row in read_csv(results / "tables" / "claims.csv")}
    for claim in read_csv(reference / "tables" / "claims.csv"):
        study = claim["measured"].partition("/")[0]
        ours = found.get(claim["measured"])
        reason = why_not_comparable(study)
        failed = bool(ours and not ours["ours"] and ours["verdict"] == "not reproduced")
        if not ours or reason or not (claim["ours"] and (ours["ours"] or failed)):
            left_out[reason or "skipped"].append(f"study {study}")
            continue
        report.compared += 1
        value, expected = float(ours["ours"] or "nan"), float(claim["ours"])
        low, high = (float(claim[end] or expected) for end in ("low", "high"))
        margin = _SENSITIVE * abs(expected) + _NEGLIGIBLE
        # A value without a spread may rest on chaotic training, so its verdict must change too.
        if not low - margin <= value <= high + margin and (
            low < high or ours["verdict"] != claim["verdict"] or failed
        ):
            report.differences.append(
                f"The claim {claim['id']}: {value:.4g} ({ours['verdict']}); "
                f"the reference has {_span([low, high])} ({claim['verdict']})."
            )


def _span(values: list[float]) -> str:
    low, high = min(values), max(values)
    return f"{low:.4g}" if low == high else f"{low:.4g} to {high:.4g}"
