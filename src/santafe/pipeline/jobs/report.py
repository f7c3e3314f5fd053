"""Put everything that is stored on one page."""

from collections import defaultdict
from pathlib import Path

from santafe.exhibits import Row
from santafe.pipeline.job import LOG, Job
from santafe.report.html import render
from santafe.storage import read_json, write_text
from santafe.tables import as_csv


def run(job: Job) -> None:
    jobs = []
    for rule, name in job.spec["jobs"]:
        record = Path(job.results, LOG.format(rule=rule, name=name)).with_suffix(".json")
        jobs += [{"rule": rule, "job": name, **read_json(record)}] if record.exists() else []
    write_text(Path(job.results, "tables", "jobs.csv"), as_csv(jobs))
    figures = {
        name: [f | {"file": path.parent / f"{f['name']}.png"} for f in read_json(path)["figures"]]
        for name, path in job.inputs("figures").items()
    }
    boards = {name: read_json(path) for name, path in job.inputs("score").items()}
    studies = {
        name: read_json(path) | {"folder": path.parent}
        for name, path in job.inputs("study").items()
    }
    summary = read_json(job.input("summarise"))
    write_text(
        job.output, render(summary, boards, studies, figures, _costs(jobs), job.spec["graph"])
    )


def _costs(jobs: list[Row]) -> list[Row]:
    by_rule = defaultdict(list)
    for job in jobs:
        by_rule[job["rule"]].append(job)
    return [
        {
            "rule": rule,
            "jobs": len(own),
            "CPU seconds": sum(job["cpu_seconds"] for job in own),
            "longest job, CPU seconds": max(job["cpu_seconds"] for job in own),
            "largest job, MB": max(job["peak_mb"] for job in own),
        }
        for rule, own in by_rule.items()
    ]
