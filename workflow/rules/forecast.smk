rule fit:
    """Fit a method to a training part, for all its seeds. {method} is its class and a digest."""
    input:
        inputs("fit", data=RESULTS / "data/{dataset}.npz"),
    output:
        fit=RESULTS / "fits/{dataset}/{method}.npz",
    log:
        text=RESULTS / "logs/fit/{dataset}/{method}.log",
        record=RESULTS / "records/fit/{dataset}/{method}.json",
    params:
        step=launcher,
    priority: longest_first("fit")
    threads: threads_of("fit")
    resources:
        mem_mb=memory_of("fit"),
        runtime=minutes_of("fit"),
    shell:
        "{params.step:q} fit --settings {input.settings:q}"
        " --data {input.data:q} --output {output.fit:q} --threads {threads}"
        " --log {log.text:q} --record {log.record:q} --outputs {output:q}"


rule forecast:
    """Forecast from every origin of a task. A failure is stored, and becomes a row of the scores."""
    input:
        inputs("forecast", data=data_of_task, fit=fit_of_forecast),
    output:
        forecast=RESULTS / "forecasts/{task}/{method}.npz",
    log:
        text=RESULTS / "logs/forecast/{task}/{method}.log",
        record=RESULTS / "records/forecast/{task}/{method}.json",
    params:
        step=launcher,
    priority: longest_first("forecast")
    threads: threads_of("forecast")
    resources:
        mem_mb=memory_of("forecast"),
        runtime=minutes_of_forecast,
        pretrained=pretrained_in("forecast"),
        side_by_side=1,  # For profiles/slurm.
    shell:
        "{params.step:q} forecast --settings {input.settings:q}"
        " --data {input.data:q} --fit {input.fit:q} --output {output.forecast:q} --threads {threads}"
        " --log {log.text:q} --record {log.record:q} --outputs {output:q}"


rule external:
    """Take in forecasts that were made elsewhere. Published ones need no file."""
    localrule: True
    input:
        inputs("external", data=data_of_task),
    output:
        forecast=RESULTS / "external/{task}/{method}.npz",
    log:
        text=RESULTS / "logs/external/{task}/{method}.log",
        record=RESULTS / "records/external/{task}/{method}.json",
    params:
        step=launcher,
        file=file_of_forecast,
    wildcard_constraints:
        task=one_of(SERIES_TASKS),
    shell:
        "{params.step:q} external --settings {input.settings:q}"
        " --data {input.data:q} --file {params.file:q} --output {output.forecast:q}"
        " --log {log.text:q} --record {log.record:q} --outputs {output:q}"
