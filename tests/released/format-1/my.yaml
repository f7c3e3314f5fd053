seeds: 2
claims: false
datasets:
  wave: {path: wave.csv, step: 0.01}
methods:
  by-module: {class: santafe.methods.linear.AR, params: {order: 3}}
  ridge: {regressor: sklearn.linear_model.Ridge, lags: 4, strategy: direct}
  net: {like: feedforward, params: {lags: 3, hidden: [2], epochs: 3}}
  outside: {forecast: outside.csv, task: wave-3}
tasks:
  wave-3: {dataset: wave, train: 72, horizons: [1, 3], methods: [mean, ar, by-module, ridge, net]}
studies: [wan-size]
