"""The Santa Fe benchmark: fetch -> prepare -> fit -> forecast -> score -> report.

santafe checks the config and plans the jobs. The rules say how jobs depend on one another; each
runs one module of santafe.pipeline.jobs. A job's fingerprint digests its settings and the code
that it uses, so an edit reruns the jobs that it affects and no others.
"""

from santafe.pipeline import hooks

PLAN = hooks.plan_for(workflow)


rule all:
    localrule: True
    input:
        PLAN.outputs("fetch", "forecast", "external", "study", "report"),


include: "workflow/rules/data.smk"
include: "workflow/rules/forecast.smk"
include: "workflow/rules/score.smk"
include: "workflow/rules/study.smk"
include: "workflow/rules/report.smk"


onstart:
    hooks.begin(PLAN, workflow)


onsuccess:
    hooks.print_summary(PLAN)


onerror:
    hooks.explain_failure(PLAN)
