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
  protocol: files
  command: [sh, model.sh, '{{width}}', '{{height}}', '{{material}}']
  outputs: # each value follows its label in what the command prints
    - {name: mass, after: mass}
    - {name: deflection, after: deflection}
    - {name: stress, after: stress}
  timeout: 10m
algorithm: auto # suits a slow model; for a quick one, take nsga2 and thousands of evaluations
stop: {evaluations: 200}
