rule fetch:
    """Find a data set's files. It runs where Snakemake does: compute nodes may have no network."""
    localrule: True
    input:
        PLAN.inputs("fetch"),
    output:
        PLAN.output("fetch"),
    log:
        PLAN.log("fetch"),
    priority: PLAN.priority("fetch")
    conda:
        "../../environment.yml"
    resources:
        mem_mb=500,
        runtime=15,
    params:
        fingerprint=PLAN.fingerprint("fetch"),
    shell:
        PLAN.command("fetch")


rule prepare:
    """Parse a data set into its normal form."""
    localrule: True
    input:
        PLAN.inputs("prepare"),
    output:
        PLAN.output("prepare"),
    log:
        PLAN.log("prepare"),
    priority: PLAN.priority("prepare")
    conda:
        "../../environment.yml"
    resources:
        mem_mb=2000,
        runtime=10,
    params:
        fingerprint=PLAN.fingerprint("prepare"),
    shell:
        PLAN.command("prepare")
