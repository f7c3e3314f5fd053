claims: false
datasets:
  river: {path: river.csv, column: flow}
  shops: {path: shops.csv, id: all}
methods:
  shrunk: {class: mine.Shrunk, params: {holdout: 0.3}}
  recent: {class: mine.Recent, params: {window: 4}}
  outside: {forecast: outside.csv, task: shops-3}
tasks:
  river-2: {dataset: river, train: 80, horizons: [1, 2], inputs: [rain], methods: [ar, shrunk, recent]}
  shops-3: {dataset: shops, train: -3, horizons: [1, 3], methods: [ar, shrunk, recent]}
