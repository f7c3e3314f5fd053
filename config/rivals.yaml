# The rematch: today's pretrained models and libraries against the methods of the 1990s.
# `make rivals` installs their libraries and runs it. docs/rivals.md has the terms and the results.
# yaml-language-server: $schema=schema.json

results: results/rivals
claims: false

# Any config may name these four. With `tasks: []`, they enter only where a task does so.
methods:
  chronos-2: {class: santafe.methods.Chronos, tasks: [], line: wine}
  timesfm-2.5: {class: santafe.methods.TimesFM, tasks: [], line: sky}
  auto-ets:
    class: statsforecast.models.AutoETS
    note: it is given no season
    tasks: []
    line: purple dotted
  n-hits: {class: santafe.methods.libraries.nhits.NHiTS, seeds: 1, tasks: [], line: indigo}

# A pretrained model takes seconds for a forecast from a long context. So wherever a stride stands
# here, it is longer than in the default run, for all entrants alike. Only the laser has free runs.
tasks:
  laser-contest:
    like: laser-contest
    methods: &with-the-winners  # Wan's and Sauer's entries, in their own settings.
      [chronos-2, timesfm-2.5, auto-ets, n-hits, fir-published, local-svd-published, fir-ensemble,
       fir, ar, local-linear, local-svd, knn, bidirectional, ar-seeded, parrot, auto]
  laser-rolling: {like: laser-rolling, methods: *with-the-winners}
  laser-one-step: {like: laser-one-step, methods: *with-the-winners}
  laser-one-step-long:
    like: laser-one-step-long
    stride: 101
    methods: &all
      [chronos-2, timesfm-2.5, auto-ets, n-hits,
       fir, ar, local-linear, local-svd, knn, bidirectional, ar-seeded, parrot, auto]

  sunspots-1921: {like: sunspots-1921, methods: *all}
  sunspots-1956: {like: sunspots-1956, methods: *all}
  sunspots-rolling: {like: sunspots-rolling, methods: *all}

  mackey-glass-one-step: {like: mackey-glass-one-step, stride: 293, methods: *all}
  mackey-glass-rolling: {like: mackey-glass-rolling, stride: 293, free_run: null, methods: *all}
  mackey-glass-30-one-step: {like: mackey-glass-30-one-step, stride: 293, methods: *all}
  mackey-glass-30-rolling: {like: mackey-glass-30-rolling, stride: 293, free_run: null, methods: *all}

  apnea-rolling: {like: apnea-rolling, stride: 683, methods: *all}
  exchange-rolling: {like: exchange-rolling, stride: 503, methods: *all}
  particle-rolling: {like: particle-rolling, stride: 223, free_run: null, methods: *all}
  star-rolling: {like: star-rolling, stride: 157, methods: *all}
  fugue-rolling: {like: fugue-rolling, stride: 27, methods: *all}

  gilpin-15:
    like: gilpin-15
    published: false
    methods: &quick
      [chronos-2, timesfm-2.5, auto-ets,
       fir, ar, local-linear, local-svd, knn, bidirectional, ar-seeded, parrot, auto]
  gilpin-100: {like: gilpin-100, published: false, methods: *quick}
  gilpin-15-noisy: {like: gilpin-15-noisy, methods: *quick}
  gilpin-100-noisy: {like: gilpin-100-noisy, methods: *quick}

  # N-HiTS is too slow for all 131 systems. These 20 are evenly spaced in the order of the names.
  gilpin-15-twenty:
    like: gilpin-15
    published: false
    methods: *all
    ids: &twenty
      [Aizawa, BickleyJet, CaTwoPlus, CircadianRhythm, DoubleGyre, ForcedFitzHughNagumo,
       HenonHeiles, HyperLu, HyperYangChen, LiuChen, LorenzStenflo, NewtonLiepnik, Qi, Sakarya,
       SprottC, SprottI, SprottMore, SprottTorus, TurchinHanski, ZhouChen]
  gilpin-100-twenty: {like: gilpin-100, published: false, ids: *twenty, methods: *all}
