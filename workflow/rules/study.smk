rule study:
    """Run one experiment of a paper, or draw up the portrait of a data set."""
    input:
        inputs("study", data=data_of_study, fits=fits_of_study),
    output:
        folder=directory(RESULTS / "studies/{study}"),
        findings=RESULTS / "studies/{study}/findings.json",
    log:
        text=RESULTS / "logs/study/{study}.log",
        record=RESULTS / "records/study/{study}.json",
    params:
        step=launcher,
    priority: longest_first("study")
    resources:
        mem_mb=2000,
        runtime=minutes(),
    shell:
        "{params.step:q} study --settings {input.settings:q}"
        " --data {input.data:q} --fits {input.fits:q} --folder {output.folder:q}"
        " --log {log.text:q} --record {log.record:q} --outputs {output:q}"
