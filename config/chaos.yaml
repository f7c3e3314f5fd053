# Gilpin's 131 chaotic systems: our methods against the forecasts of his 16 models.
# yaml-language-server: $schema=schema.json

results: results/chaos
claims: false

# His protocol: learn ten periods, and forecast the next two but for the last value.
tasks:
  gilpin-15:
    dataset: gilpin-15
    train: 150
    horizons: [15, 29]
    ranked_by: sMAPE
    published: true
    methods: [ar, knn, local-linear, local-svd, fir, bidirectional, ar-seeded, parrot, esn, auto]
  gilpin-100:
    dataset: gilpin-100
    train: 1000
    horizons: [100, 199]
    ranked_by: sMAPE
    published: true
    methods: [ar, knn, local-linear, local-svd, fir, bidirectional, ar-seeded, parrot, esn, auto]

  # The same with 5% noise. His models saw none, so their forecasts cannot enter.
  gilpin-15-noisy: {like: gilpin-15, dataset: gilpin-15-noisy, published: false}
  gilpin-100-noisy: {like: gilpin-100, dataset: gilpin-100-noisy, published: false}
