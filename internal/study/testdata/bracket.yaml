# A bracket, with every kind of variable.
variables:
  - {name: width, type: real, min: 0.1, max: 2, scale: log}
  - {name: ribs, type: integer, min: 0, max: 8}
  - {name: alloy, type: choice, values: [steel, titanium, "Würfel"]}
  - {name: coated, type: boolean}
  - name: coat
    type: real
    min: 1e-3
    max: 1500.5
    when: {coated: true, alloy: [steel, titanium], ribs: {min: 1}}
objectives:
  - {name: cost}
  - {name: life, goal: maximise}
constraints:
  - {name: stress, max: 250}
configuration: [alloy, coated]
evaluator:
  protocol: json
  command: [python3, model.py]
  timeout: 10m
  retries: 0
algorithm: {name: nsga2, population: 40}
stop: {evaluations: 1e4, time: 2d, stalled: 500}
seed: 18446744073709551615
window: 16
cache: false
start_from: runs/first
