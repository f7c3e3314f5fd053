# The best published scores that we know of on the benchmark's own tasks. The report puts our best
# beside each. `steps` is the horizon; NRMSE alone is taken at that step, and not up to it.

laser-nsse:
  task: laser-contest
  metric: nSSE
  steps: 100
  published: 0.0273
  source: Wan 1994, Table 2
  note: The winning entry, whose last 25 steps were smoothed.
laser-nall:
  task: laser-contest
  metric: nalL
  steps: 100
  published: 3.5
  source: Wan 1994, section 4.1
  note: The winning entry.
laser-one-step:
  task: laser-one-step
  metric: nSSE
  steps: 1
  published: 0.023
  source: Wan 1994, Table 2
sunspots-1921:
  task: sunspots-1921
  metric: ARV
  steps: 1
  published: 0.072
  source: Nowlan and Hinton, NIPS 4, Table 2
  note: Soft weight sharing.
sunspots-1956:
  task: sunspots-1956
  metric: ARV
  steps: 1
  published: 0.28
  source: Waterhouse and Robinson, NIPS 7, Table 1
  note: A threshold autoregression.
mackey-glass-17:
  task: mackey-glass-rolling
  metric: NRMSE
  steps: 84
  published: 0.00028
  source: Jaeger 2001
  note: An echo-state net on 3,000 values of his own integration.
mackey-glass-30:
  task: mackey-glass-30-rolling
  metric: NRMSE
  steps: 84
  published: 0.11
  source: Jaeger 2001
  note: An echo-state net on 3,000 values of his own integration.
