# A model of another library, as it is. The newest statsforecast needs an older pandas than the lock
# file has, so it runs in an environment of its own. `make test-statsforecast` builds that one.
claims: false

methods:
  auto-theta:
    class: statsforecast.models.AutoTheta
    params: {season_length: 11}
    python: ../../.venv-statsforecast/bin/python

tasks:
  sunspots-1921: {like: sunspots-1921, methods: [ar, persistence, auto-theta]}
