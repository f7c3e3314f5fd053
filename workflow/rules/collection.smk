rule batch:
    """Fit a method to each of some series of a collection, and forecast. A failure is stored."""
    input:
        inputs("batch", data=data_of_task),
    output:
        forecasts=RESULTS / "forecasts/{task}/{method}/{batch}.npz",
    log:
        text=RESULTS / "logs/batch/{task}/{method}/{batch}.log",
        record=RESULTS / "records/batch/{task}/{method}/{batch}.json",
    params:
        step=launcher,
    wildcard_constraints:
        task=one_of(PLAN.collection_tasks),
        batch=r"\d+",
    priority: longest_first("batch")
    resources:
        mem_mb=2000,
        runtime=MINUTES,
    shell:
        "{params.step:q} batch --settings {input.settings:q}"
        " --data {input.data:q} --output {output.forecasts:q}"
        " --log {log.text:q} --record {log.record:q} --outputs {output:q}"


rule external_collection:
    """Take in forecasts for a collection that were made elsewhere. Published ones need no file."""
    localrule: True
    input:
        inputs("external_collection", data=data_of_task),
    output:
        forecasts=RESULTS / "external/{task}/{method}.npz",
    log:
        text=RESULTS / "logs/external_collection/{task}/{method}.log",
        record=RESULTS / "records/external_collection/{task}/{method}.json",
    params:
        step=launcher,
        file=file_of_forecast,
    wildcard_constraints:
        task=one_of(PLAN.collection_tasks),
    shell:
        "{params.step:q} external_collection --settings {input.settings:q}"
        " --data {input.data:q} --file {params.file:q} --output {output.forecasts:q}"
        " --log {log.text:q} --record {log.record:q} --outputs {output:q}"


rule score_collection:
    """Score the methods on every series of a collection, and rank them over the series."""
    localrule: True
    input:
        inputs(
            "score_collection",
            data=data_of_task,
            forecasts=batches_of_task,
            external=external_of_task,
        ),
    output:
        board=RESULTS / "scores/{task}.json",
        table=multiext(str(RESULTS / "tables/tasks/{task}"), *TABLE_FORMATS),
        series=RESULTS / "tables/series/{task}.csv",
    log:
        text=RESULTS / "logs/score_collection/{task}.log",
        record=RESULTS / "records/score_collection/{task}.json",
    params:
        step=launcher,
        results=subpath(output.board, ancestor=2),
    wildcard_constraints:
        task=one_of(PLAN.collection_tasks),
    shell:
        "{params.step:q} score_collection --settings {input.settings:q}"
        " --data {input.data:q} --forecasts {params.results:q}/forecasts/{wildcards.task:q}"
        " --external {params.results:q}/external/{wildcards.task:q}"
        " --board {output.board:q} --table {output.table[0]:q} --series {output.series:q}"
        " --log {log.text:q} --record {log.record:q} --outputs {output:q}"
