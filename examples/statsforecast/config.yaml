# A model from another library, in an environment of its own: `make test-statsforecast`.
claims: false

methods:
  theta: {class: nixtla.StatsForecastModel, params: {model: AutoTheta, season_length: 11}}

tasks:
  sunspots-1921: {like: sunspots-1921, methods: [ar, persistence, theta]}
