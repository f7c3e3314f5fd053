# Snakemake loads this profile by itself.
scheduler: greedy        # Plans many small jobs much faster than the default solver.
quiet: [rules, host, reason]
rerun-incomplete: true   # A run that was killed is finished by the same command.
nolock: true             # santafe holds its own lock, which cannot outlive a killed run.
scheduler-subsample: 100 # Each choice of jobs would otherwise look at all that are ready.
