rule draw_task:
    """Draw the figures that a job has stored."""
    localrule: True
    input:
        inputs("draw_task", stored=RESULTS / "scores/{task}.json"),
    output:
        folder=report(
            directory(RESULTS / "figures/tasks/{task}"),
            patterns=["{figure}.png"],
            category="Tasks",
            subcategory="{task}",
        ),
        listing=RESULTS / "figures/tasks/{task}/index.json",
    log:
        text=RESULTS / "logs/draw_task/{task}.log",
        record=RESULTS / "records/draw_task/{task}.json",
    params:
        step=launcher,
    shell:
        "{params.step:q} draw --settings {input.settings:q}"
        " --stored {input.stored:q} --folder {output.folder:q}"
        " --log {log.text:q} --record {log.record:q} --outputs {output:q}"


# Draw a study's figures.
use rule draw_task as draw_study with:
    input:
        inputs("draw_study", stored=RESULTS / "studies/{study}/findings.json"),
    output:
        folder=report(
            directory(RESULTS / "figures/studies/{study}"),
            patterns=["{figure}.png"],
            category="Studies",
            subcategory="{study}",
        ),
        listing=RESULTS / "figures/studies/{study}/index.json",
    log:
        text=RESULTS / "logs/draw_study/{study}.log",
        record=RESULTS / "records/draw_study/{study}.json",


# Draw forecast error against attractor distance.
use rule draw_task as draw_runs with:
    input:
        inputs("draw_runs", stored=RESULTS / "scores/long-run/{task}.json"),
    output:
        folder=report(
            directory(RESULTS / "figures/long-run/{task}"),
            patterns=["{figure}.png"],
            category="Long runs",
            subcategory="{task}",
        ),
        listing=RESULTS / "figures/long-run/{task}/index.json",
    log:
        text=RESULTS / "logs/draw_runs/{task}.log",
        record=RESULTS / "records/draw_runs/{task}.json",


# Draw accuracy against cost, and the laser's contest.
use rule draw_task as draw_overall with:
    input:
        inputs("draw_overall", stored=RESULTS / "summary.json"),
    output:
        folder=report(
            directory(RESULTS / "figures/overall/summary"),
            patterns=["{figure}.png"],
            category="Overall",
        ),
        listing=RESULTS / "figures/overall/summary/index.json",
    log:
        text=RESULTS / "logs/draw_overall/all.log",
        record=RESULTS / "records/draw_overall/all.json",


rule report:
    """Put everything on one page."""
    localrule: True
    input:
        inputs(
            "report",
            summary=RESULTS / "summary.json",
            scores=RESULTS / "tables/scores.csv",
            boards=expand(RESULTS / "scores/{task}.json", task=PLAN.tasks),
            papers=expand(RESULTS / "tables/paper/{task}.tex", task=PLAN.tasks),
            findings=expand(RESULTS / "studies/{study}/findings.json", study=PLAN.studies),
            outlooks=expand(rules.outlook.output.outlook, task=PLAN.outlooks),
            outlook_figures=expand(rules.draw_outlook.output.listing, task=PLAN.outlooks),
            long_runs=expand(rules.score_runs.output.board, task=PLAN.free_runs),
            run_figures=expand(rules.draw_runs.output.listing, task=PLAN.free_runs),
            task_figures=expand(rules.draw_task.output.listing, task=PLAN.tasks),
            study_figures=expand(rules.draw_study.output.listing, study=PLAN.studies),
            overall_figures=rules.draw_overall.output.listing,
        ),
    output:
        page=report(RESULTS / "report.html", category="Overall"),
        jobs=RESULTS / "tables/jobs.csv",
        references=RESULTS / "references.bib",
    log:
        text=RESULTS / "logs/report/all.log",
        record=RESULTS / "records/report/all.json",
    params:
        step=launcher,
        results=subpath(output.page, parent=True),
    shell:
        "{params.step:q} report --settings {input.settings:q}"
        " --summary {input.summary:q} --boards {input.boards:q} --findings {input.findings:q}"
        " --outlooks {input.outlooks:q} --long-runs {input.long_runs:q}"
        " --figures {params.results:q}/figures --records {params.results:q}/records"
        " --papers {params.results:q}/tables/paper"
        " --page {output.page:q} --jobs {output.jobs:q} --references {output.references:q}"
        " --log {log.text:q} --record {log.record:q} --outputs {output:q}"
