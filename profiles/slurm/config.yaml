# santafe run --profile slurm, after: pip install '.[slurm]'
# The rules derive their time from `time_limit`. Downloads, scoring and drawing run where Snakemake does.
executor: slurm
jobs: 200
cores: 1000
local-cores: 2
latency-wait: 30
max-jobs-per-timespan: 600/10s
# A forecast takes seconds, so twenty share one submission.
groups:
  forecast: forecasts
group-components:
  forecasts: 20
# Two of them run at a time. A low `cores` would do that too, but would cut a method's `threads`.
resources: [side_by_side=2]
set-resource-scopes: [side_by_side=local]
retries: 1  # A group that runs out of time is submitted again, with ten times as much.
# Uncomment and fill in what your site asks for.
# default-resources:
#   slurm_account: my-account
#   slurm_partition: short
