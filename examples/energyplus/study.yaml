# A small office in EnergyPlus: energy, comfort and cost. The weather is synthetic, and the prices are made up.
variables:
  - {name: glazing, type: choice, values: [double, solar, triple]}
  - {name: window_height, type: real, min: 0.6, max: 2.2, step: 0.2, unit: m}
  - {name: overhang, type: real, min: 0.2, max: 1.4, step: 0.2, unit: m}
  - {name: wool, type: real, values: [40, 60, 80, 100, 140, 180, 240, 300], unit: mm}
  - {name: heat_to, type: real, min: 18, max: 23, step: 0.5, unit: °C}
  - {name: cool_to, type: real, min: 23, max: 28, step: 0.5, unit: °C}
derived:
  - {name: wool_metres, formula: wool / 1000, unit: m}
  - {name: glass_area, formula: 9 * window_height, unit: m²}
  - {name: glass_price, formula: 'if(glazing == "double", 350, if(glazing == "solar", 420, 520))', unit: EUR/m²}
rules:
  - cool_to - heat_to >= 2 # or heating and cooling take turns
outputs: # over the four weeks
  - {name: heating, unit: J}
  - {name: cooling, unit: J}
  - {name: lighting, unit: J}
objectives:
  # Electricity for a heat pump and the lamps. Each week stands for 13.
  - {name: energy, formula: (heating / 3 + cooling / 4 + lighting) * 13 / 3.6e6, unit: kWh/year}
  - {name: dissatisfied, max: 20, unit: "%"} # Fanger's PPD, as a mean over the office hours
  - {name: cost, formula: glass_area * glass_price + (156 - glass_area) * (20 + 0.2 * wool) + 900 * overhang, unit: EUR}
configuration: [glazing]
evaluator:
  protocol: files
  command: [python3, simulate.py, office.idf]
  inputs:
    - {template: office.idf.tmpl}
  outputs:
    - {name: heating, file: eplusout.csv, take: sum, column: "PLANT:Zone Ideal Loads Supply Air Total Heating Energy [J](RunPeriod)"}
    - {name: cooling, file: eplusout.csv, take: sum, column: "PLANT:Zone Ideal Loads Supply Air Total Cooling Energy [J](RunPeriod)"}
    - {name: lighting, file: eplusout.csv, take: sum, column: "LAMPS:Lights Electricity Energy [J](RunPeriod)"}
    - {name: dissatisfied, file: eplusout.csv, take: mean, column: "STAFF:Zone Thermal Comfort Fanger Model PPD [%](RunPeriod)"}
  fail_on:
    - {file: eplusout.err, pattern: '\*\* Severe'} # EnergyPlus may carry on after one
  collect: [eplusout.err]
  timeout: 5m
stop: {evaluations: 40}
