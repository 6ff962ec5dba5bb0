# Which plants should heat a town with a peak demand of 20 MW?
# docs/guide/district-heating.md describes the model and its options.
problem:
  builtin: district-heating
  # The year is synthetic until you name your own hourly data:
  # options:
  #   series: demand-and-prices.csv
  #   weather: weather.csv
algorithm: {name: cpea, clusters: 5}
stop: {evaluations: 10000}
seed: 1
