rule simulate:
    """Let a fitted method run free, from a few origins. A failure is stored, and becomes a row."""
    input:
        inputs("simulate", data=data_of_task, fit=fit_of_forecast),
    output:
        runs=RESULTS / "free-runs/{task}/{method}.npz",
    log:
        text=RESULTS / "logs/simulate/{task}/{method}.log",
        record=RESULTS / "records/simulate/{task}/{method}.json",
    params:
        step=launcher,
    threads: threads_of("simulate")
    resources:
        mem_mb=memory_of("simulate"),
        runtime=minutes_of("simulate"),
        pretrained=pretrained_in("simulate"),
    shell:
        "{params.step:q} simulate --settings {input.settings:q}"
        " --data {input.data:q} --fit {input.fit:q} --output {output.runs:q} --threads {threads}"
        " --log {log.text:q} --record {log.record:q} --outputs {output:q}"


rule score_runs:
    """Hold a task's free runs against its held-out values."""
    localrule: True
    input:
        inputs(
            "score_runs",
            data=data_of_task,
            runs=runs_of_task,
            scores=RESULTS / "scores/{task}.json",
        ),
    output:
        board=RESULTS / "scores/long-run/{task}.json",
        table=multiext(str(RESULTS / "tables/long-run/{task}"), *TABLE_FORMATS),
    log:
        text=RESULTS / "logs/score_runs/{task}.log",
        record=RESULTS / "records/score_runs/{task}.json",
    params:
        step=launcher,
        results=subpath(output.board, ancestor=3),
    shell:
        "{params.step:q} score_runs --settings {input.settings:q}"
        " --data {input.data:q} --scores {input.scores:q} --results {params.results:q}"
        " --board {output.board:q} --table {output.table[0]:q}"
        " --log {log.text:q} --record {log.record:q} --outputs {output:q}"
