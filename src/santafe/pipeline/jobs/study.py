"""Run one study on its data and fits, and write its tables."""

import inspect
from pkgutil import resolve_name

from santafe.data.dataset import Dataset
from santafe.exhibits import Findings
from santafe.pipeline.isolation import Outcome, isolated
from santafe.pipeline.job import Job
from santafe.pipeline.jobs.fit import load_models
from santafe.storage import atomic, read_facts, write_json
from santafe.tables import write_table


def run(job: Job) -> None:
    data = [read_facts(path) for path in job.inputs("prepare").values()]
    obstacles = [Outcome("skipped", f"It needs {d['name']}.") for d in data if d["skipped"]]
    fits = [Outcome.of(read_facts(path)) for path in job.inputs("fit").values()]
    obstacles += [fit for fit in fits if fit.status != "ok"]
    outcome = obstacles[0] if obstacles else isolated(_study, job)
    findings, folder = outcome.value or Findings(), job.output.parent
    for table in findings.tables:
        write_table(folder, table)
    for name, content in findings.files.items():
        with atomic(folder / name) as partial:
            partial.write_bytes(content)
    kind = resolve_name(job.spec["class"])
    title, _, text = (inspect.getdoc(kind) or "").partition("\n\n")
    about = {"section": kind.section, "title": title.rstrip("."), "text": text}
    write_json(job.output, outcome.facts() | about | findings.to_json())


def _study(job: Job) -> Findings:
    study = resolve_name(job.spec["class"])(**job.spec["settings"])
    data = {name: Dataset.open(path) for name, path in job.inputs("prepare").items()}
    models = {label: load_models(job.path("fit", fit)) for label, fit in job.spec["fits"].items()}
    return study.run(data, models)
