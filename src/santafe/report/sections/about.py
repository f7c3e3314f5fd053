"""The run's cost, versions, config and workflow."""

from collections import defaultdict

import yaml

from santafe.report.content import Results, Section
from santafe.report.summary_figures import COST
from santafe.specs import Row

# The picture of the workflow: each step's place in pixels, and the steps that read from it.
_STEPS = {
    "fetch": (70, 20, ["prepare"]),
    "prepare": (70, 64, ["fit", "study"]),
    "fit": (70, 108, ["forecast", "simulate", "study"]),
    "forecast": (70, 152, ["score"]),
    "simulate": (200, 152, ["score runs"]),
    "study": (330, 152, ["summarise"]),
    "score runs": (200, 196, ["summarise"]),
    "score": (70, 196, ["summarise"]),
    "summarise": (70, 240, ["draw"]),
    "draw": (70, 284, ["report"]),
    "report": (70, 328, []),
}


def section(results: Results) -> Section:
    config = results.summary["manifest"]["config"]
    as_yaml = yaml.safe_dump(config, sort_keys=False, default_flow_style=None, allow_unicode=True)
    values = {
        "cost_figures": [p for p in results.figures["overall/summary"] if p.file.stem == COST],
        "cost_by_rule": _by_rule(results.costs),
        "config": as_yaml,
        "steps": _STEPS,
    }
    return Section("About this run", "About this run", values)


def _by_rule(costs: list[Row]) -> list[Row]:
    by_rule = defaultdict(list)
    for job in costs:
        by_rule[job["rule"]].append(job)
    return [
        {
            "rule": rule,
            "jobs": len(jobs),
            "CPU seconds": sum(job["cpu_seconds"] for job in jobs),
            "longest job, CPU seconds": max(job["cpu_seconds"] for job in jobs),
            "largest job, MB": max(job["peak_mb"] for job in jobs),
        }
        for rule, jobs in by_rule.items()
    ]
