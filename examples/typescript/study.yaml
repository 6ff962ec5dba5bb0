# The model declares its own variables, objectives and constraints.
evaluator:
  protocol: grpc
  command: [node, build/model.js]
  processes: slots # a Node process computes one point at a time
  timeout: 1m
algorithm: nsga2 # suits a quick model; for a slow one, or a front for each material, take auto and a few hundred evaluations
stop: {evaluations: 5000}
