rule score:
    """Score and rank the methods of one task."""
    localrule: True
    input:
        PLAN.inputs("score"),
    output:
        PLAN.output("score"),
        PLAN.results / "tables/tasks/{name}.csv",
        PLAN.results / "errors/{name}.npz",
    log:
        PLAN.log("score"),
    conda:
        "../../environment.yml"
    resources:
        mem_mb=2000,
        runtime=20,
    params:
        fingerprint=PLAN.fingerprint("score"),
    shell:
        PLAN.command("score")


rule summarise:
    """Gather the scores, rank the methods overall, and give each claim its verdict."""
    localrule: True
    input:
        PLAN.inputs("summarise"),
    output:
        PLAN.output("summarise"),
    log:
        PLAN.log("summarise"),
    wildcard_constraints:
        name="summary",
    conda:
        "../../environment.yml"
    resources:
        mem_mb=2000,
        runtime=20,
    params:
        fingerprint=PLAN.fingerprint("summarise"),
    shell:
        PLAN.command("summarise")
