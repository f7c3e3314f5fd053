rule score:
    """Score and rank the methods of one task."""
    localrule: True
    input:
        inputs("score", data=data_of_task, forecasts=forecasts_of_task),
    output:
        board=RESULTS / "scores/{task}.json",
        table=multiext(str(RESULTS / "tables/tasks/{task}"), *TABLE_FORMATS),
        paper=RESULTS / "tables/paper/{task}.tex",
        details=RESULTS / "errors/{task}.npz",
    log:
        text=RESULTS / "logs/score/{task}.log",
        record=RESULTS / "records/score/{task}.json",
    params:
        step=launcher,
        # It is given the folder, because a sweep's files would not fit on a command line.
        results=subpath(output.board, ancestor=2),
    wildcard_constraints:
        task=one_of(SERIES_TASKS),
    shell:
        "{params.step:q} score --settings {input.settings:q}"
        " --data {input.data:q} --results {params.results:q}"
        " --board {output.board:q} --table {output.table[0]:q} --paper {output.paper:q}"
        " --details {output.details:q}"
        " --log {log.text:q} --record {log.record:q} --outputs {output:q}"


rule tabulate:
    """Gather the tasks' scores, intervals and tests into three long tables."""
    localrule: True
    input:
        inputs("tabulate", boards=expand(RESULTS / "scores/{task}.json", task=PLAN.tasks)),
    output:
        scores=RESULTS / "tables/scores.csv",
        summaries=RESULTS / "tables/summaries.csv",
        comparisons=RESULTS / "tables/comparisons.csv",
    log:
        text=RESULTS / "logs/tabulate/all.log",
        record=RESULTS / "records/tabulate/all.json",
    params:
        step=launcher,
    shell:
        "{params.step:q} tabulate --settings {input.settings:q}"
        " --boards {input.boards:q} --scores {output.scores:q}"
        " --summaries {output.summaries:q} --comparisons {output.comparisons:q}"
        " --log {log.text:q} --record {log.record:q} --outputs {output:q}"


rule summarise:
    """Rank the methods over all tasks, and give each claim its verdict."""
    localrule: True
    input:
        inputs(
            "summarise",
            data=expand(RESULTS / "data/{dataset}.npz", dataset=PLAN.datasets),
            boards=expand(RESULTS / "scores/{task}.json", task=PLAN.tasks),
            findings=expand(RESULTS / "studies/{study}/findings.json", study=PLAN.studies),
            outlooks=expand(RESULTS / "tables/outlook/{task}.json", task=PLAN.outlooks),
            long_runs=expand(RESULTS / "scores/long-run/{task}.json", task=PLAN.free_runs),
        ),
    output:
        summary=RESULTS / "summary.json",
        manifest=RESULTS / "manifest.json",
        ledger=RESULTS / "tables/claims.csv",
        overall=multiext(str(RESULTS / "tables/overall"), *TABLE_FORMATS),
        targets=multiext(str(RESULTS / "tables/targets"), *TABLE_FORMATS),
    log:
        text=RESULTS / "logs/summarise/all.log",
        record=RESULTS / "records/summarise/all.json",
    params:
        step=launcher,
    shell:
        "{params.step:q} summarise --settings {input.settings:q}"
        " --data {input.data:q} --boards {input.boards:q} --findings {input.findings:q}"
        " --outlooks {input.outlooks:q} --long-runs {input.long_runs:q}"
        " --summary {output.summary:q} --manifest {output.manifest:q} --ledger {output.ledger:q}"
        " --overall {output.overall[0]:q} --targets {output.targets[0]:q}"
        " --log {log.text:q} --record {log.record:q} --outputs {output:q}"
