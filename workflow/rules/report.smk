rule figures:
    """Draw the figures of one task or study."""
    localrule: True
    input:
        PLAN.inputs("figures"),
    output:
        PLAN.output("figures"),
    log:
        PLAN.log("figures"),
    conda:
        "../../environment.yml"
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        fingerprint=PLAN.fingerprint("figures"),
    shell:
        PLAN.command("figures")


rule report:
    """Put everything on one page."""
    localrule: True
    input:
        PLAN.inputs("report"),
    output:
        PLAN.output("report"),
    log:
        PLAN.log("report"),
    wildcard_constraints:
        name="report",
    conda:
        "../../environment.yml"
    resources:
        mem_mb=2000,
        runtime=10,
    params:
        fingerprint=PLAN.fingerprint("report"),
    shell:
        PLAN.command("report")
