"""From a config to Snakemake's jobs, and the jobs themselves."""
