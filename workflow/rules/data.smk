rule fetch:
    """Find a data set's files. It runs where Snakemake does: compute nodes may have no network."""
    localrule: True
    input:
        inputs("fetch"),
    output:
        fetched=RESULTS / "data/{dataset}.fetched.json",
    log:
        text=RESULTS / "logs/fetch/{dataset}.log",
        record=RESULTS / "records/fetch/{dataset}.json",
    params:
        step=launcher,
    wildcard_constraints:
        dataset=one_of(PLAN.built_in_data),
    priority: 100
    shell:
        "{params.step:q} fetch --settings {input.settings:q}"
        " --output {output.fetched:q}"
        " --log {log.text:q} --record {log.record:q} --outputs {output:q}"


rule prepare:
    """Parse a built-in data set into the normal form."""
    localrule: True
    input:
        inputs("prepare", fetched=RESULTS / "data/{dataset}.fetched.json"),
    output:
        data=RESULTS / "data/{dataset}.npz",
    log:
        text=RESULTS / "logs/prepare/{dataset}.log",
        record=RESULTS / "records/prepare/{dataset}.json",
    params:
        step=launcher,
    wildcard_constraints:
        dataset=one_of(PLAN.built_in_data),
    priority: 100
    shell:
        "{params.step:q} prepare --settings {input.settings:q}"
        " --fetched {input.fetched:q} --output {output.data:q}"
        " --log {log.text:q} --record {log.record:q} --outputs {output:q}"


rule prepare_own:
    """Read a user's file into the normal form."""
    localrule: True
    input:
        inputs("prepare_own"),
    output:
        data=RESULTS / "data/{dataset}.npz",
    log:
        text=RESULTS / "logs/prepare_own/{dataset}.log",
        record=RESULTS / "records/prepare_own/{dataset}.json",
    params:
        step=launcher,
        file=file_of_dataset,
    wildcard_constraints:
        dataset=one_of(PLAN.user_data),
    priority: 100
    shell:
        "{params.step:q} prepare_own --settings {input.settings:q}"
        " --file {params.file:q} --output {output.data:q}"
        " --log {log.text:q} --record {log.record:q} --outputs {output:q}"
