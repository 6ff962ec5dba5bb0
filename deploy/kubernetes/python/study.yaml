variables:
  - {name: width, type: real, min: 0.01, max: 0.1}
  - {name: height, type: real, min: 0.02, max: 0.3}
objectives:
  - {name: mass}
  - {name: deflection}
constraints:
  - {name: stress, max: 250}
evaluator:
  command: [python3, model.py]
  timeout: 5m
stop: {evaluations: 200}
