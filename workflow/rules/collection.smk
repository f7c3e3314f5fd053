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
        task=one_of(COLLECTION_TASKS),
        batch=r"\d+",
    priority: longest_first("batch")
    threads: threads_of("batch")
    resources:
        mem_mb=memory_of("batch"),
        runtime=minutes_of("batch"),
        pretrained=pretrained_in("batch"),
    shell:
        "{params.step:q} batch --settings {input.settings:q}"
        " --data {input.data:q} --output {output.forecasts:q} --threads {threads}"
        " --log {log.text:q} --record {log.record:q} --outputs {output:q}"


use rule external as external_collection with:
    input:
        inputs("external_collection", data=data_of_task),
    log:
        text=RESULTS / "logs/external_collection/{task}/{method}.log",
        record=RESULTS / "records/external_collection/{task}/{method}.json",
    wildcard_constraints:
        task=one_of(COLLECTION_TASKS),


use rule score as score_collection with:
    input:
        inputs("score_collection", data=data_of_task, forecasts=forecasts_of_task),
    output:
        board=RESULTS / "scores/{task}.json",
        table=multiext(str(RESULTS / "tables/tasks/{task}"), *TABLE_FORMATS),
        paper=RESULTS / "tables/paper/{task}.tex",
        details=RESULTS / "tables/series/{task}.csv",
    log:
        text=RESULTS / "logs/score_collection/{task}.log",
        record=RESULTS / "records/score_collection/{task}.json",
    wildcard_constraints:
        task=one_of(COLLECTION_TASKS),
