rule outlook:
    """Refit a task's best method to all of a user's data, and forecast beyond their end."""
    input:
        inputs("outlook", board=RESULTS / "scores/{task}.json"),
    output:
        outlook=RESULTS / "tables/outlook/{task}.json",
        table=RESULTS / "tables/outlook/{task}.csv",
    log:
        text=RESULTS / "logs/outlook/{task}.log",
        record=RESULTS / "records/outlook/{task}.json",
    params:
        step=launcher,
        file=file_of_task,
    threads: lambda wildcards: needs("outlook", wildcards).threads if workflow.local_exec else 1
    resources:
        mem_mb=2000,
        runtime=minutes(),
    shell:
        "{params.step:q} outlook --settings {input.settings:q}"
        " --file {params.file:q} --board {input.board:q}"
        " --outlook {output.outlook:q} --table {output.table:q} --threads {threads}"
        " --log {log.text:q} --record {log.record:q} --outputs {output:q}"


rule draw_outlook:
    """Draw that forecast."""
    localrule: True
    input:
        inputs("draw_outlook", stored=RESULTS / "tables/outlook/{task}.json"),
    output:
        folder=directory(RESULTS / "figures/outlook/{task}"),
        listing=RESULTS / "figures/outlook/{task}/index.json",
    log:
        text=RESULTS / "logs/draw_outlook/{task}.log",
        record=RESULTS / "records/draw_outlook/{task}.json",
    params:
        step=launcher,
    shell:
        "{params.step:q} draw --settings {input.settings:q}"
        " --stored {input.stored:q} --folder {output.folder:q}"
        " --log {log.text:q} --record {log.record:q} --outputs {output:q}"
