# The best published scores that we know of on the benchmark's own tasks. The report holds `auto`
# against each. `steps` is the horizon; NRMSE alone is taken at that step, and not up to it.
# `second_hand` marks a figure from a paper that the benchmark does not rerun.

laser-nsse:
  task: laser-contest
  metric: nSSE
  steps: 100
  published: 0.0273
  source: Wan 1994, Table 2
  note: >-
    The winning entry, whose last 25 steps were copied from the training set. It is one window, on
    which a plain copy of the past can be lucky: see the study laser-single-window.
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
  second_hand: true
  note: Soft weight sharing.
sunspots-1956:
  task: sunspots-1956
  metric: ARV
  steps: 1
  published: 0.28
  source: Waterhouse and Robinson, NIPS 7, Table 1
  second_hand: true
  note: A threshold autoregression.
mackey-glass-17:
  task: mackey-glass-rolling
  metric: NRMSE
  steps: 84
  published: 0.00028
  source: Jaeger 2001
  second_hand: true
  note: An echo-state net on 3,000 values of his own integration.
mackey-glass-17-later:
  task: mackey-glass-rolling
  metric: NRMSE
  steps: 84
  published: 0.000063
  source: Jaeger and Haas, Science, 2004
  second_hand: true
  note: A later echo-state net, also on 3,000 values. The figure is quoted as 10 to the power -4.2.
mackey-glass-30:
  task: mackey-glass-30-rolling
  metric: NRMSE
  steps: 84
  published: 0.11
  source: Jaeger 2001
  second_hand: true
  note: An echo-state net on 3,000 values of his own integration.
