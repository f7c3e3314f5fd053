rule study:
    """Run one experiment of a paper, or draw up the portrait of a data set."""
    input:
        PLAN.inputs("study"),
    output:
        PLAN.output("study"),
    log:
        PLAN.log("study"),
    priority: PLAN.priority("study")
    conda:
        "../../environment.yml"
    resources:
        mem_mb=2000,
        runtime=70,
    params:
        fingerprint=PLAN.fingerprint("study"),
    shell:
        PLAN.command("study")
