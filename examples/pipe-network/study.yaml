# A pumped water main that serves six villages in a row. All figures are made up.
variables:
  - {name: bore, type: real, values: [80, 100, 125, 150, 200, 250, 300, 350, 400], count: 6, unit: mm}
  - {name: head, type: real, min: 40, max: 90, step: 2.5, unit: m}
  - {name: lining, type: choice, values: [bare, cement, epoxy], ordered: true}
  - {name: share, type: real, min: 0, max: 1, count: 3} # from the wells, the river and a neighbour
derived:
  - {name: nitrate, formula: "sum(share * [62, 24, 8])", unit: mg/l}
  - {name: volume, formula: "sum(pi / 4 * (bore / 1000) ^ 2 * [900, 700, 800, 600, 700, 500])", unit: m³}
rules:
  - sum(share) == 1
  - nitrate <= 37.5
  - bore[1:] <= bore[:-1] # the main never widens
  - volume <= 300 # or the water stands too long
outputs:
  - {name: capex, unit: EUR}
  - {name: opex, unit: EUR/year}
objectives:
  - {name: cost, formula: capex + 20 * opex, max: 1.2e7, unit: EUR}
  - {name: co2, unit: t/year}
constraints:
  - {name: pressure, min: 20, unit: m} # at the worst tap, in the peak hour
  - {name: tariff, formula: opex / 1.25e6, max: 0.4, unit: EUR/m³}
evaluator:
  command: [python3, model.py]
  collect: [profile.svg, "*.csv"]
  timeout: 1m
stop:
  evaluations: 200
  target: {cost: 8e6, co2: 240}
