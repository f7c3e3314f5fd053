rule fit:
    """Fit a method to a training part, for all its seeds. Tasks and studies share fits."""
    input:
        PLAN.inputs("fit"),
    output:
        PLAN.output("fit"),
    log:
        PLAN.log("fit"),
    priority: PLAN.priority("fit")
    conda:
        "../../environment.yml"
    resources:
        mem_mb=2000,
        runtime=70,
    params:
        fingerprint=PLAN.fingerprint("fit"),
    shell:
        PLAN.command("fit")


rule forecast:
    """Forecast from every origin of a task."""
    input:
        PLAN.inputs("forecast"),
    output:
        PLAN.output("forecast"),
    log:
        PLAN.log("forecast"),
    priority: PLAN.priority("forecast")
    conda:
        "../../environment.yml"
    resources:
        mem_mb=2000,
        runtime=70,
    params:
        fingerprint=PLAN.fingerprint("forecast"),
    shell:
        PLAN.command("forecast")


rule external:
    """Take in a forecast file."""
    localrule: True
    input:
        PLAN.inputs("external"),
    output:
        PLAN.output("external"),
    log:
        PLAN.log("external"),
    conda:
        "../../environment.yml"
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        fingerprint=PLAN.fingerprint("external"),
    shell:
        PLAN.command("external")
