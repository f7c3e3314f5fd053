# The whole benchmark. docs/configuration.md explains every key.
# yaml-language-server: $schema=schema.json

results: results
seeds: 4                    # For every random method.
budget: 1                   # CPU seconds for each tuned method on each task, by its own estimate.
mirrors: [../shared/data]   # Folders to look in before downloading.

# Add a line here, and the method joins every task.
#
# tune:          values to choose among, on the training part alone. The search starts from the
#                first of each, and takes the settings in this order. The budget is the same for
#                every tuned method; its candidates, epochs and cap on the data follow from it.
#                `calendar` stands for the seasons of a series that has dates.
# compare_from:  `santafe compare` enters it on series with so many training values in a row.
# line:          its look in figures. Methods that are often seen together differ in colour.
methods:
  # The baselines, which are not tuned
  mean: {class: santafe.methods.Mean, compare_from: 15, line: orange dotted}
  persistence: {class: santafe.methods.Persistence, compare_from: 15, line: indigo dotted}
  ar: {class: santafe.methods.AR, params: {order: aic}, compare_from: 15, line: orange}
  ar25: {class: santafe.methods.AR, params: {order: 25}, line: orange dashed}

  # Linear and piecewise linear
  seasonal-naive:
    class: santafe.methods.SeasonalNaive
    tune: {period: [null, 1]}
    compare_from: 15
    line: olive dotted
  arma:
    class: santafe.methods.ARMA
    tune: {difference: [false, true], p: [4, 12], transform: [none, log], q: [0, 1, 2]}
    compare_from: 60
    line: sky dashed
  tar:
    class: santafe.methods.TAR
    tune: {difference: [false, true], transform: [none, sqrt, log], lags: [6, 12, 3]}
    compare_from: 150
    line: indigo dashed
  theta:
    class: santafe.methods.Theta
    tune: {period: [1, calendar, null], alpha: [null, 0.01]}
    compare_from: 15
    line: sky dotted

  # Local models
  knn:
    class: santafe.methods.KNN
    tune:
      difference: [false, true]
      neighbours: [12, 48, 3]
      lags: [8, 16, 4, 32]
      transform: [none, sqrt]
      rate: [1, 4]
      strategy: [direct, iterated]
    compare_from: 60
    line: olive
  local-linear:
    class: santafe.methods.LocalLinear
    tune:
      difference: [false, true]
      ridge: [1e-2, 1, 1e-6]
      neighbours: [48, 200, 20]
      lags: [8, 16, 4]
      transform: [none, sqrt]
      rate: [1, 4]
      strategy: [direct, iterated]
    compare_from: 150
    line: purple
  local-svd:
    class: santafe.methods.LocalSVD
    tune:
      difference: [false, true]
      neighbours: [16, 64, 6]
      lags: [8, 16, 32]
      upsample: [1, 8]
      discard: [0, 0.5]
      directions: [2, 4]
      transform: [none, sqrt]
      rate: [1, 4]
      strategy: [direct, iterated]
    compare_from: 600
    line: green

  # The papers' networks, entered as on a new data set
  fir:
    class: santafe.methods.FIRNet
    params: {validation: 0.15, holdout: 0, candidates: 1, learning_rate: 0.01, final_learning_rate: 0.0005}
    tune:
      difference: [false, true]
      rate: [1, 4]
      taps: [[12, 2, 2], [25, 5, 5], [3, 2, 1], [25, 2, 2]]  # Wan's entry had 25:5:5.
      input_noise: [0, 0.05]  # Our idea, not his.
      transform: [none, sqrt]
      hidden: [[6, 6], [12, 12]]
    compare_from: 600
    line: blue
  bidirectional:
    class: santafe.methods.BidirectionalNet
    params: {validation: 0.15, holdout: 0, scale: sd, batch: 2, learning_rate: 0.15, goal: 0, inner_steps: 1, settling_steps: 10}
    tune:
      difference: [false, true]
      time_constant: [1, 2, 4]
      transform: [none, sqrt]
      rate: [1, 4]
    line: red dotted
  ar-seeded:
    class: santafe.methods.ARSeededNet
    params: {validation: 0.15, holdout: 0, tolerance: 0, learning_rate: 0.02}
    tune:
      slope: [0.02, 1, 4]
      max_order: [20, 40, 8]
      difference: [false, true]
      transform: [none, sqrt]
      rate: [1, 4]
    line: blue dotted
  narma:
    class: santafe.methods.NARMANet
    params: {validation: 0.15, holdout: 0, learning_rate: 0.2}
    tune: {difference: [false, true], rate: [1, 4], p: [12, 4, 24], transform: [none, sqrt]}
    line: green dotted
  feedforward:
    class: santafe.methods.FeedforwardNet
    params: {validation: 0.15, holdout: 0, learning_rate: 0.04, bias_range: 1}
    tune:
      difference: [false, true]
      lags: [12, 24, 5]
      transform: [none, sqrt]
      direct_connections: [true, false]
      rate: [1, 4]
    compare_from: 300
    line: wine
  error-bar-net:
    class: santafe.methods.ErrorBarNet
    params: {variance_hidden: 6, bias_range: 2}
    tune: {difference: [false, true], learning_rate: [0.2, 0.05], lags: [12, 25, 5]}
    line: red dashed
  density-net:
    class: santafe.methods.DensityNet
    params: {validation: 0.15, hidden: 12, learning_rate: 0.3}
    tune: {difference: [false, true], lags: [4, 12], bins: [8, 13]}
    line: wine dashed

  # The papers' own settings, on the papers' own data
  fir-published:
    class: santafe.methods.FIRNet
    tasks: [laser-contest, laser-rolling, laser-one-step]
    line: rose
  local-svd-published:
    class: santafe.methods.LocalSVD
    params: {directions: 2}
    tasks: [laser-contest, laser-rolling, laser-one-step]
    line: teal
  bidirectional-published:
    class: santafe.methods.BidirectionalNet
    params: {scale: 191.2}
    max_train: 125  # 100 to learn from.
    tasks: [sunspots-1921, sunspots-1956, sunspots-rolling]
    line: rose dotted
  ar-seeded-published:
    class: santafe.methods.ARSeededNet
    params: {order: 20, transform: log, difference: true, scale: none, rate: 6}
    max_train: 3000
    tasks: [mackey-glass-rolling]
    line: teal dotted

  # Today's rivals
  parrot:
    class: santafe.methods.KNN
    params: {neighbours: 1, strategy: direct}
    tune: {difference: [false, true], lags: [16, 8, 4, 32, 64]}
    compare_from: 300
    line: olive dashed
  esn:
    class: santafe.methods.EchoStateNet
    params: {warmup: 30}
    tune:
      difference: [false, true]
      ridge: [1e-2, 10, 1e-6]
      rate: [1, 4]
      leak_rate: [0.8, 0.3]
      transform: [none, sqrt]
      units: [100, 200]
    compare_from: 300
    line: sky
  nvar:
    class: santafe.methods.NVAR
    tune:
      difference: [false, true]
      ridge: [1, 300, 1e-5]
      lags: [8, 16, 4]
      transform: [none, sqrt]
      rate: [1, 4]
      strategy: [direct, iterated]
    compare_from: 150
    line: green dashed
  kernel-ridge:
    regressor: sklearn.kernel_ridge.KernelRidge
    params: {kernel: rbf}
    tune:
      difference: [false, true]
      alpha: [1e-2, 1, 1e-6]
      gamma: [0.03, 0.005, 0.15]
      lags: [16, 6]
      transform: [none, sqrt]
      rate: [1, 4]
      strategy: [direct, iterated]
    compare_from: 150
    line: indigo
  gaussian-process:
    class: santafe.methods.GaussianProcess
    tune:
      difference: [false, true]
      lags: [16, 8, 4]
      transform: [none, sqrt]
      rate: [1, 4]
    compare_from: 300
    line: blue dashed
  gradient-boosting:
    regressor: sklearn.ensemble.HistGradientBoostingRegressor
    params: {random_state: 0, early_stopping: false, max_iter: 30, learning_rate: 0.2}
    tune: {difference: [false, true], max_leaf_nodes: [6, 24], lags: [8, 16]}
    compare_from: 150
    line: purple dashed
  exponential-smoothing:
    class: santafe.methods.ExponentialSmoothing
    tune: {alpha: [null, 0.01], period: [1, calendar, 12, 7], trend: [false, true]}
    compare_from: 60
    line: purple dotted

  # Ensembles. No budget holds them.
  fir-ensemble:
    class: santafe.methods.Ensemble
    params: {members: [{like: fir-published, params: {candidates: 1}}], copies: 16}
    tasks: [laser-contest, laser-rolling, laser-one-step]
    note: The mean of 16 of Wan's nets. Like auto, it is not held to the budget.
    line: rose dashed
  auto: {class: santafe.methods.Auto, compare_from: 15, line: red}

# train:     how many values may be learned from.
# horizons:  horizon h scores steps 1 to h. Adding a shorter one only rescores.
# stride:    steps between origins. Keep it off the series' own period, and large enough for
#            about a thousand origins at most.
# inputs:    further channels, known up to each origin, for the methods that can use them.
# free_run:  each method also runs free for so many steps, to be compared with the held-out values.
tasks:
  laser-contest: {dataset: laser, train: 1000, horizons: [25, 50, 100], end: 1100}
  laser-rolling: {dataset: laser, train: 1000, horizons: [25, 50, 100], variance: window, free_run: 1500}
  laser-one-step: {dataset: laser, train: 1000, horizons: [1], end: 1100}
  laser-one-step-long: {dataset: laser, train: 4000, horizons: [1]}

  apnea-one-step: {dataset: apnea, train: 17000, horizons: [1], stride: 17, min_history: 32}
  apnea-rolling: {dataset: apnea, train: 17000, horizons: [5, 20], stride: 80, min_history: 32}
  apnea-inputs: {like: apnea-rolling, inputs: [chest volume, blood oxygen]}

  exchange-one-step: {dataset: exchange, train: 15000, horizons: [1], stride: 13, min_history: 32}
  exchange-rolling: {dataset: exchange, train: 15000, horizons: [5, 10], stride: 50, min_history: 32}

  particle-one-step: {dataset: particle, train: 95000, horizons: [1], stride: 7}
  particle-rolling: {dataset: particle, train: 95000, horizons: [5, 25], stride: 50, free_run: 1000}
  # The contest's real continuation, values 100,001 to 100,500.
  particle-continuation: {dataset: particle, train: 95000, start: 100000, horizons: [5, 25]}

  # The first eight runs to learn from, the other six to test on.
  star-one-step: {dataset: star, train: 6818, horizons: [1], stride: 5, min_history: 64}
  star-rolling: {dataset: star, train: 6818, horizons: [10, 30], min_history: 64}

  fugue-one-step: {dataset: fugue, train: 3000, horizons: [1]}
  fugue-rolling: {dataset: fugue, train: 3000, horizons: [4, 16], stride: 7}

  mackey-glass-one-step: {dataset: mackey-glass, train: 3000, horizons: [1], stride: 17}
  mackey-glass-rolling: {dataset: mackey-glass, train: 3000, horizons: [6, 84], free_run: 1500}
  mackey-glass-30-one-step: {dataset: mackey-glass-30, train: 3000, horizons: [1], stride: 17}
  mackey-glass-30-rolling: {dataset: mackey-glass-30, train: 3000, horizons: [6, 84], free_run: 1500}

  # Value 221 is 1920. The literature divides by the variance of 1700-1979.
  sunspots-1921: {dataset: sunspots, train: 221, horizons: [1], end: 256, variance: [1, 280]}
  sunspots-1956: {dataset: sunspots, train: 221, horizons: [1], start: 256, variance: [1, 280]}
  sunspots-rolling: {dataset: sunspots, train: 221, horizons: [5, 11], stride: 1, variance: [1, 280]}

  video-one-step: {dataset: video, train: 20000, horizons: [1], stride: 67}
  video-rolling: {dataset: video, train: 20000, horizons: [4, 12], stride: 247}

  nyse-one-step: {dataset: nyse, train: 4281, horizons: [1], stride: 2}
  nyse-rolling: {dataset: nyse, train: 4281, horizons: [5, 10], stride: 11}
  nyse-inputs: {like: nyse-one-step, stride: 1, inputs: [return, log volatility]}

# Write false to switch a study off. `santafe list` shows each one's settings.
studies:
  wan-size:
  wan-laser:
  wan-start:
  wan-candidates:
  wan-gradient:
  wan-mackey-glass:
  wakuya-one-year: {long_epochs: []}  # Fig. 5 also has [50000, 100000].
  wakuya-multi-year:
  drossu-mackey-glass:
  drossu-video:
  weigend-redundancy:
  weigend-dvs:
  weigend-continuation:
  weigend-sauer:
  weigend-multi-step:
  weigend-input-noise:
  weigend-error-bars:
  weigend-density:
  weigend-sunspots:
  weigend-nyse: {splits: 208}         # The paper has 2523.
  laser-single-window:
  apnea-breathing:
  fugue-continuation:
