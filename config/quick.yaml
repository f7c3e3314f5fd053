# The same rules and every study, in miniature: a check that everything runs, not a result.
# yaml-language-server: $schema=schema.json

results: results/quick
seeds: 2
budget: 0.3
claims: false  # Such short training says nothing about the papers.

methods:
  fir-published: {like: fir-published, params: {epochs: 100, candidates: 2}}
  local-svd-published: {like: local-svd-published, params: {upsample: 8}}

tasks:
  laser-contest: {like: laser-contest, methods: [mean, ar25, local-svd, fir]}
  sunspots-1921: {like: sunspots-1921, methods: [persistence, ar, tar]}
  laser-rolling: {like: laser-rolling, free_run: 200, methods: [ar25, local-svd]}

studies:
  wan-size:
  wan-laser: {seeds: 2}
  wan-start: {seeds: 2, epochs: 20}
  wan-candidates: {seeds: 2, epochs: 20}
  wan-gradient: {runs: 8, steps: 400}
  wan-mackey-glass: {seeds: 2, epochs: 50}
  wakuya-one-year: {trials: 2, epochs: 100}
  wakuya-multi-year: {trials: 2, epochs: 100, leads: [1, 3], time_constants: [10]}
  drossu-mackey-glass: {seeds: 2, epochs: 20, preprocessings: [log-differenced], variants: [Euler]}
  drossu-video: {seeds: 2, epochs: 20, rates: [1], inputs: [6], hidden: []}
  weigend-redundancy:
  weigend-dvs: {queries: 30}
  weigend-continuation: {seeds: 2}
  weigend-sauer: {windows: 3}
  weigend-multi-step: {seeds: 2, epochs: 10, learning_rates: [0.005]}
  weigend-input-noise: {seeds: 2, epochs: 50, noises: [0.1]}
  weigend-error-bars: {seeds: 2, epochs: 20, upsample: 2}
  weigend-density: {seeds: 1, epochs: 5}
  weigend-sunspots: {seeds: 2, epochs: 100, penalties: [0.3], desired_errors: [0.14], weight_scales: [1]}
  weigend-nyse: {splits: 8, epochs: 10}
  laser-single-window: {lags: [8, 32]}
  apnea-breathing: {seeds: 1, epochs: 2}
  fugue-continuation: {trees: 5, bars: 2}
  auto-parts: {systems: [arma], realisations: 1, train: 150}
  test-calibration: {runs: 10}
  long-run-calibration: {boards: 2, steps: 200, systems: [Lorenz]}
  analyse-calibration: {half: development, systems: [Ricker map], cases: [[200, 0.02, 1, 1]]}
