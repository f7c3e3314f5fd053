"""Holding a run against the reference run. docs/replication.md states the tolerances."""

from collections import Counter, defaultdict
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
_EXACT, _SENSITIVE = 0.001, 0.1
_NEGLIGIBLE = 1e-4  # An nSSE that is as good as zero: differences below it are rounding, amplified.
# An optimiser, a search or an ill-conditioned solve amplifies differences in the last bits.
_SENSITIVE_METHODS = {
    *("arma", "auto", "exponential-smoothing", "gaussian-process", "gradient-boosting"),
    *("kernel-ridge", "knn", "local-linear", "local-svd", "nvar", "parrot"),
}
_FALSE_ALARM = 1e-5  # For each of some hundred comparisons of seeds.


class Result(NamedTuple):
    status: str
    values: dict[tuple[str, str], list[float]]  # By metric and horizon, over the seeds.


@dataclass
class Verification:
    compared: int = 0
    differences: list[str] = field(default_factory=list)
    not_compared: list[str] = field(default_factory=list)
    causes: list[str] = field(default_factory=list)


def verify(results: Path, reference: Path) -> Verification:
    for folder in (results, reference):
        require(
            all(
                (folder / f).is_file()
                for f in ("manifest.json", "tables/scores.csv", "tables/claims.csv")
            ),
            f"{folder} holds no finished run. Run the benchmark first, or give --results.",
        )
    ours, theirs = (read_json(folder / "manifest.json") for folder in (results, reference))
    report, left_out = Verification(), defaultdict(list)
    for name, checksums in ours["checksums"].items():
        if checksums and theirs["checksums"].get(name, checksums) != checksums:
            report.differences.append(f"The data set {name} has other checksums.")
            report.causes.append(f"Everything on {name} rests on other data.")

    def comparable(name: str) -> str:
        """Why a task's method or a study is not, or nothing."""
        if name not in ours["settings"]:
            return "not part of this run"
        return "other settings" if ours["settings"][name] != theirs["settings"].get(name) else ""

    found, culprits = _results(results), Counter[str]()
    shifts: dict[str, list[tuple[float, float]]] = defaultdict(list)
    for name, expected in _results(reference).items():
        task, _, method = name.partition("/")
        if reason := comparable(name) or "skipped" * (found[name].status == "skipped"):
            left_out[reason].append(task if reason != "other settings" else name)
            continue
        report.compared += 1
        if difference := _difference(method, found[name], expected, shifts[method]):
            report.differences.append(f"{method} on {task}: {difference}.")
            culprits.update([f"The method {method}", f"The task {task}"])
    for method, own in shifts.items():
        if drift := _drift(np.array(own)):
            report.differences.append(f"{method} on {len(own)} tasks together: {drift}.")
            culprits[f"The method {method}"] += len(own)
    _compare_claims(results, reference, comparable, report, left_out)
    require(
        report.compared,
        f"Nothing in {results} has the settings of the reference run. Run the default config.",
    )

    for reason, names in left_out.items():
        report.not_compared.append(f"{reason}: {', '.join(dict.fromkeys(names))}")
    if report.differences:
        report.causes += [
            f"{name} is in {count} of the differences: look for a change to its code."
            for name, count in culprits.most_common(1)
        ]
        changed = [
            f"{package} {version} (reference: {theirs['versions'].get(package)})"
            for package, version in ours["versions"].items()
            if version != theirs["versions"].get(package)
        ]
        same = "All package versions match, so suspect an edit to the code."
        report.causes.append(f"Other versions: {', '.join(changed)}." if changed else same)
    return report


def _results(folder: Path) -> dict[str, Result]:
    results: dict[str, Result] = {}
    for row in read_csv(folder / "tables" / "scores.csv"):
        name = f"{row['task']}/{row['method']}"
        result = results.setdefault(name, Result(row["status"], defaultdict(list)))
        if row["metric"] in COMPARED_METRICS and row["value"]:
            result.values[row["metric"], row["horizon"]].append(float(row["value"]))
    return results


def _difference(
    method: str, found: Result, expected: Result, shifts: list[tuple[float, float]]
) -> str:
    """How one result differs, if it does. A random method's shift is also added to `shifts`."""
    if "failed" in (found.status, expected.status) or expected.status == "skipped":
        return "it failed, and the reference did not" * (
            found.status == "failed" != expected.status
        )
    for (metric, horizon), reference in expected.values.items():
        values = found.values.get((metric, horizon), [])
        perfect = (
            min(min(own) for (m, _), own in expected.values.items() if m == "nSSE") < _NEGLIGIBLE
        )
        if not values or (
            metric == "nalL" and perfect and (method in _SENSITIVE_METHODS or values[1:])
        ):
            continue
        # nalL is a logarithm already.
        a, b = (
            np.log(np.add(v, _NEGLIGIBLE)) if metric == "nSSE" else np.array(v)
            for v in (values, reference)
        )
        shift = a.mean() - b.mean()
        if len(b) == 1:
            size = max(1, abs(b[0])) if metric == "nalL" else 1
            differs = abs(shift) > size * (_SENSITIVE if method in _SENSITIVE_METHODS else _EXACT)
        else:
            error = np.sqrt(a.var(ddof=1) / len(a) + b.var(ddof=1) / len(b)) + 1e-12
            tail = float(stdtr(len(a) + len(b) - 2, -abs(shift) / error))
            differs = abs(shift) > _SENSITIVE and 2 * tail < _FALSE_ALARM
            if metric == "nSSE":
                shifts.append((shift, -np.sign(shift) * ndtri(max(tail, 1e-12))))
        if differs:
            return f"{metric} at {horizon} is {_span(values)}; the reference has {_span(reference)}"
    return ""


def _drift(shifts: Array) -> str:
    """Four seeds prove little on one task, but a bug moves many tasks the same way."""
    if len(shifts) < 2:
        return ""
    size, z = shifts[:, 0].mean(), shifts[:, 1].sum() / np.sqrt(len(shifts))
    sure = abs(size) > _SENSITIVE / 2 and abs(z) > -ndtri(_FALSE_ALARM / 2)
    return f"nSSE is {np.exp(size):.3g} times the reference's" * bool(sure)


def _compare_claims(
    results: Path,
    reference: Path,
    comparable: Any,
    report: Verification,
    left_out: dict[str, list[str]],
) -> None:
    found = {row["measured"]: row for row in read_csv(results / "tables" / "claims.csv")}
    for claim in read_csv(reference / "tables" / "claims.csv"):
        study, ours = claim["measured"].partition("/")[0], found.get(claim["measured"])
        failed = bool(ours and not ours["ours"] and ours["verdict"] == "not reproduced")
        if not ours or comparable(study) or not (claim["ours"] and (ours["ours"] or failed)):
            left_out[comparable(study) or "skipped"].append(f"study {study}")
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
