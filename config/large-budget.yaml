# Is auto's lead bought with CPU time? Ten of the tasks again, with as much of it for its rivals.
# yaml-language-server: $schema=schema.json

results: results/large-budget
claims: false

# auto takes up to 4 CPU seconds on these tasks. Most tuned methods use under half of their budget.
budget: 8

tasks:
  - laser-contest
  - laser-rolling
  - laser-one-step
  - mackey-glass-one-step
  - mackey-glass-rolling
  - mackey-glass-30-one-step
  - mackey-glass-30-rolling
  - sunspots-1921
  - sunspots-1956
  - sunspots-rolling
