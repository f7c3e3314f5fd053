# The whole benchmark. docs/configuration.md explains every key.
# yaml-language-server: $schema=schema.json

results: results
seeds: 4                    # For every random method. The nets train 16 at the price of one.
mirrors: [../shared/data]   # Folders to look in before downloading.

# Add a line here, and the method joins every task.
#
# tune:          values to choose among, on the training part alone. Every tuned method gets six
#                combinations, so that none wins by a larger search.
# max_train:     learn from the last so many values only. Set it where a full training part would
#                take minutes; the leaderboards show where it applies.
# compare_from:  `santafe compare` enters it on series with so many training values in a row.
# line:          its look in figures. Methods that are often seen together differ in colour.
methods:
  mean: {class: santafe.methods.Mean, compare_from: 15, line: orange dotted}
  persistence: {class: santafe.methods.Persistence, compare_from: 15, line: indigo dotted}
  seasonal-naive: {class: santafe.methods.SeasonalNaive, compare_from: 15, line: olive dotted}

  # Linear and piecewise linear
  ar: {class: santafe.methods.AR, params: {order: aic}, compare_from: 15, line: orange}
  ar25: {class: santafe.methods.AR, params: {order: 25}, line: orange dashed}
  arma: {class: santafe.methods.ARMA, max_train: 2000, compare_from: 60, line: sky dashed}
  tar: {class: santafe.methods.TAR, max_train: 5000, compare_from: 150, line: indigo dashed}
  theta: {class: santafe.methods.Theta, max_train: 2000, compare_from: 15, line: sky dotted}

  # Local models
  knn:
    class: santafe.methods.KNN
    tune: {lags: [4, 8, 16], neighbours: [2, 16]}
    max_train: 20000
    compare_from: 60
    line: olive
  local-linear:
    class: santafe.methods.LocalLinear
    tune: {lags: [4, 8, 12], neighbours: [32, 128]}
    max_train: 10000
    compare_from: 150
    line: purple
  local-svd:
    class: santafe.methods.LocalSVD
    tune: {lags: [16, 32], neighbours: [4, 8, 16]}
    params: {directions: 2}
    max_train: 1000
    compare_from: 600
    line: green

  # The papers' networks, with the papers' settings
  fir: {class: santafe.methods.FIRNet, max_train: 1000, compare_from: 600, line: blue}
  bidirectional:
    class: santafe.methods.BidirectionalNet
    max_train: 125  # 100 to learn from.
    line: red dotted
  ar-seeded:
    class: santafe.methods.ARSeededNet
    max_train: 1250  # 1,000 to learn from.
    line: blue dotted
  narma: {class: santafe.methods.NARMANet, max_train: 1250, line: green dotted}
  feedforward: {class: santafe.methods.FeedforwardNet, max_train: 5000, compare_from: 300, line: wine}
  error-bar-net: {class: santafe.methods.ErrorBarNet, max_train: 5000, line: red dashed}
  density-net: {class: santafe.methods.DensityNet, max_train: 2000, line: wine dashed}

  # Today's rivals
  parrot:
    class: santafe.methods.KNN
    params: {neighbours: 1, strategy: direct}
    tune: {lags: [4, 8, 12, 16, 32, 64]}
    max_train: 20000
    compare_from: 300
    line: olive dashed
  esn:
    class: santafe.methods.EchoStateNet
    tune: {leak_rate: [0.3, 1.0], ridge: [1e-7, 1e-3, 1]}
    max_train: 3000
    compare_from: 300
    line: sky
  nvar:
    class: santafe.methods.NVAR
    tune: {lags: [4, 8, 16], ridge: [1e-4, 10]}
    max_train: 10000
    compare_from: 150
    line: green dashed
  kernel-ridge:
    regressor: sklearn.kernel_ridge.KernelRidge
    lags: 16
    params: {kernel: rbf}
    tune: {gamma: [0.01, 0.06], alpha: [1e-6, 1e-3, 1]}
    max_train: 1500
    compare_from: 150
    line: indigo
  gaussian-process:
    class: santafe.methods.GaussianProcess
    tune: {lags: [4, 6, 8, 12, 16, 24]}
    max_train: 400
    compare_from: 300
    line: blue dashed
  gradient-boosting:
    regressor: sklearn.ensemble.HistGradientBoostingRegressor
    params: {random_state: 0, early_stopping: false, max_iter: 60}
    tune: {lags: [4, 8, 16], max_leaf_nodes: [6, 24]}
    max_train: 10000
    compare_from: 150
    line: purple dashed
  exponential-smoothing:
    class: santafe.methods.ExponentialSmoothing
    tune: {trend: [false, true], period: [1, 7, 12]}
    max_train: 2000
    compare_from: 60
    line: purple dotted

  auto: {class: santafe.methods.Auto, compare_from: 15, line: red}

# train:     how many values may be learned from.
# horizons:  horizon h scores steps 1 to h. Adding a shorter one only rescores.
# stride:    steps between origins. Keep it off the series' own period, and large enough for
#            about a thousand origins at most.
# inputs:    further channels, known up to each origin, for the methods that can use them.
tasks:
  laser-contest: {dataset: laser, train: 1000, horizons: [25, 50, 100], end: 1100}
  laser-rolling: {dataset: laser, train: 1000, horizons: [25, 50, 100], variance: window}
  laser-one-step: {dataset: laser, train: 1000, horizons: [1], end: 1100}

  apnea-one-step: {dataset: apnea, train: 17000, horizons: [1], stride: 17, min_history: 32}
  apnea-rolling: {dataset: apnea, train: 17000, horizons: [5, 20], stride: 80, min_history: 32}
  apnea-inputs: {like: apnea-rolling, inputs: [chest volume, blood oxygen]}

  exchange-one-step: {dataset: exchange, train: 15000, horizons: [1], stride: 13, min_history: 32}
  exchange-rolling: {dataset: exchange, train: 15000, horizons: [5, 10], stride: 50, min_history: 32}

  particle-one-step: {dataset: particle, train: 95000, horizons: [1], stride: 7}
  particle-rolling: {dataset: particle, train: 95000, horizons: [5, 25], stride: 50}
  # The contest's real continuation, values 100,001 to 100,500.
  particle-continuation: {dataset: particle, train: 95000, start: 100000, horizons: [5, 25]}

  # The first eight runs to learn from, the other six to test on.
  star-one-step: {dataset: star, train: 6818, horizons: [1], stride: 5, min_history: 64}
  star-rolling: {dataset: star, train: 6818, horizons: [10, 30], min_history: 64}

  fugue-one-step: {dataset: fugue, train: 3000, horizons: [1]}
  fugue-rolling: {dataset: fugue, train: 3000, horizons: [4, 16], stride: 7}

  mackey-glass-one-step: {dataset: mackey-glass, train: 3000, horizons: [1], stride: 17}
  mackey-glass-rolling: {dataset: mackey-glass, train: 3000, horizons: [6, 84]}
  mackey-glass-30-one-step: {dataset: mackey-glass-30, train: 3000, horizons: [1], stride: 17}
  mackey-glass-30-rolling: {dataset: mackey-glass-30, train: 3000, horizons: [6, 84]}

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
  apnea-breathing:
  fugue-continuation:
  auto-parts:
  test-calibration:
