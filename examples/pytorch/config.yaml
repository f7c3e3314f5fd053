# A PyTorch net of your own. With torch installed, from this folder:
#   santafe run --configfile config.yaml
claims: false

methods:
  gru: {class: gru.GRU, seeds: 2, time_limit: 600}

tasks:
  laser-one-step: {like: laser-one-step, methods: [ar, local-linear, gru]}
