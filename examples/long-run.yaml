# Three methods run free on the laser. docs/tutorial-modelling.md explains it. From this folder:
#   santafe run --configfile long-run.yaml
results: results/long-run
claims: false

tasks:
  laser:
    dataset: laser
    train: 1000
    horizons: [100]
    free_run: 1500
    methods: [ar25, local-svd-published, parrot]
