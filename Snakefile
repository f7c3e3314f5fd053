"""The Santa Fe benchmark: fetch -> prepare -> fit -> forecast -> score -> report.

Each rule runs one step, `python -m santafe.steps STEP`. A step reads its part of the config from
its `settings` input, and leaves a `record` of what it was made from. common.smk says how the two
make an edit rerun the jobs that it affects, and no others.
"""

from santafe.workflow import hooks


include: "workflow/rules/common.smk"
include: "workflow/rules/data.smk"
include: "workflow/rules/forecast.smk"
include: "workflow/rules/score.smk"
include: "workflow/rules/collection.smk"
include: "workflow/rules/long_run.smk"
include: "workflow/rules/outlook.smk"
include: "workflow/rules/study.smk"
include: "workflow/rules/report.smk"


rule all:
    """Every table and figure is named, so that a deleted one comes back."""
    default_target: True
    localrule: True
    input:
        report=rules.report.output,
        summary=rules.summarise.output,
        long_tables=rules.tabulate.output,
        tasks=expand(rules.score.output, task=SERIES_TASKS),
        collections=expand(rules.score_collection.output, task=COLLECTION_TASKS),
        forecasts=all_forecasts,
        free_runs=[RESULTS / file for files in PLAN.free_runs.values() for file in files],
        long_runs=expand(rules.score_runs.output, task=PLAN.free_runs),
        run_figures=expand(rules.draw_runs.output, task=PLAN.free_runs),
        outlooks=expand(rules.outlook.output, task=PLAN.outlooks),
        outlook_figures=expand(rules.draw_outlook.output, task=PLAN.outlooks),
        studies=expand(rules.study.output, study=PLAN.studies),
        task_figures=expand(rules.draw_task.output, task=PLAN.tasks),
        study_figures=expand(rules.draw_study.output, study=PLAN.studies),
        overall_figures=rules.draw_overall.output,


onstart:
    hooks.lift_default_rate_limit(workflow)
    hooks.begin(FRESHNESS, logger, workflow.resource_settings.cores, workflow.local_exec)


onsuccess:
    hooks.announce(FRESHNESS, logger)
