# The variables, objectives and constraints come from the pymoo problem.
evaluator:
  protocol: grpc
  command: [python3, model.py]
  timeout: 1m
algorithm: nsga2 # suits a quick model; for a slow one, or a front for each material, take auto and a few hundred evaluations
stop: {evaluations: 5000}
