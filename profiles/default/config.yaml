# Snakemake loads this profile by itself.
logger: santafe          # Progress by cost, in place of five lines for each job.
quiet: [host]
rerun-incomplete: true   # A run that was killed is finished by the same command.
nolock: true             # santafe holds its own lock, which cannot outlive a killed run.
scheduler: greedy        # Plans many small jobs much faster than the default solver.
scheduler-subsample: 25  # Each choice of jobs would otherwise look at all that are ready.
rerun-triggers: [mtime]  # Of the settings files alone: see workflow/rules/common.smk.
