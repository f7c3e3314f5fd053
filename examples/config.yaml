# A series, a method and a forecast of your own. From this folder:
#   santafe run --configfile config.yaml
claims: false

datasets:
  river: {path: river.csv, column: flow}

methods:
  seasonal-mean: {class: seasonal_mean.SeasonalMean, params: {period: 12}}
  last-year: {forecast: last-year.csv, task: river-12}

tasks:
  river-12: {dataset: river, train: 216, horizons: [3, 12], methods: [ar, persistence, seasonal-mean]}
