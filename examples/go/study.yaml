# A cantilever beam, 1 m long, with 1 kN at its tip: light, or stiff?
variables:
  - {name: width, type: real, min: 10, max: 50, unit: mm}
  - {name: height, type: real, min: 20, max: 100, unit: mm}
  - {name: material, type: choice, values: [steel, aluminium]}
objectives:
  - {name: mass, goal: minimize, unit: kg}
  - {name: deflection, goal: minimize, unit: mm}
constraints:
  - {name: stress, max: 150, unit: MPa}
configuration: [material] # what tells one kind of design from another
evaluator:
  protocol: lines
  command: [./model]
  timeout: 1m
algorithm: nsga2 # suits a quick model; for a slow one, or a front for each material, take auto and a few hundred evaluations
stop: {evaluations: 5000}
