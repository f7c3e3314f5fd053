"""Draw the figures that another job has stored."""

from santafe.pipeline.job import Job
from santafe.storage import read_json, write_json


def run(job: Job) -> None:
    figures = read_json(job.path(*job.needs[0]))["figures"]
    if figures:
        from santafe.report.drawing import draw

        for figure in figures:
            draw(
                figure, [job.output.with_name(f"{figure['name']}.{f}") for f in job.spec["formats"]]
            )
    write_json(
        job.output, {"figures": [{key: f[key] for key in ("name", "caption")} for f in figures]}
    )
